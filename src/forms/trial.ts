// Tries values out on an object. They are written in a transaction that always fails, so setters, views and an
// `ObjectGraph` treat them as they would a real change, and no handler or effect hears of them. Meanwhile the trial
// takes the place of the frameworks' bridges: that keeps the frameworks from hearing, and shows what each rule reads.
import { withCause } from '../base/cause.js'
import { reading, withoutTracking, type Bridges, withFreshViews } from '../base/reading.js'
import { batch, type GObject, type RuleError } from '../core.js'
import type { Property } from '../object/instance/property.js'
import { NOT_YET, ruleErrorOf } from '../object/instance/rules.js'
import { transact, type Judge, type Transaction } from '../object/instance/transact.js'
import { internalsOf } from '../object/instance/values.js'
import { ComputedNode } from '../tracking/computed.js'
import { Source } from '../tracking/source.js'
import { problemOf, type Problem } from './problem.js'
import type { ClassInfo } from '../object/class/class-info.js'

const OVER = Symbol('over')

/** Runs each rule of a class. One whose `read` throws `NOT_YET` is passed over. */
export function brokenRules(
  info: ClassInfo,
  read: (property: Property) => unknown,
  rules = info.members.rules,
): unknown[] {
  const values: Record<string, unknown> = {}
  for (const property of info.properties)
    Object.defineProperty(values, property.key, { get: () => read(property), enumerable: true })
  return rules.flatMap(({ name, check }) => {
    try {
      const verdict = check(values)
      const secrets = (): unknown[] => info.properties.filter((each) => !each.isReadable).map(read)
      return verdict === true ? [] : [ruleErrorOf(info, name, verdict, secrets())]
    } catch (error) {
      return error === NOT_YET ? [] : [error]
    }
  })
}

/** The field of `info` that a rule's error names. */
export const blamedBy = (error: unknown, info: ClassInfo): string | undefined =>
  info.findProperty((error as RuleError | undefined)?.property ?? '')?.key

export class Trial implements Bridges, Judge {
  readonly problems: Problem[] = []
  /** All that the rules have read. */
  readonly sources = new Set<Source>()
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
    const info = internalsOf(object).class
    const check = (): void => {
      for (const rule of info.members.rules) {
        this.#isInRule = true
        this.#hasReadInvalid = false
        const errors = brokenRules(info, (property) => property.read(object), [rule])
        this.#isInRule = false
        if (!this.#hasReadInvalid) for (const error of errors) this.refuse(error, object)
      }
    }
    withFreshViews(check)
  }

  refuse(error: unknown, object?: GObject): void {
    const own = object === this.#object ? blamedBy(error, internalsOf(object).class) : undefined
    this.problems.push(problemOf(error, own))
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
    const { sources } = internalsOf(this.#object).observers ?? {}
    for (const { slot } of this.#invalid) this.#hasReadInvalid ||= sources?.[slot] === source
  }

  readComputed(computed: ComputedNode): void {
    const found = new Set<unknown>(this.#isInRule ? [computed] : [])
    for (const node of found) {
      if (node instanceof Source) this.readSource(node)
      else if (node instanceof ComputedNode) for (const each of node.lastRead()) found.add(each)
    }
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
