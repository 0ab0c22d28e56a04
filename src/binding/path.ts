// Reading and following a chain of properties such as `user.address.city`.
import { refuseArgument } from '../base/arguments.js'
import { fail } from '../base/errors.js'
import type { GObject } from '../object/gobject.js'
import { Internals } from '../object/instance/internals.js'
import type { Property } from '../object/instance/property.js'
import { internalsOf } from '../object/instance/values.js'
import type { ParamSpec } from '../paramspec/paramspec.js'
import type { Handler } from '../signals/handlers.js'

export class PropertyPath {
  /** The spec of the last property, as the classes along the path declare it. */
  readonly spec: ParamSpec
  /** Whether a property along it is computed. */
  readonly isComputed: boolean = false
  readonly #root: GObject
  readonly #names: readonly string[]
  /** For each step, the object that is being listened to. */
  readonly #steps: ({ object: GObject; handler: Handler | undefined } | undefined)[] = []
  #onNotify: (() => void) | undefined

  /** Checks the whole path, also the part behind a link that is null now. */
  constructor(root: GObject, path: string) {
    if (typeof path !== 'string') refuseArgument('A path', 'a string such as "user.name"', path)
    this.#root = root
    this.#names = path.split('.')
    let property: Property = internalsOf(root).property(this.#names[0]!)
    for (const name of this.#names.slice(1)) {
      property.checkReadable()
      if (property.spec.options.computed) this.isComputed = true
      const { objectClass } = property.spec.$resolved as { objectClass?: typeof GObject }
      if (!objectClass)
        fail('unknown-property', `${property.spec.$label} holds no object, so a path ends there`)
      property = objectClass.$property(name)
    }
    property.checkReadable()
    if (property.spec.options.computed) this.isComputed = true
    this.spec = property.spec
  }

  /** The value at the end, or undefined while a link is null. While following, it also moves the handlers. */
  read(): unknown {
    let value: unknown = this.#root
    for (const [index, name] of this.#names.entries()) {
      const object = (value ?? undefined) as GObject | undefined
      if (this.#onNotify) this.#listen(index, object)
      value = object && internalsOf(object).property(name).read(object)
    }
    return value
  }

  same(a: unknown, b: unknown): boolean {
    return this.spec.equals(a, b) && !(this.spec.options.alwaysNotify && b !== undefined)
  }

  /** From the next `read` on, calls `onNotify` when any property along the path notifies. */
  follow(onNotify: () => void): void {
    this.#onNotify = onNotify
  }

  stop(): void {
    this.#onNotify = undefined
    for (const step of this.#steps.splice(0)) step?.handler?.release()
  }

  #listen(index: number, object: GObject | undefined): void {
    const step = this.#steps[index]
    if (step?.object === object) return
    step?.handler?.release()
    this.#steps[index] = undefined
    if (!object) return
    // A disposed link can still be read, but it announces nothing.
    const internals = object.isDisposed ? undefined : Internals.forListener('A path', object)
    const handler = internals?.handlers.add(internals.property(this.#names[index]!).channel, this.#onNotify!)
    this.#steps[index] = { object, handler }
  }
}
