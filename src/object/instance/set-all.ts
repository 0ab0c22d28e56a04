// `set`: writing several properties as one change.
import { checkRecord } from '../../base/arguments.js'
import { asOneChange, settle } from '../../base/settling.js'
import { passesAhead, type PendingWrite } from '../../rules/check-ahead.js'
import { batching } from '../../transaction/batch.js'
import { changing } from '../../transaction/open.js'
import { transact } from '../../transaction/transact.js'
import type { GObject } from '../gobject.js'
import { valuesOf } from '../storage/values.js'
import { Internals } from './internals.js'

export function setAll(object: GObject, given: object): void {
  checkRecord('set()', given, 'an object of properties (setProperty() takes a name)')
  const values = valuesOf(object)
  const info = values[0].classInfo()
  info.checkFields(object)
  const writes: PendingWrite[] = []
  // Once the values are valid, only a class's own setter or a rule can refuse them.
  let mayFail = false
  // V8 reads `given[key]` without a lookup only in exactly this form of loop.
  for (const key in given) {
    if (!Object.prototype.hasOwnProperty.call(given, key)) continue
    const property = info.property(key)
    property.checkWritable()
    writes.push({ property, value: property.admit(given[key as keyof object]) })
    // Under another spelling a property may come twice, which `passesAhead` cannot judge.
    mayFail ||= property.hasCustomAccessors || (key !== property.key && info.hasRules)
  }
  mayFail ||= values[0].isGuarded && !changing.transaction && !passesAhead(values, writes)
  if (mayFail || !values[0].isIdle || batching.open > 0) return storeFrozen(object, writes, mayFail)
  // Nobody listens, so the object need not get a queue.
  for (const { property, value } of writes) property.store(object, value, values)
  settle()
}

function storeFrozen(object: GObject, writes: readonly PendingWrite[], mayFail: boolean): void {
  const queue = Internals.queueOf(object)
  const write = (): void =>
    queue.whileFrozen(() => {
      const changed = writes.filter(({ property, value }) => property.store(object, value))
      for (const { property } of changed) queue.add(property.slot)
    })
  asOneChange(mayFail ? () => transact(write, { checksIn: 'outer' }) : write)
}
