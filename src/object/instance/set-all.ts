// `set`: writing several properties as one change.
import { checkRecord } from '../../base/arguments.js'
import { asOneChange } from '../../base/settling.js'
import type { GObject } from '../gobject.js'
import { Internals } from './internals.js'
import { changing, transact } from './transact.js'
import { internalsOf } from './values.js'

export function setAll(object: GObject, values: object): void {
  checkRecord('set()', values, 'an object of properties (setProperty() takes a name)')
  const info = internalsOf(object).class
  info.checkFields(object)
  const writes = Object.keys(values).map((key) => {
    const property = info.property(key)
    property.checkWritable()
    return { property, value: property.admit(values[key as keyof object]) }
  })
  const queue = Internals.queueOf(object)
  const write = (): void =>
    queue.whileFrozen(() => {
      const changed = writes.filter(({ property, value }) => property.store(object, value))
      for (const { property } of changed) queue.add(property.slot)
    })
  // Once the values are valid, only a rule or a class's own setter can refuse them.
  const mayFail =
    (internalsOf(object).isGuarded && !changing.transaction) ||
    writes.some(({ property }) => property.isKeptElsewhere)
  asOneChange(mayFail ? () => transact(write, { defersRules: true }) : write)
}
