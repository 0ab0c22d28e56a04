// Tries values out on an object. They are written in a transaction that always fails, so setters, views and an
// `ObjectGraph` treat them as they would a real change, and no handler or effect hears of them. Meanwhile the trial
// takes the place of the frameworks' bridges: that keeps the frameworks from hearing, and shows what each rule reads.
import { withCause } from '../base/cause.js'
import { reading, withoutTracking, type Bridges, withFreshViews } from '../base/reading.js'
import { batch, RuleError, type GObject } from '../core.js'
import { blamedBy, brokenRulesOf } from '../object/instance/broken-rules.js'
import type { Property } from '../object/instance/property.js'
import { transact, type Judge, type Transaction } from '../object/instance/transact.js'
import { internalsOf } from '../object/instance/values.js'
import type { ComputedNode } from '../tracking/computed.js'
import { sourcesBehind } from '../tracking/reads.js'
import type { Source } from '../tracking/source.js'
import { problemOf, type Problem } from './problem.js'

const OVER = Symbol('over')

export class Trial implements Bridges, Judge {
  readonly problems: Problem[] = []
  /** All that the rules have read. */
  readonly sources = new Set<Source>()
  /** Set if a graph has refused a reference to an object that has left, or would leave. */
  dangling: Problem | undefined
  readonly #object: GObject
  readonly #invalid: Set<Property>
  readonly #judged = new Set<GObject>()
  #isInRule = false
  #hasReadInvalid = false

  /** @param invalid The properties whose new value is not valid. A rule that reads one has nothing to say. */
  constructor(object: GObject, invalid: Iterable<Property>) {
    this.#object = object
    this.#invalid = new Set(invalid)
  }

  run(values: ReadonlyMap<Property, unknown>): this {
    const { bridges } = reading
    const attempt = (transaction: Transaction): never => {
      reading.bridges = this
      for (const [property, value] of values) this.#write(property, value)
      for (const check of Array.from(transaction.beforeEnd)) check(transaction, this)
      for (const object of [this.#object, ...transaction.ruled.keys()]) this.judge(object)
      throw OVER
    }
    // The bridges are back before the batch ends, and other effects run.
    batch(() => {
      try {
        // It stands for a plain edit, also when it answers an undo, which a graph would excuse.
        withCause(undefined, () => withoutTracking(() => transact(attempt)))
      } catch (error) {
        if (error !== OVER) throw error
      } finally {
        reading.bridges = bridges
      }
    })
    return this
  }

  judge(object: GObject): void {
    if (this.#judged.has(object)) return
    this.#judged.add(object)
    const info = internalsOf(object).classInfo()
    const observers = internalsOf(object).observers()
    const readSecret = (property: Property): unknown => {
      this.#isInRule = false
      return property.read(object)
    }
    const check = (): void => {
      for (const rule of info.members.rules) {
        if (observers?.tolerated?.has(rule.name)) continue
        this.#isInRule = true
        this.#hasReadInvalid = false
        const errors = brokenRulesOf(object, [rule], readSecret)
        this.#isInRule = false
        if (!this.#hasReadInvalid) for (const error of errors) this.refuse(error, object)
      }
    }
    withFreshViews(check)
  }

  refuse(error: unknown, object?: GObject): void {
    const own = object === this.#object ? blamedBy(error, internalsOf(object).classInfo()) : undefined
    const problem = problemOf(error, own)
    this.problems.push(problem)
    if (!object && error instanceof RuleError && error.rule === 'onRemove') this.dangling = problem
  }

  isTracking(): boolean {
    return this.#isInRule
  }

  untracked<T>(action: () => T): T {
    return action()
  }

  readSource(source: Source): void {
    if (!this.#isInRule || source.skipsBridges) return
    this.sources.add(source)
    const { sources } = internalsOf(this.#object).observers() ?? {}
    for (const { slot } of this.#invalid) this.#hasReadInvalid ||= sources?.[slot] === source
  }

  readComputed(computed: ComputedNode): void {
    if (this.#isInRule) for (const source of sourcesBehind(computed)) this.readSource(source)
  }

  construct(): void {}

  change(): void {}

  #write(property: Property, value: unknown): void {
    try {
      transact(() => property.write(this.#object, value), { defersRules: true })
    } catch (error) {
      this.#invalid.add(property)
      this.problems.push(problemOf(error, property.key))
    }
  }
}
