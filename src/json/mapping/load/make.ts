// Makes one object of a load, and turns what goes wrong into problems.
import { GObjectError } from '../../../base/errors.js'
import { GObject, RuleError } from '../../../core.js'
import { construct } from '../../../document/construct.js'
import { ListStore } from '../../../list/index.js'
import type { Property } from '../../../object/instance/property.js'
import { evaluateRules, NOT_YET } from '../../../rules/evaluate.js'
import type { Assignment } from '../../../transaction/change.js'
import { messageOf } from '../../error.js'
import { mappingOf, type ClassMapping, type Member } from '../class-mapping.js'
import { reconcileRows } from './rows.js'
import { FAILED, type Values, type Walk } from './walk.js'

/** @param later Takes the values that the class's setters do not accept yet, if more of its state is to follow. */
export function make(
  walk: Walk,
  mapping: ClassMapping,
  values: Values,
  later?: Assignment[],
): GObject | typeof FAILED {
  try {
    const lists = mapping.listHolders.length > 0 ? listsIn(mapping, values) : undefined
    const object = construct(mapping.class, values, later)
    // What a constructor adds to a list was saved with it, and would be there once more after each load.
    if (lists) for (const [store, rows] of lists) reconcileRows(store, rows)
    if (!walk.scope.isReadOnly || !isPositional(mapping, object, values)) return object
    return walk.obstacle(`The constructor of ${object.gtype.name} takes no object of properties`)
  } catch (error) {
    if (!(error instanceof RuleError)) return refuseConstructor(walk, error)
    walk.caught(error)
    for (const other of ruleErrorsFor(mapping, values))
      if (other instanceof RuleError && other.rule !== error.rule) walk.caught(other)
    return FAILED
  }
}

/** For an object that its constructor refused. A rule that reads a getter cannot be judged without the object. */
function ruleErrorsFor(mapping: ClassMapping, values: Values): unknown[] {
  const read = ({ key, spec, hasCustomAccessors }: Property): unknown => {
    if (Object.hasOwn(values, key)) return values[key]
    if (hasCustomAccessors) throw NOT_YET
    return spec.defaultValue
  }
  return evaluateRules(mapping.class.$class, read, ({ key }) => values[key]).flatMap(({ errors }) => errors)
}

/** The values were valid, so the constructor does not take them in this form. */
function refuseConstructor(walk: Walk, error: unknown): typeof FAILED {
  if (!(error instanceof GObjectError)) return walk.obstacle(messageOf(error), 'invalid-value', error)
  return error.code === 'json-limit' ? walk.caught(error) : walk.obstacle(error.message, error.code, error)
}

/** The lists that a constructor is given, also inside a child, with their rows. */
function listsIn({ listHolders }: ClassMapping, values: Values): [ListStore, GObject[]][] {
  const lists: [ListStore, GObject[]][] = []
  for (const { key } of listHolders) {
    const value = values[key]
    if (!(value instanceof GObject)) continue
    const inner = mappingOf(value.gtype).readable.filter(
      ({ form, isLoadable }) => form === 'list' && isLoadable,
    )
    for (const each of [value, ...inner.map(({ property }) => property.peek(value))])
      if (each instanceof ListStore) lists.push([each as ListStore, (each as ListStore).toArray()])
  }
  return lists
}

/** Whether a constructor that declares parameters has dropped or garbled the values without throwing. */
function isPositional(mapping: ClassMapping, object: GObject, values: Values): boolean {
  if (mapping.class.length === 0) return false
  const given = mapping.readable.filter(({ key }) => Object.hasOwn(values, key))
  const isLost = ({ key, spec, property }: Member): boolean => {
    const held = property.peek(object)
    if (spec.equals(held, values[key])) return false
    // If the value differs in any other way, the constructor changed it on purpose.
    return (
      spec.isDefault(held) ||
      Number.isNaN(held) ||
      (typeof held === 'string' && held.includes('[object Object]'))
    )
  }
  return given.length > 0 && given.every(isLost)
}
