// What the constructor does besides copying the defaults.
import { refuseArgument } from '../../base/arguments.js'
import { fail, isMissingField } from '../../base/errors.js'
import { asOneChange } from '../../base/settling.js'
import { ValidationError } from '../../paramspec/validation-error.js'
import { checkRules, NOT_YET } from '../../rules/evaluate.js'
import { applyPlan } from '../../transaction/apply.js'
import type { Assignment } from '../../transaction/change.js'
import { changing } from '../../transaction/open.js'
import { GType } from '../../types/gtype.js'
import type { ClassInfo, ObjectClass } from '../class/class-info.js'
import type { GObject } from '../gobject.js'
import type { Values } from '../storage/values.js'
import { CustomProperty, duringConstruction, exposeKeptValues } from './custom-property.js'
import { Internals } from './internals.js'
import { deliverOrWait, finishConstruction, withoutDelivery } from './late-values.js'
import type { Property } from './property.js'

type GivenValues = [CustomProperty, unknown][]

interface Request {
  readonly class: ObjectClass
  readonly later: Assignment[] | undefined
  hasReturned: boolean
}

/** The call of `constructInAnyOrder` whose object is yet to get its values. */
const anyOrder = { request: undefined as Request | undefined }

/**
 * `new`, for a state that is to be reached. The class's own setters get the values in whatever order they accept.
 * @param later Takes the values that they refuse or adjust in every order, for a caller who has more state to give.
 */
export function constructInAnyOrder(objectClass: ObjectClass, props: object, later?: Assignment[]): GObject {
  if (objectClass.$class.class === objectClass && !objectClass.$class.keepsValues)
    return finishConstruction(new objectClass(props))
  const outer = anyOrder.request
  const request: Request = (anyOrder.request = { class: objectClass, later, hasReturned: false })
  try {
    const object = new objectClass(props)
    request.hasReturned = true
    return finishConstruction(object)
  } finally {
    anyOrder.request = outer
  }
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
  const request = anyOrder.request?.class === info.class ? anyOrder.request : undefined
  if (request) anyOrder.request = undefined
  if (request && custom) initializeInAnyOrder(object, custom, request)
  else if (custom) for (const [property, value] of custom) property.initialize(object, value)
  if (info.hasRules) checkFirstRules(object, info, custom)
  if (info.hasNotifyHandler && info.tracked.length > 0)
    Internals.forListener('vfuncNotify()', object).handlers().onChange!()
}

/** Each setter runs once as usual. Those that have refused or adjusted their value are then tried again. */
function initializeInAnyOrder(object: GObject, custom: GivenValues, request: Request): void {
  const { later } = request
  const tried = new Map<Property, Assignment>()
  const refusals = new Map<Property, unknown>()
  for (const [property, value] of custom)
    property.initialize(object, value, (failures) => {
      tried.set(property, { object, property, value })
      if (failures) refusals.set(property, failures[0])
      else refusals.delete(property)
    })
  const isLacking = ({ property, value }: Assignment): boolean =>
    refusals.has(property) || (property.canRestore && !property.spec.equals(property.peek(object), value))
  const onError = (error: unknown): void => {
    // The fields may be yet to come, and then all values wait for them.
    if (!later || (isMissingField(error) && !request.hasReturned)) throw error
  }
  const deliver = (): void => {
    let lacking: readonly Assignment[] = [...tried.values()].filter(isLacking)
    const plan = [...tried.values()].filter((step) => step.property.canRestore || isLacking(step))
    tried.clear()
    if (lacking.length > 0 && custom.length > 1)
      duringConstruction(object, () => ({ lacking } = applyPlan(plan, { how: 'write', onError })))
    else for (const error of refusals.values()) onError(error)
    later?.splice(0, Infinity, ...lacking)
  }
  deliverOrWait(object, { key: '', deliver }, () => true)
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
