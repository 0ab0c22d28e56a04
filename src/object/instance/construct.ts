// What the constructor does besides copying the defaults.
import { refuseArgument } from '../../base/arguments.js'
import { fail, isMissingField } from '../../base/errors.js'
import { asOneChange } from '../../base/settling.js'
import { ValidationError } from '../../paramspec/validation-error.js'
import { checkRules, NOT_YET } from '../../rules/evaluate.js'
import { changing } from '../../transaction/open.js'
import { GType } from '../../types/gtype.js'
import type { ClassInfo, ObjectClass } from '../class/class-info.js'
import type { GObject } from '../gobject.js'
import type { Values } from '../storage/values.js'
import { CustomProperty, exposeKeptValues } from './custom-property.js'
import { Internals } from './internals.js'
import { deliverOrWait, withoutDelivery } from './late-values.js'
import type { Property } from './property.js'

export type GivenValues = [CustomProperty, unknown][]

/** Lets whoever is about to construct an object of `class` take over the calls of its own setters. */
export const takeover = {
  next: undefined as
    { class: ObjectClass; runSetters(object: GObject, values: GivenValues): void } | undefined,
}

function checkInstantiable({ type, missing }: ClassInfo): void {
  if (type.isAbstract) {
    const what = type.fundamental === GType.INTERFACE ? 'an interface' : 'abstract'
    fail('abstract-type', `${type.name} is ${what} and cannot be constructed`)
  }
  if (missing) fail('invalid-definition', `${type.name} needs ${missing}`)
}

function setUp(object: GObject, info: ClassInfo): void {
  checkInstantiable(info)
  if (info.hasNotifyHandler) Internals.of(object)
  if (info.keepsValues) exposeKeptValues(object)
}

export function construct(object: GObject, info: ClassInfo, values: Values, props: object = {}): void {
  if (info.needsSetUp) setUp(object, info)
  if (typeof props !== 'object' || props === null || Array.isArray(props))
    refuseArgument('A GObject constructor', 'an object of properties', props)
  // A class's own setters run last, when everything is validated and the other properties are in place.
  let custom: GivenValues | undefined
  const { keys, shortcuts } = info
  let slot = 0
  // V8 reads `props[key]` without a lookup only in exactly this form of loop.
  for (const key in props) {
    if (!Object.prototype.hasOwnProperty.call(props, key)) continue
    const given: unknown = props[key as keyof object]
    // Values mostly come in the order of declaration, and a guess is quicker than the table.
    if (keys[slot] === key && shortcuts[slot]!.passes(given)) {
      values[++slot] = given
    } else {
      const property = info.property(key)
      slot = property.slot
      if (given !== undefined) custom = storeFirstValue(property, given, values, custom)
    }
  }
  if (info.needsSetUp || custom) asOneChange(finish.bind(undefined, object, info, values, custom))
}

function storeFirstValue(
  property: Property,
  given: unknown,
  values: Values,
  custom: GivenValues | undefined,
): GivenValues | undefined {
  property.checkConstructible()
  const value = property.admit(given)
  if (property instanceof CustomProperty) return [...(custom ?? []), [property, value]]
  values[property.slot] = value
  return custom
}

function finish(object: GObject, info: ClassInfo, values: Values, custom: GivenValues | undefined): void {
  if (info.required.length > 0) checkRequired(info, values, custom)
  for (const { slot, spec } of info.ownDefaults) {
    if (values[slot] === undefined) values[slot] = spec.defaultValue
  }
  const taker = takeover.next?.class === info.class ? takeover.next : undefined
  if (taker) takeover.next = undefined
  if (taker && custom) taker.runSetters(object, custom)
  else if (custom) for (const [property, value] of custom) property.initialize(object, value)
  if (info.hasRules) checkFirstRules(object, info, custom)
  if (info.hasNotifyHandler && info.tracked.length > 0)
    Internals.forListener('vfuncNotify()', object).handlers().onChange!()
}

function checkRequired({ type, required }: ClassInfo, values: Values, custom: GivenValues | undefined): void {
  const absent = required.filter(
    (each) => values[each.slot] === undefined && !custom?.some(([given]) => given === each),
  )
  if (absent.length > 0)
    fail('missing-value', `${type.name} needs a value for ${absent.map(({ key }) => `"${key}"`).join(', ')}`)
}

function checkFirstRules(object: GObject, info: ClassInfo, custom: GivenValues | undefined): void {
  if (changing.transaction?.policy.constructorsWait) changing.transaction.willCheck(object)
  else if (info.members.accessors.size > 0) checkFirstValues(object, new Map(custom))
  else checkRules(object)
}

/** The class's fields do not exist yet. What depends on them is checked on the given values now, and again later. */
function checkFirstValues(object: GObject, given: ReadonlyMap<Property, unknown>): void {
  let isFinal = true
  withoutDelivery(object, (isWaiting) => {
    isFinal = !isWaiting
    checkRules(object, (property) => {
      if (isWaiting && given.has(property)) return given.get(property)
      let value: unknown
      try {
        value = property.read(object)
      } catch (error) {
        if (!isMissingField(error) && !(error instanceof ValidationError)) throw error
      }
      if (!isWaiting && property.spec.isValid(value)) return value
      isFinal = false
      if (value !== undefined || property.spec.options.readOnly) throw NOT_YET
      return property.spec.defaultValue
    })
  })
  if (!isFinal) deliverOrWait(object, { key: '', deliver: () => checkRules(object) })
}
