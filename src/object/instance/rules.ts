// Conditions on several properties of one object.
import { GObjectError } from '../../base/errors.js'
import { withoutTracking, withFreshViews } from '../../base/reading.js'
import { show } from '../../base/show.js'
import { redactVerdict } from '../../paramspec/redact.js'
import type { ClassInfo } from '../class/class-info.js'
import type { GObject } from '../gobject.js'
import type { Property } from './property.js'
import { valuesOf, type Values } from './values.js'

export interface Rule {
  readonly name: string
  readonly check: (values: Readonly<Record<string, unknown>>) => unknown
}

/** A change that one of a class's `rules` refused. Its code is `broken-rule`. */
export class RuleError extends GObjectError {
  override name = 'RuleError'
  /** The rule's name. */
  declare readonly rule: string
  /** What the rule returned; empty if that was no string. */
  declare readonly reason: string
  /** The property that the rule named as the one at fault, if it did. */
  declare readonly property?: string

  /** @internal */
  constructor(className: string, rule: string, verdict: unknown) {
    const reason = typeof verdict === 'string' ? verdict : ''
    const isMeant = verdict === false || verdict === reason
    const ending = isMeant
      ? reason && `: ${reason}`
      : `, which returned ${show(verdict)} and not true or a reason`
    super('broken-rule', `${className} breaks its rule "${rule}"${ending}`)
    this.rule = rule
    this.reason = reason
  }
}

type Read = (property: Property) => unknown

/** Thrown by a `read` that cannot tell a value yet. The rule that asked for it is passed over. */
export const NOT_YET = Symbol()

/** @param read Gives the value of a property that is behind a getter of the class. */
export function checkRules(object: GObject, read?: Read): void {
  const check = (): void => withoutTracking(() => runRules(object, read))
  withFreshViews(check)
}

/** What the rules read is tracked, apart from the object's stored values. */
export function runRules(object: GObject, read: Read = (property) => property.read(object)): void {
  const state = valuesOf(object)
  judgeValues(state, valuesForRules(state, read))
}

/** What each rule is given. */
export function valuesForRules(state: Values, read: Read): Record<string, unknown> {
  const values: Record<string, unknown> = {}
  for (const property of state[0].classInfo().properties) {
    // A getter may be slow or may throw, so it runs only for a rule that asks.
    if (property.isKeptElsewhere)
      Object.defineProperty(values, property.key, { get: read.bind(undefined, property), enumerable: true })
    else values[property.key] = property.valueIn(state)
  }
  return values
}

/** Throws for the first rule that `values` break. */
export function judgeValues(state: Values, values: Record<string, unknown>): void {
  const { properties, members } = state[0].classInfo()
  for (const { name, check } of members.rules) {
    if (state[0].observers()?.tolerated?.has(name)) continue
    let verdict: unknown
    try {
      verdict = check(values)
    } catch (error) {
      if (error === NOT_YET) continue
      throw error
    }
    if (verdict === true) continue
    const secrets = properties
      .filter((each) => !each.isReadable)
      .map((each) => (each.isKeptElsewhere ? state[each.slot] : values[each.key]))
    throw ruleErrorOf(state[0].classInfo(), name, verdict, secrets)
  }
}

/** @param secrets The write-only values, which the reason must not quote. */
export function ruleErrorOf(
  { type }: ClassInfo,
  rule: string,
  verdict: unknown,
  secrets: unknown[],
): RuleError {
  const { property, reason } = Object(verdict) as { property?: unknown; reason?: unknown }
  const isAtField = typeof property === 'string' && typeof reason === 'string'
  let said = isAtField ? reason : verdict
  for (const secret of secrets)
    if (secret !== undefined && typeof said !== 'boolean') said = redactVerdict(said, secret)
  return Object.assign(new RuleError(type.name, rule, said), isAtField && { property })
}

export function followsRules(object: GObject): boolean {
  try {
    checkRules(object)
    return true
  } catch {
    return false
  }
}
