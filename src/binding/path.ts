// Reading and following a chain of properties such as `user.address.city`.
import { refuseArgument } from '../base/arguments.js'
import { fail } from '../base/errors.js'
import type { GObject } from '../object/gobject.js'
import { Internals } from '../object/instance/internals.js'
import type { Property } from '../object/instance/property.js'
import { internalsOf } from '../object/storage/values.js'
import type { ParamSpec } from '../paramspec/paramspec.js'
import type { Handler } from '../signals/handlers.js'
import type { Snapshot } from '../tracking/in-place.js'
import { GType } from '../types/gtype.js'

type ObjectClass = typeof GObject

/** An object whose link holds a narrower class than its spec declares, as a selection's `item` does. */
interface Narrowing {
  $classOfLink?(key: string): ObjectClass | undefined
}

export class PropertyPath {
  /**
   * The spec of the last property, as the classes along the path declare it. Behind a link that may hold any GObject,
   * it is the spec of the last `read`, and undefined before that.
   */
  spec: ParamSpec | undefined
  /** Whether a property along it is known to be computed. */
  readonly isComputed: boolean = false
  readonly #root: GObject
  readonly #names: readonly string[]
  /** For each step, the object that is being listened to. */
  readonly #steps: ({ object: GObject; handler: Handler | undefined } | undefined)[] = []
  /** Whether each `read` has to check what the classes did not tell. */
  readonly #isOpen: boolean
  #onNotify: (() => void) | undefined

  /** Checks the path as far as the classes tell, also the part behind a link that is null now. */
  constructor(root: GObject, path: string) {
    if (typeof path !== 'string') refuseArgument('A path', 'a string such as "user.name"', path)
    this.#root = root
    this.#names = path.split('.')
    let property: Property | undefined = internalsOf(root).property(this.#names[0]!)
    for (let index = 1; property; index++) {
      property.checkReadable()
      if (property.spec.options.computed) this.isComputed = true
      if (index === this.#names.length) break
      property = this.#classBehind(property, index)?.$property(this.#names[index]!)
    }
    this.spec = property?.spec
    this.#isOpen = !property
  }

  /** The value at the end, or undefined while a link is null. While following, it also moves the handlers. */
  read(): unknown {
    let value: unknown = this.#root
    for (const [index, name] of this.#names.entries()) {
      const object = (value ?? undefined) as GObject | undefined
      const property = object && internalsOf(object).property(name)
      if (property && this.#isOpen) this.#checkFound(property, index)
      if (this.#onNotify) this.#listen(index, object)
      value = property?.read(object!)
    }
    return value
  }

  /** Whether a listener that knows `last` need not hear of `value`. */
  isSame(last: Snapshot, value: unknown): boolean {
    return last.isSame(value, this.spec) && !(this.spec?.options.alwaysNotify && value !== undefined)
  }

  /** From the next `read` on, calls `onNotify` when any property along the path notifies. */
  follow(onNotify: () => void): void {
    this.#onNotify = onNotify
  }

  stop(): void {
    this.#onNotify = undefined
    for (const step of this.#steps.splice(0)) step?.handler?.release()
  }

  /** The class that has the property at `index`. Undefined if the link before it may hold any GObject. */
  #classBehind(link: Property, index: number): ObjectClass | undefined {
    const declared = classOfLink(link)
    if (declared.gtype !== GType.OBJECT) return declared
    let holder: GObject | undefined = this.#root
    for (const name of this.#names.slice(0, index - 1))
      holder = (holder && internalsOf(holder).property(name).peek(holder)) as GObject | undefined
    const narrowed = (holder as Narrowing | undefined)?.$classOfLink?.(link.key)
    return narrowed?.gtype === GType.OBJECT ? undefined : narrowed
  }

  #checkFound(property: Property, index: number): void {
    property.checkReadable()
    if (index < this.#names.length - 1) classOfLink(property)
    else this.spec = property.spec
  }

  #listen(index: number, object: GObject | undefined): void {
    const step = this.#steps[index]
    if (step?.object === object) return
    step?.handler?.release()
    this.#steps[index] = undefined
    if (!object) return
    // A disposed link can still be read, but it announces nothing.
    const internals = object.isDisposed ? undefined : Internals.forListener('A path', object)
    const handler = internals
      ?.handlers()
      .add(internals.property(this.#names[index]!).channel, this.#onNotify!)
    this.#steps[index] = { object, handler }
  }
}

function classOfLink({ spec }: Property): ObjectClass {
  const { objectClass } = spec.$resolved as { objectClass?: ObjectClass }
  return objectClass ?? fail('unknown-property', `${spec.$label} holds no object, so a path ends there`)
}
