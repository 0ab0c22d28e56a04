// What sharing needs to know of a class, worked out once.
import { classOf, type ClassOf, type GObject, type GType } from '../core.js'
import { isState } from '../document/fields.js'
import { isFillable, sampleChild } from '../json/mapping/children.js'
import { leafOf, mappingOf, type ClassMapping, type Member } from '../json/mapping/class-mapping.js'
import { ListModel, type ParamSpecList, ListStore } from '../list/index.js'

const isShared = (member: Member): boolean =>
  isState(member.spec) &&
  member.property.isReadable &&
  (member.isLoadable || member.needsTrust) &&
  (member.property.canRestore || member.form === 'list' || member.isOwned)

/** A class, and for a list the class of its items. */
export class Kind {
  readonly type: GType
  readonly itemType: GType | undefined
  readonly mapping: ClassMapping
  readonly members: readonly Member[]
  readonly byName: ReadonlyMap<string, Member>
  /** The members that can hold objects. */
  readonly holders: readonly Member[]
  /** Whether a rule or a setter may refuse values that are each valid. */
  readonly canRefuse: boolean

  constructor(type: GType, itemType: GType | undefined) {
    this.type = type
    this.itemType = itemType
    this.mapping = mappingOf(type)
    this.members = this.mapping.members.filter(isShared)
    this.byName = new Map(this.members.map((member) => [member.name, member]))
    this.holders = this.members.filter(({ field }) => field.holdsObjects)
    this.canRefuse =
      this.mapping.rules.length > 0 || this.members.some(({ property }) => property.hasCustomAccessors)
  }

  get itemClass(): ClassOf<GObject> {
    return classOf(this.itemType!)!
  }

  /** Whether the member's type takes an object of this kind. */
  fits(member: Member): boolean {
    const { form, kind } = leafOf(member)
    return form === 'list'
      ? this.itemType?.$original === declaredType(member).$original
      : this.type.isA(kind.valueType)
  }
}

const kinds = new WeakMap<GType, Map<GType | undefined, Kind>>()

export function kindFor(type: GType, itemType?: GType): Kind {
  if (!kinds.has(type)) kinds.set(type, new Map())
  const byItem = kinds.get(type)!
  if (!byItem.has(itemType)) byItem.set(itemType, new Kind(type, itemType))
  return byItem.get(itemType)!
}

export const kindOf = (object: GObject): Kind =>
  kindFor(object.gtype, object instanceof ListModel ? (object as ListModel).itemClass.gtype : undefined)

/** The type of the objects in a member, or of the rows if it holds lists. */
export function declaredType(member: Member): GType {
  const { form, kind } = leafOf(member)
  return form === 'list' ? (kind as ParamSpecList<GObject>).itemClass.gtype : kind.valueType
}

/** The kind of the list or child that each object has there unless it is given another. */
export function defaultKind(member: Member): Kind | undefined {
  if (member.isReference || member.element || !member.field.holdsObjects) return undefined
  if (!member.spec.options.createDefault)
    return member.form === 'list' ? kindFor(ListStore.gtype, declaredType(member)) : undefined
  const sample = sampleChild(member)
  return isFillable(sample) ? kindOf(sample) : undefined
}
