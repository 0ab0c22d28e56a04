import { checkFunction, checkOptions, refuseArgument } from '../base/arguments.js'
import { checkObject } from '../base/classes.js'
import { fail } from '../base/errors.js'
import { withoutTracking } from '../base/reading.js'
import { show } from '../base/show.js'
import { GObject, ParamFlags, type AbortSignalLike, type Path } from '../core.js'
import { ListModel } from '../list/index.js'
import type { ReadableStore, StoreAt, WritableStore } from './contract.js'
import { createSubscribers } from './subscribers.js'

/** The options of `toStore`. */
export interface StoreOptions {
  /** Ends all subscriptions when it aborts. */
  signal?: AbortSignalLike
}

function listStore(
  list: ListModel<GObject>,
  options: StoreOptions,
): Pick<WritableStore<unknown>, 'subscribe' | 'set'> {
  const read = () => Object.freeze(list.toArray())
  const subscribers = createSubscribers(list, options.signal, read, (run) => {
    const id = list.connect('items-changed', () => run(read()), options)
    return () => void list.disconnect(id)
  })
  return {
    subscribe: subscribers.subscribe,
    // For Svelte alone, which calls it after a write to an item. The types leave it out.
    set(value) {
      if (!subscribers.hold(value))
        fail('read-only', `The store of a ${list.gtype.name} is read-only: change the list itself`)
      subscribers.refreshAfter(() => {})
    },
  }
}

function isWritable(holder: unknown, name: string): boolean {
  if (!(holder instanceof GObject)) return false
  const flags = (holder.constructor as typeof GObject).findProperty(name)?.flags ?? 0
  return (flags & (ParamFlags.WRITABLE | ParamFlags.CONSTRUCT_ONLY)) === ParamFlags.WRITABLE
}

function pathStore(object: GObject, path: string, options: StoreOptions): WritableStore<unknown> {
  const read = (): unknown => object.getPath(path)
  // A wrong path throws here, not in whichever component subscribes first.
  withoutTracking(read)
  const dot = path.lastIndexOf('.')
  const name = path.slice(dot + 1)
  const readHolder = (): unknown => (dot < 0 ? object : object.getPath(path.slice(0, dot)))
  const findHolder = (): GObject => {
    const holder = readHolder()
    if (holder instanceof GObject) return holder
    return fail('invalid-argument', `Cannot write ${show(path)} of ${object.gtype.name} while a link is null`)
  }
  const subscribers = createSubscribers(object, options.signal, read, (run) =>
    object.watch(path, (value) => run(value), options),
  )
  const set = (value: unknown, findTarget: () => GObject): void => {
    const write = () => findTarget().setProperty(name, value)
    if (!subscribers.hold(value)) return write()
    // Svelte hands the value back after a write to something inside it, even if the property takes no writes.
    const writeBack = isWritable(readHolder(), name) ? write : () => {}
    if (typeof value === 'object' && value !== null) subscribers.refreshAfter(writeBack)
    else writeBack()
  }
  return {
    subscribe: subscribers.subscribe,
    set: (value) => withoutTracking(() => set(value, findHolder)),
    update(updater) {
      checkFunction('update()', updater)
      withoutTracking(() => {
        const holder = findHolder()
        set(updater(holder.getProperty(name)), () => holder)
      })
    },
  }
}

/** A Svelte store of a list's items, as a frozen array. */
export function toStore<T extends GObject>(
  list: ListModel<T>,
  options?: StoreOptions,
): ReadableStore<readonly T[]>
/** A Svelte store of a property or a path. It has `set` and `update` if the last property is writable. */
export function toStore<T extends GObject, K extends string>(
  object: T,
  path: Path<T, K>,
  options?: StoreOptions,
): StoreAt<T, K>
export function toStore(model: GObject, second?: unknown, third?: StoreOptions): unknown {
  checkObject('toStore()', model)
  const options = ((typeof second === 'string' ? third : second) ?? {}) as StoreOptions
  if (typeof second !== 'string' && !(model instanceof ListModel)) {
    refuseArgument('toStore()', `a path into ${model.gtype.name}`, second)
  }
  checkOptions('toStore()', options, { signal: 'object' })
  return typeof second === 'string'
    ? pathStore(model, second, options)
    : listStore(model as ListModel<GObject>, options)
}
