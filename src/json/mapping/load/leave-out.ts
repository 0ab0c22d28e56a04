// Which members `onInvalid` may leave out.
import { isPlainObject } from '../../../base/plain.js'
import { ListModel } from '../../../list/index.js'
import type { ClassMapping, Member } from '../class-mapping.js'
import type { Walk } from './walk.js'

/** Whether the JSON spells out objects. Each answers for its own members, and none is dropped for another's fault. */
function spellsObjects(walk: Walk, { form, kind, field, isReference }: Member, json: unknown): boolean {
  if (!field.holdsObjects || isReference) return false
  if (form === 'array') return Array.isArray(json)
  if (form === 'list') return walk.isList(json)
  return isPlainObject(json) || (Array.isArray(json) && kind.valueType.isA(ListModel.gtype))
}

/**
 * Whether the member at the place of the walk is left out. Its problems, those after the first `known`, then go to
 * `onInvalid`. An object cannot do without what tells it from others, nor a new one without what is required.
 */
export function leavesOut(
  walk: Walk,
  mapping: ClassMapping,
  member: Member,
  json: unknown,
  known: number,
  isNew: boolean,
): boolean {
  const { onInvalid, merge } = walk.options
  if (!onInvalid || walk.problemCount === known) return false
  if (member.kind.$isIdentifier || (isNew && member.spec.$isRequired)) return false
  if (typeof merge === 'object' && mapping.findProperty(merge.key) === member) return false
  return !spellsObjects(walk, member, json) && walk.excuse(known)
}
