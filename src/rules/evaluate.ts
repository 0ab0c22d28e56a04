// Runs the rules of a class. A write needs only the first that is broken, and gets it from `checkRules`. Whoever lists
// problems, or has to know what a verdict rests on, calls `evaluateRules`.
import { withFreshViews, withoutTracking } from '../base/reading.js'
import type { ClassInfo } from '../object/class/class-info.js'
import type { GObject } from '../object/gobject.js'
import type { Property } from '../object/instance/property.js'
import { valuesOf, type Values } from '../object/storage/values.js'
import { captureReads } from '../tracking/reads.js'
import type { Source } from '../tracking/source.js'
import { hasSuspended, isSuspended } from './policy.js'
import { ruleErrorOf } from './rule-error.js'

export interface Rule {
  readonly name: string
  readonly check: (values: RuleValues) => unknown
}

type RuleValues = Readonly<Record<string, unknown>>

/** Gives a rule the value of a property. It may throw `NOT_YET`. */
type Read = (property: Property) => unknown

/** Thrown by a `Read` that cannot tell a value yet. The rule that asked for it is passed over. */
export const NOT_YET = Symbol()

/** The one place where a rule runs. Throws its `RuleError`, or what it throws. */
function runRule(info: ClassInfo, rule: Rule, values: RuleValues, readSecret: Read): void {
  let verdict: unknown
  try {
    verdict = rule.check(values)
  } catch (error) {
    if (error === NOT_YET) return
    throw error
  }
  if (verdict === true) return
  throw ruleErrorOf(
    info,
    rule.name,
    verdict,
    info.properties.filter((each) => !each.isReadable).map(readSecret),
  )
}

/** The object's stored values. A getter may be slow or may throw, so `read` runs only for a rule that asks. */
export function valuesForRules(state: Values, read: Read): Record<string, unknown> {
  const values: Record<string, unknown> = {}
  for (const property of state[0].classInfo().properties) {
    if (property.hasCustomAccessors)
      Object.defineProperty(values, property.key, { get: read.bind(undefined, property), enumerable: true })
    else values[property.key] = property.valueIn(state)
  }
  return values
}

const secretIn = (state: Values, values: RuleValues, property: Property): unknown =>
  property.hasCustomAccessors ? state[property.slot] : values[property.key]

/** Throws for the first rule that `values` break, and that is not suspended. */
export function checkValues(state: Values, values: RuleValues): void {
  const info = state[0].classInfo()
  const readSecret = secretIn.bind(undefined, state, values)
  for (const rule of info.members.rules)
    if (!isSuspended(state, rule.name)) runRule(info, rule, values, readSecret)
}

/** Throws for the first rule that the object breaks, and that is not suspended. Nothing comes to depend on it. */
export function checkRules(object: GObject, read: Read = (property) => property.read(object)): void {
  const state = valuesOf(object)
  withFreshViews(() => withoutTracking(() => checkValues(state, valuesForRules(state, read))))
}

export function followsRules(object: GObject): boolean {
  try {
    checkRules(object)
    return true
  } catch {
    return false
  }
}

/** What one rule says. */
export interface Evaluation {
  readonly rule: Rule
  /** Its `RuleError`, or what it threw. Empty if it holds. */
  readonly errors: readonly unknown[]
  /** The properties that it has taken from the values that it was given. */
  readonly reads: ReadonlySet<Property>
}

/**
 * Runs each rule, suspended or not, on the values that `read` gives.
 * @param readSecret Gives the write-only values, which a reason must not quote.
 */
export function evaluateRules(
  info: ClassInfo,
  read: Read,
  readSecret: Read,
  rules = info.members.rules,
): Evaluation[] {
  let reads: Set<Property>
  const values: Record<string, unknown> = {}
  for (const property of info.properties)
    Object.defineProperty(values, property.key, {
      get: () => (reads.add(property), read(property)),
      enumerable: true,
    })
  return rules.map((rule) => {
    reads = new Set()
    try {
      runRule(info, rule, values, readSecret)
      return { rule, errors: [], reads }
    } catch (error) {
      return { rule, errors: [error], reads }
    }
  })
}

/** `evaluateRules` on an object as it is. `sources` has all that each rule has read, of any object. */
export function evaluateRulesOf(object: GObject): (Evaluation & { readonly sources: ReadonlySet<Source> })[] {
  const state = valuesOf(object)
  const info = state[0].classInfo()
  const read: Read = (property) => property.read(object)
  const found: ReturnType<typeof evaluateRulesOf> = []
  withFreshViews(() => {
    for (const rule of info.members.rules) {
      const { result, sources } = captureReads(() => evaluateRules(info, read, storedIn(state), [rule]))
      found.push({ ...result[0]!, sources })
    }
  })
  return found
}

export const storedIn =
  (state: Values): Read =>
  (property) =>
    state[property.slot]

/** Like `checkRules`, but also throws for a rule that is suspended. */
export function checkAllRules(object: GObject): void {
  if (!hasSuspended(object)) return checkRules(object)
  for (const { errors } of evaluateRulesOf(object)) for (const error of errors) throw error
}

/** The evaluations of the rules that the object breaks. Empty if only suspended ones are broken. */
export const brokenRulesOf = (object: GObject): Evaluation[] =>
  followsRules(object) ? [] : evaluateRulesOf(object).filter(({ errors }) => errors.length > 0)
