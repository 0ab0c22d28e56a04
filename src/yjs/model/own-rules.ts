// Tells a rule that is broken by an object's own values, which a merge must settle, from one that reads others.
import type { GObject } from '../../core.js'
import type { Member } from '../../json/mapping/class-mapping.js'
import { internalsOf } from '../../object/storage/values.js'
import { evaluateRulesOf, followsRules } from '../../rules/evaluate.js'
import { hasSuspended } from '../../rules/policy.js'
import type { Kind } from '../kinds.js'

/** Why an object cannot have its values, and the members that are to blame. */
export class Conflict {
  readonly error: unknown
  readonly members: readonly Member[]

  constructor(error: unknown, members: readonly Member[]) {
    this.error = error
    this.members = members
  }
}

/** For the first broken rule that has read nothing but the object's shared values. */
export function ownConflict(object: GObject, { members, mapping }: Kind): Conflict | undefined {
  if (mapping.rules.length === 0 || (!hasSuspended(object) && followsRules(object))) return undefined
  for (const { errors, sources } of evaluateRulesOf(object)) {
    if (errors.length === 0) continue
    const [read, own] = [new Set(sources), internalsOf(object).observers()?.sources ?? []]
    const blamed = members.filter(({ property }) => read.delete(own[property.slot]!))
    for (const { spec, property } of mapping.members) if (spec.$isComputed) read.delete(own[property.slot]!)
    if (read.size === 0) return new Conflict(errors[0], blamed)
  }
  return undefined
}
