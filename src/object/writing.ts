// The two ways of writing several properties at once: construction and `set`.
import { checkRecord } from '../base/arguments.js'
import { fail } from '../base/errors.js'
import { addFailure, combine } from '../base/failures.js'
import { GType } from '../types/gtype.js'
import type { ClassInfo } from './class-info.js'
import { CustomProperty, exposeKeptValues } from './custom-property.js'
import type { GObject } from './gobject.js'
import { Instance } from './instance.js'
import type { Property } from './property.js'
import { valuesOf, type Values } from './values.js'

type Write = [property: Property, value: unknown]

function checkInstantiable({ type, missing }: ClassInfo): void {
  if (type.isAbstract) {
    const what = type.fundamental === GType.INTERFACE ? 'an interface' : 'abstract'
    fail('abstract-type', `${type.name} is ${what} and cannot be constructed`)
  }
  if (missing) fail('invalid-definition', `${type.name} needs ${missing}`)
}

function setUp(object: GObject, info: ClassInfo): void {
  checkInstantiable(info)
  if (info.hasNotifyHandler) Instance.of(object)
  if (info.keepsValues) exposeKeptValues(object)
}

export function construct(object: GObject, info: ClassInfo, values: Values, props: object = {}): void {
  if (info.needsSetUp) setUp(object, info)
  checkRecord('A GObject constructor', props, 'an object of properties')
  // A class's own setters run last, when everything is validated and the other properties are in place.
  let custom: [CustomProperty, unknown][] | undefined
  let slot = 0
  // V8 reads `props[key]` without a lookup only in exactly this form of loop.
  for (const key in props) {
    if (!Object.prototype.hasOwnProperty.call(props, key)) continue
    // Values mostly come in the order of declaration, and a guess is quicker than the table.
    const guess = info.properties[slot]
    const property = guess?.key === key ? guess : info.property(key)
    slot = property.slot
    const given: unknown = props[key as keyof object]
    if (property.isPlain && property.shortcut.passes(given)) {
      values[slot] = given
    } else if (given !== undefined) {
      property.checkConstructible()
      const value = property.admit(given)
      if (property instanceof CustomProperty) (custom ??= []).push([property, value])
      else values[slot] = value
    }
  }
  if (!info.needsSetUp) return
  for (const { slot, spec } of info.ownDefaults) {
    if (values[slot] === undefined) values[slot] = spec.defaultValue
  }
  if (custom) for (const [property, value] of custom) property.initialize(object, value)
}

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
  queue.whileFrozen(() => {
    for (const [property] of storeAll(object, writes)) queue.add(property)
  })
}

/** Returns the properties that changed, with their old values. If a class's setter throws, those go back. */
function storeAll(object: GObject, writes: Write[]): Write[] {
  const queue = Instance.queueOf(object)
  const unqueued = writes.filter(([property]) => !queue.has(property))
  const changed: Write[] = []
  try {
    for (const [property, value] of writes) {
      const old = property.read(object)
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
        if (unqueued.some(([each]) => each === property)) queue.remove(property)
      } catch (refusal) {
        // The new value stays, so listeners must hear of it.
        failures = addFailure(failures, refusal)
        queue.add(property)
      }
    }
    throw combine(failures)
  }
  return changed
}
