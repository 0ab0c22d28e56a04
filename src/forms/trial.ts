// Tries values out on an object, in a dry run. So setters, views and an `ObjectGraph` treat them as they would a real
// change, and no handler or effect hears of them.
import { withCause } from '../base/cause.js'
import { RuleError, type GObject } from '../core.js'
import type { Property } from '../object/instance/property.js'
import { internalsOf, valuesOf } from '../object/storage/values.js'
import { evaluateRulesOf } from '../rules/evaluate.js'
import { isSuspended } from '../rules/policy.js'
import { blamedBy } from '../rules/rule-error.js'
import type { Source } from '../tracking/source.js'
import { applyPlan, type Plan } from '../transaction/apply.js'
import type { Assignment, Splice } from '../transaction/change.js'
import { dryRun, type ProblemCollector } from '../transaction/transact.js'
import { problemOf, type Problem } from './problem.js'

export class Trial implements ProblemCollector {
  readonly problems: Problem[] = []
  /** All that the rules have read. */
  readonly sources = new Set<Source>()
  /** What the broken rules have read. */
  readonly brokenRuleSources = new Set<Source>()
  /** Set if a graph has refused a reference to an object that has left, or would leave. */
  dangling: Problem | undefined
  readonly #object: GObject
  readonly #invalid: Set<Property>
  readonly #checked = new Set<GObject>()

  /** @param invalid The properties whose new value is not valid. A rule that reads one is left out. */
  constructor(object: GObject, invalid: Iterable<Property> = []) {
    this.#object = object
    this.#invalid = new Set(invalid)
  }

  run(values: ReadonlyMap<Property, unknown>): this {
    const onError = (error: unknown, step: Assignment | Splice): void => {
      const { property } = step as Assignment
      this.#invalid.add(property)
      this.problems.push(problemOf(error, property.key))
    }
    // Without a cause, since a graph would skip its rules for a trial that runs during an undo.
    withCause(undefined, () =>
      dryRun((transaction) => {
        applyPlan(planFor(this.#object, values), { how: 'write', onError })
        for (const check of Array.from(transaction.beforeEnd)) check(transaction, this)
        for (const object of [this.#object, ...transaction.ruled.keys()]) this.checkRulesOf(object)
      }),
    )
    return this
  }

  checkRulesOf(object: GObject): void {
    if (this.#checked.has(object)) return
    this.#checked.add(object)
    for (const { rule, errors, sources } of evaluateRulesOf(object)) {
      if (isSuspended(valuesOf(object), rule.name)) continue
      for (const source of sources) this.sources.add(source)
      if (!this.#hasInvalid(sources)) for (const error of errors) this.add(error, object, sources)
    }
  }

  add(error: unknown, object?: GObject, reads: Iterable<Source> = []): void {
    const own = object === this.#object ? blamedBy(error, internalsOf(object).classInfo()) : undefined
    const problem = problemOf(error, own)
    this.problems.push(problem)
    for (const source of reads) this.brokenRuleSources.add(source)
    if (!object && error instanceof RuleError && error.rule === 'onRemove') this.dangling = problem
  }

  #hasInvalid(sources: ReadonlySet<Source>): boolean {
    const own = internalsOf(this.#object).observers()?.sources ?? []
    return [...this.#invalid].some(({ slot }) => sources.has(own[slot]!))
  }
}

export const planFor = (object: GObject, values: ReadonlyMap<Property, unknown>): Plan =>
  Array.from(values, ([property, value]) => ({ object, property, value }))
