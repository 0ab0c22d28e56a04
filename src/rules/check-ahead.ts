// Most rules read nothing but the values that they are given. Such a rule can judge a write before it is stored, which
// saves the transaction. Whether it does shows only as it runs: if it reads any property, list or computed value by
// another way, it has seen the old state. Its verdict is then dropped, and its class uses transactions from then on.
import { causes } from '../base/cause.js'
import type { Failures } from '../base/failures.js'
import { reading } from '../base/reading.js'
import type { ClassInfo } from '../object/class/class-info.js'
import type { Property } from '../object/instance/property.js'
import type { Values } from '../object/storage/values.js'
import { captureReads } from '../tracking/reads.js'
import { checkValues, NOT_YET, valuesForRules } from './evaluate.js'

/** A valid value that is yet to be stored. */
export interface PendingWrite {
  readonly property: Property
  readonly value: unknown
}

/** Whether the writes can be stored without a transaction. Throws if a rule is sure to refuse them. */
export function passesAhead(state: Values, writes: readonly PendingWrite[]): boolean {
  const info = state[0].classInfo()
  // A framework may hide a read behind its cache, or run a watcher between two writes that makes a third.
  if (
    info.rulesReadMore ||
    state[0].isInGraph ||
    causes.current?.skipsRulesFor ||
    (reading.bridges && state[0].observers())
  )
    return false
  let values: Record<string, unknown> | undefined
  for (const { property, value } of writes) {
    if (info.properties[property.slot - 1]!.hasCustomAccessors) return false
    if (!property.differs(state, value)) continue
    values ??= valuesForRules(state, refuseGetter.bind(undefined, info))
    values[property.key] = property.copiesOnRead ? property.spec.$own(value) : value
  }
  if (!values) return true
  const { result: failures, sources } = captureReads(failuresOf.bind(undefined, state, values))
  if ((info.rulesReadMore ||= sources.size > 0)) return false
  if (failures) throw failures[0]
  return true
}

/** A getter would tell the old state, and no rule should run on a made-up value. */
function refuseGetter(info: ClassInfo): never {
  info.rulesReadMore = true
  throw NOT_YET
}

function failuresOf(state: Values, values: Record<string, unknown>): Failures {
  try {
    checkValues(state, values)
    return undefined
  } catch (error) {
    return [error]
  }
}
