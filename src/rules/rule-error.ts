import { GObjectError } from '../base/errors.js'
import { show } from '../base/show.js'
import type { ClassInfo } from '../object/class/class-info.js'
import { redactVerdict } from '../paramspec/redact.js'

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

/** The camelCase name of the property of `info` that a rule's error names. */
export const blamedBy = (error: unknown, info: ClassInfo): string | undefined =>
  info.findProperty((error as RuleError | undefined)?.property ?? '')?.key
