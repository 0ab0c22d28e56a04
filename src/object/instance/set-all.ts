// `set`: writing several properties as one change.
import { checkRecord } from '../../base/arguments.js'
import { addFailure, combine } from '../../base/failures.js'
import { changing } from '../../base/seams.js'
import { asOneChange } from '../../base/settling.js'
import type { GObject } from '../gobject.js'
import { CustomProperty } from './custom-property.js'
import { Instance } from './instance.js'
import { transact } from './journal.js'
import type { Property } from './property.js'
import { valuesOf } from './values.js'

type Write = [property: Property, value: unknown]

export function setAll(object: GObject, values: object): void {
  checkRecord('set()', values, 'an object of properties (setProperty() takes a name)')
  const info = valuesOf(object)[0].class
  info.checkFields(object)
  const writes = Object.keys(values).map((key): Write => {
    const property = info.property(key)
    property.checkWritable()
    return [property, property.admit(values[key as keyof object])]
  })
  const queue = Instance.queueOf(object)
  const write = (): void =>
    queue.whileFrozen(() => {
      for (const [property] of storeAll(object, writes)) queue.add(property.slot)
    })
  // The setter of a computed property writes others, which only a transaction could take back.
  const needsJournal = info.hasRules || writes.some(([{ spec }]) => spec.$isComputed)
  asOneChange(needsJournal && !changing.journal ? () => transact(write) : write)
}

/** Returns the properties that changed, with their old values. If a class's setter throws, those go back. */
function storeAll(object: GObject, writes: Write[]): Write[] {
  const queue = Instance.queueOf(object)
  const unqueued = writes.filter(([property]) => !queue.has(property.slot))
  const changed: Write[] = []
  try {
    for (const [property, value] of writes) {
      const old = property.spec.$isComputed ? undefined : property.read(object)
      if (property.store(object, value)) changed.push([property, old])
    }
  } catch (error) {
    let failures = addFailure(undefined, error)
    for (const [property, old] of changed.reverse()) {
      try {
        // A setter without a getter never told its old value.
        const isKnown = !(property instanceof CustomProperty) || property.accessors.get !== undefined
        if (isKnown) property.store(object, old)
        // A setter may have queued a notification for a change that is now undone.
        if (unqueued.some(([each]) => each === property)) queue.remove(property.slot)
      } catch (refusal) {
        // The new value stays, so listeners must hear of it.
        failures = addFailure(failures, refusal)
        queue.add(property.slot)
      }
    }
    throw combine(failures)
  }
  return changed
}
