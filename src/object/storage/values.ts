import { fail } from '../../base/errors.js'
import type { GObject } from '../gobject.js'
import type { Internals } from '../instance/internals.js'

/**
 * An object's state: its Internals, then the value of each property. It knows its object, because
 * `Object.assign` and shallow clones copy the field that holds it. A subclass of Array keeps the owner
 * in line, for 8 bytes, and out of the sight of deep equality.
 */
export class Values extends Array<unknown> {
  declare 0: Internals
  readonly #owner: GObject | undefined

  /** Deep cloners call it with a length alone. */
  constructor(initial: readonly unknown[], owner?: GObject) {
    super(initial.length)
    for (let slot = 0; slot < initial.length; slot++) this[slot] = initial[slot]
    this.#owner = owner
  }

  /** Undefined in a deep copy, and null when seen through a proxy. */
  get owner(): GObject | undefined | null {
    return #owner in this ? this.#owner : null
  }
}

/** The state of an object. Throws if it belongs to another. */
export function valuesOf(object: GObject): Values {
  const values = object.$values
  return values.owner === object ? values : claim(object)
}

const aliases = new WeakSet<GObject>()

/** Whether `object` is a proxy or an heir of `owner`: it then follows a change of the owner's field. */
function isAlias(object: GObject, owner: GObject): boolean {
  if (aliases.has(object) || !Object.hasOwn(object, '$values')) return true
  const values = owner.$values
  const probe = new Values(values, owner)
  const follows = Reflect.set(owner, '$values', probe) && object.$values === probe
  Reflect.set(owner, '$values', values)
  if (follows) aliases.add(object)
  return follows
}

function claim(object: GObject): Values {
  const values = object.$values
  const { owner } = values
  if (owner === null || (owner && isAlias(object, owner))) return values
  const { type, initialValues } = (object.constructor as typeof GObject).$class
  if (owner) {
    const cause = 'holds the state of another object, as after Object.assign() or a shallow clone'
    fail('shared-state', `This ${type.name} ${cause}: pass the values to set() or the constructor`)
  }
  // A deep copy has values of its own, but only the shell of an `Internals`.
  const own = new Values([initialValues[0], ...Array.from(values).slice(1)], object)
  Object.defineProperty(object, '$values', { value: own })
  return own
}

export const internalsOf = (object: GObject): Internals => valuesOf(object)[0]
