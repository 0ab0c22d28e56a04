// Constructs an object whose setters may refuse one value until another is in place.
import { isMissingField } from '../base/errors.js'
import type { GObject } from '../core.js'
import type { ObjectClass } from '../object/class/class-info.js'
import { takeover, type GivenValues } from '../object/instance/construct.js'
import { duringConstruction } from '../object/instance/custom-property.js'
import { deliverOrWait, finishConstruction } from '../object/instance/late-values.js'
import type { Property } from '../object/instance/property.js'
import { applyPlan } from '../transaction/apply.js'
import type { Assignment } from '../transaction/change.js'

interface Request {
  readonly later: Assignment[] | undefined
  hasReturned: boolean
}

/**
 * `new`, for a state that is to be reached. The class's own setters get the values in whatever order they accept.
 * @param later Takes the values that they refuse or adjust in every order, for a caller who has more state to give.
 */
export function constructInAnyOrder(objectClass: ObjectClass, props: object, later?: Assignment[]): GObject {
  const info = objectClass.$class
  if (info.class === objectClass && !info.keepsValues) return finishConstruction(new objectClass(props))
  const outer = takeover.next
  const request: Request = { later, hasReturned: false }
  takeover.next = {
    class: objectClass,
    runSetters: (object, values) => initializeInAnyOrder(object, values, request),
  }
  try {
    const object = new objectClass(props)
    request.hasReturned = true
    return finishConstruction(object)
  } finally {
    takeover.next = outer
  }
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
