// Most rules read nothing but the values that they are given. Such a rule can judge a write before it is stored, which
// saves the transaction. Whether it does shows only as it runs: if it reads any property, list or computed value by
// another way, it has seen the old state. Its verdict is then dropped, and its class uses transactions from then on.
import { causes } from '../../base/cause.js'
import { reading, withoutTracking, type Bridges } from '../../base/reading.js'
import type { Property } from './property.js'
import { judgeValues, NOT_YET, valuesForRules } from './rules.js'
import type { Values } from './values.js'

/** A valid value that is yet to be stored. */
export interface PendingWrite {
  readonly property: Property
  readonly value: unknown
}

const reads = { count: 0 }

function countRead(): false {
  reads.count++
  return false
}

/** A getter would tell the old state, and no rule should run on a made-up value. */
function refuseRead(): never {
  countRead()
  throw NOT_YET
}

/** In the place of the frameworks, which hear of every read, also of one in `untracked`. */
const lookout: Bridges = {
  isTracking: countRead,
  readSource: countRead,
  readComputed: countRead,
  construct: countRead,
  change: countRead,
  untracked: (action) => action(),
}

/** Whether the writes can be stored without a transaction. Throws if a rule is sure to refuse them. */
export function passesAhead(state: Values, writes: readonly PendingWrite[]): boolean {
  const info = state[0].classInfo()
  // A framework may hide a read behind its cache, or run a watcher between two writes that makes a third.
  if (
    info.rulesReadMore ||
    state[0].isInGraph ||
    causes.current?.excuses ||
    (reading.bridges && state[0].observers())
  )
    return false
  let values: Record<string, unknown> | undefined
  for (const { property, value } of writes) {
    if (info.properties[property.slot - 1]!.isKeptElsewhere) return false
    if (!property.differs(state, value)) continue
    values ??= valuesForRules(state, refuseRead)
    values[property.key] = property.copiesOnRead ? property.spec.$own(value) : value
  }
  return !values || withoutTracking(() => judgeAlone(state, values))
}

function judgeAlone(state: Values, values: Record<string, unknown>): boolean {
  const { bridges } = reading
  const { count } = reads
  reading.bridges = lookout
  try {
    judgeValues(state, values)
  } catch (error) {
    if (reads.count === count) throw error
  } finally {
    reading.bridges = bridges
  }
  return !(state[0].classInfo().rulesReadMore ||= reads.count !== count)
}
