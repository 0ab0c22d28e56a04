// Tells a rule that is broken by an object's own values, which a merge must settle, from one that reads others.
import { withFreshViews } from '../../base/reading.js'
import type { GObject } from '../../core.js'
import type { Member } from '../../json/mapping/class-mapping.js'
import { brokenRulesOf } from '../../object/instance/broken-rules.js'
import { followsRules } from '../../object/instance/rules.js'
import { internalsOf } from '../../object/instance/values.js'
import { sourcesReadBy } from '../../tracking/reads.js'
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
  const observers = internalsOf(object).observers()
  if (mapping.rules.length === 0 || (!observers?.tolerated && followsRules(object))) return undefined
  for (const rule of mapping.rules) {
    let errors: unknown[] = []
    const check = (): unknown => (errors = brokenRulesOf(object, [rule]))
    const read = sourcesReadBy(() => withFreshViews(check))
    if (errors.length === 0) continue
    const sources = internalsOf(object).observers()?.sources ?? []
    const blamed = members.filter(({ property }) => read.delete(sources[property.slot]!))
    for (const { spec, property } of mapping.members)
      if (spec.$isComputed) read.delete(sources[property.slot]!)
    if (read.size === 0) return new Conflict(errors[0], blamed)
  }
  return undefined
}
