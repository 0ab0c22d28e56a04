import { checkFunction, checkOptions, refuseArgument } from '../base/arguments.js'
import { checkObject } from '../base/classes.js'
import { fail } from '../base/errors.js'
import { show } from '../base/show.js'
import { GObject, type AbortSignalLike, type Path } from '../core.js'
import { ListModel } from '../list/index.js'
import type { ReadableStore, StoreAt, WritableStore } from './contract.js'

/** The options of `toStore`. */
export interface StoreOptions {
  /** Ends all subscriptions when it aborts. */
  signal?: AbortSignalLike
}

function readableStore<T>(
  model: GObject,
  read: () => T,
  listen: (run: (value: T) => void) => () => void,
): ReadableStore<T> {
  return {
    subscribe(run) {
      checkFunction('subscribe()', run)
      // Listening comes first, so that a subscriber hears a change that its own first call makes.
      const stop = model.isDisposed ? () => {} : listen(run)
      try {
        run(read())
      } catch (error) {
        // The caller never gets the function that would stop it.
        stop()
        throw error
      }
      return stop
    },
  }
}

function listStore(list: ListModel<GObject>, options: StoreOptions): ReadableStore<readonly GObject[]> {
  const read = () => Object.freeze(list.toArray())
  return readableStore(list, read, (run) => {
    const id = list.connect('items-changed', () => run(read()), options)
    return () => void list.disconnect(id)
  })
}

function pathStore(object: GObject, path: string, options: StoreOptions): WritableStore<unknown> {
  const read = (): unknown => object.getPath(path)
  // A wrong path throws here, not in whichever component subscribes first.
  read()
  const dot = path.lastIndexOf('.')
  const name = path.slice(dot + 1)
  const findHolder = (): GObject => {
    const holder = dot < 0 ? object : object.getPath(path.slice(0, dot))
    if (holder instanceof GObject) return holder
    return fail('invalid-argument', `Cannot write ${show(path)} of ${object.gtype.name} while a link is null`)
  }
  return {
    ...readableStore(object, read, (run) => object.watch(path, (value) => run(value), options)),
    set: (value) => findHolder().setProperty(name, value),
    update(updater) {
      checkFunction('update()', updater)
      const holder = findHolder()
      holder.setProperty(name, updater(holder.getProperty(name)))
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
