// Every exception to "a change is refused if it breaks a rule" is here. Each transaction has one `RulePolicy`.
import { causes } from '../base/cause.js'
import type { GObject } from '../object/gobject.js'
import type { Observers } from '../object/storage/observers.js'
import { internalsOf, type Values } from '../object/storage/values.js'

/** What a caller may ask of a transaction. */
export interface PolicyOptions {
  /**
   * `'outer'` leaves the rules to the transaction around it, if there is one, as `set` does.
   * `'end'` also has constructors leave theirs to its end, since a load or a clone completes its objects later.
   * `'constructor'` ends such a wait for the objects that it makes.
   */
  readonly checksIn?: 'outer' | 'end' | 'constructor' | undefined
  /** An object whose constructor is running, and checks the rules itself. */
  readonly self?: GObject | undefined
}

/** When a transaction checks rules, and whose. */
export class RulePolicy {
  readonly leavesToOuter: boolean
  readonly constructorsWait: boolean
  readonly #self: GObject | undefined
  readonly #skipsRulesFor = causes.current?.skipsRulesFor

  constructor({ checksIn, self }: PolicyOptions, outer: RulePolicy | undefined) {
    this.leavesToOuter = checksIn === 'outer' && outer !== undefined
    this.constructorsWait =
      checksIn === 'end' || (checksIn !== 'constructor' && outer?.constructorsWait === true)
    this.#self = self
  }

  /** Whether the change cannot be refused any more: an undo that restores an earlier state, or a peer's update. */
  get cannotRefuse(): boolean {
    return this.#skipsRulesFor !== undefined
  }

  skipsRulesFor(object: GObject): boolean {
    return object === this.#self || this.#skipsRulesFor?.(object) === true
  }
}

/** The name of a rule, `UNIQUE_ID`, or a removed object that is still referred to. */
export type Guarantee = string | object

/** Stands for a graph's rule that no other object has the same id. */
export const UNIQUE_ID = {}

/** Rules that a peer's merge broke are suspended: they are not enforced until they hold again. */
export const isSuspended = (state: Values, guarantee: Guarantee): boolean =>
  state[0].observers()?.suspended?.has(guarantee) === true

export const hasSuspended = (object: GObject): boolean =>
  internalsOf(object).observers()?.suspended !== undefined

export const suspendedOf = (object: GObject): Iterable<Guarantee> =>
  internalsOf(object).observers()?.suspended ?? []

export function setSuspended(observers: Observers, guarantee: Guarantee, isBroken: boolean): void {
  if (isBroken) (observers.suspended ??= new Set()).add(guarantee)
  else if (observers.suspended?.delete(guarantee) && observers.suspended.size === 0)
    observers.suspended = undefined
}
