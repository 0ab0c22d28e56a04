// All the rules that some values break, for callers that list them. A write needs only the first: see `rules.ts`.
import type { ClassInfo } from '../class/class-info.js'
import type { GObject } from '../gobject.js'
import type { Property } from './property.js'
import { checkRules, NOT_YET, ruleErrorOf, type Rule, type RuleError } from './rules.js'
import { internalsOf } from './values.js'

/**
 * Runs each rule of a class. One whose `read` throws `NOT_YET` is passed over.
 * @param readSecret Gives the write-only values that a reason must not quote. The rule need not have read them.
 */
export function brokenRules(
  info: ClassInfo,
  read: (property: Property) => unknown,
  rules = info.members.rules,
  readSecret = read,
): unknown[] {
  const values: Record<string, unknown> = {}
  for (const property of info.properties)
    Object.defineProperty(values, property.key, { get: () => read(property), enumerable: true })
  return rules.flatMap(({ name, check }) => {
    try {
      const verdict = check(values)
      const secrets = (): unknown[] => info.properties.filter((each) => !each.isReadable).map(readSecret)
      return verdict === true ? [] : [ruleErrorOf(info, name, verdict, secrets())]
    } catch (error) {
      return error === NOT_YET ? [] : [error]
    }
  })
}

/** `brokenRules` for the object's present values, also of the rules that are tolerated. */
export const brokenRulesOf = (
  object: GObject,
  rules?: readonly Rule[],
  readSecret?: (property: Property) => unknown,
): unknown[] =>
  brokenRules(internalsOf(object).classInfo(), (property) => property.read(object), rules, readSecret)

/** The camelCase name of the property of `info` that a rule's error names. */
export const blamedBy = (error: unknown, info: ClassInfo): string | undefined =>
  info.findProperty((error as RuleError | undefined)?.property ?? '')?.key

/** Like `checkRules`, but also throws for a rule that is tolerated. */
export function checkAllRules(object: GObject): void {
  checkRules(object)
  if (internalsOf(object).observers()?.tolerated) for (const error of brokenRulesOf(object)) throw error
}
