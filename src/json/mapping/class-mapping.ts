// What reading and writing need to know of a class, worked out once.
import { dashed } from '../../base/names.js'
import { classOf, GType, type GObject, type ParamSpec } from '../../core.js'
import { Field, isState, refIn } from '../../document/fields.js'
import { identifierOf } from '../../document/identity.js'
import { ListModel, ListStore } from '../../list/index.js'
import { CustomProperty } from '../../object/instance/custom-property.js'
import type { Property } from '../../object/instance/property.js'
import { byKind, type KindTable } from '../../paramspec/kinds.js'
import { noShortcut, type Shortcut } from '../../paramspec/shortcut.js'
import type { Rule } from '../../rules/evaluate.js'
import { Serializable } from './hooks.js'
import { looseName } from './lenient.js'
import {
  byExactName,
  checkJsonOption,
  elementOf,
  jsonOptionOf,
  spellingsOf,
  type Spellings,
  type Unit,
} from './naming.js'
import { ID, ITEMS, REF } from './references.js'

/** How a spec's values look in JSON. */
type Form =
  | 'string'
  | 'boolean'
  | 'number'
  | 'bigint'
  | 'unichar'
  | 'enum'
  | 'flags'
  | 'gtype'
  | 'date'
  | 'array'
  | 'record'
  | 'variant'
  | 'list'
  | 'object'
  | 'boxed'
  | 'data'

/** A spec, with an override resolved to the kind that it stands for. */
export interface Shape {
  readonly form: Form
  readonly kind: ParamSpec
  readonly element: Shape | undefined
  /** Whether it is a `param.ref`, or has those as its innermost elements. */
  readonly isReference: boolean
  /** Set for a date that is stored as a number. */
  readonly unit: Unit
}

export const leafOf = (shape: Shape): Shape => (shape.element ? leafOf(shape.element) : shape)

export interface Member extends Shape, Spellings {
  readonly spec: ParamSpec
  readonly name: string
  readonly key: string
  readonly isReadOnly: boolean
  readonly isConstructOnly: boolean
  /** Whether it holds a child that the parent makes and that no caller can replace. */
  readonly isOwned: boolean
  /** Whether any load reads it. True also for a read-only list or owned child, which can be refilled. */
  readonly isLoadable: boolean
  /** Whether it is read-only state, which only a load with `trusted` stores. */
  readonly needsTrust: boolean
  readonly property: Property
  readonly field: Field
  /** Whether a reader can supply the value when it is left out. */
  readonly hasFixedDefault: boolean
  readonly defaultValue: unknown
  /** Its position among the members of its class. */
  readonly index: number
  /** Passes the JSON values that are valid values of the property as they stand. */
  readonly shortcut: Shortcut
}

export interface IdMember {
  readonly member: Member
  /** The type whose subclasses share the ids. */
  readonly scope: GType
}

export interface ClassMapping {
  readonly identifier: IdMember | undefined
  readonly class: typeof GObject
  readonly readable: readonly Member[]
  readonly members: readonly Member[]
  readonly required: readonly Member[]
  readonly constructOnly: readonly Member[]
  /** The members whose objects must exist before one of this class can be constructed. */
  readonly prerequisites: readonly Member[]
  readonly holdsObjects: boolean
  /** The members through which a constructor can be given a list. */
  readonly listHolders: readonly Member[]
  readonly rules: readonly Rule[]
  readonly hasHooks: boolean
  /** A member with a name that `references` needs for itself. */
  readonly rivalOfReferences: Member | undefined
  /** Finds a member by any spelling of its property's name. */
  findProperty(name: string): Member | undefined
  /** Finds a member by its name in JSON: the exact one if it has that, and otherwise any spelling. */
  find(name: string): Member | undefined
  /** The members that a name may mean when case and separators do not count. */
  findLoosely(name: string): readonly Member[]
}

const forms: KindTable<Form> = {
  boolean: () => 'boolean',
  numeric: ({ min }) => (typeof min === 'bigint' ? 'bigint' : 'number'),
  string: () => 'string',
  unichar: () => 'unichar',
  enum: () => 'enum',
  flags: () => 'flags',
  date: () => 'date',
  day: () => 'string',
  array: () => 'array',
  record: () => 'record',
  schema: () => 'data',
  variant: () => 'variant',
  boxed: boxedOrData,
  object: () => 'object',
  ref: () => 'object',
  list: () => 'list',
  pointer: () => 'data',
  gtype: () => 'gtype',
  param: () => 'data',
  custom: boxedOrData,
}

function boxedOrData({ valueType }: ParamSpec): Form {
  return valueType.parent === GType.BOXED ? 'boxed' : 'data'
}

function shapeOf(spec: ParamSpec, outerUnit?: Unit): Shape {
  const element = elementOf(spec)
  const { unit = outerUnit } = jsonOptionOf(spec)
  return {
    form: byKind(forms, spec),
    kind: spec.$resolved,
    element: element && shapeOf(element, unit),
    unit,
    isReference: refIn(spec) !== undefined,
  }
}

const isItsOwnJson = (form: Form): boolean => form === 'string' || form === 'boolean' || form === 'number'

/** Whether a load with these options reads the member. */
export const isLoaded = (member: Member, { trusted }: { trusted?: boolean }): boolean =>
  member.isLoadable || (member.needsTrust && trusted === true)

/** Whether a load has a way to store the value. It has none for a view, or a getter without a setter. */
function canStore(property: Property): boolean {
  const { valueType } = property.spec
  if (valueType.isA(ListModel.gtype) && !ListStore.gtype.isA(valueType)) return false
  return !(property instanceof CustomProperty) || property.accessors.set !== undefined
}

function memberOf(spec: ParamSpec, index: number, property: Property): Member {
  const { readOnly = false, constructOnly = false, createDefault, dependsOn, writeOnly } = spec.options
  const hasFixedDefault = !createDefault && !spec.$isComputed && !spec.$isRequired
  const defaultValue = hasFixedDefault ? spec.defaultValue : undefined
  checkJsonOption(spec)
  const { form, kind, element, isReference, unit } = shapeOf(spec)
  const { dashedName, camelName, snakeName, hasExactName } = spellingsOf(spec)
  const { name, key } = spec
  const isOwned =
    form === 'object' &&
    !isReference &&
    (readOnly || constructOnly) &&
    !!createDefault &&
    !dependsOn &&
    !writeOnly
  const isLoadable = !spec.$isUnsaved && (!readOnly || isOwned || (form === 'list' && !dependsOn))
  return {
    form,
    kind,
    element,
    isReference,
    unit,
    dashedName,
    camelName,
    snakeName,
    hasExactName,
    spec,
    name,
    key,
    isReadOnly: readOnly,
    isConstructOnly: constructOnly,
    isOwned,
    isLoadable,
    needsTrust: !isLoadable && isState(spec) && canStore(property),
    property,
    field: new Field(property),
    hasFixedDefault,
    defaultValue,
    index,
    shortcut: isLoadable && isItsOwnJson(form) ? spec.$shortcut : noShortcut,
  }
}

const bySpelling = (members: readonly Member[]): Map<string, Member> =>
  new Map(members.flatMap((member) => [member.name, member.key].map((name) => [name, member] as const)))

const mappings = new Map<GType, ClassMapping>()

const latest: { type?: GType; mapping?: ClassMapping } = {}

export function mappingOf(type: GType): ClassMapping {
  // The rows of a list ask in a run, and comparing two types is quicker than the table.
  if (type === latest.type) return latest.mapping!
  if (!mappings.has(type)) mappings.set(type, describe(type))
  latest.type = type
  return (latest.mapping = mappings.get(type)!)
}

/** False for an interface. */
export const isMapped = (type: GType): boolean => type === latest.type || classOf(type) !== undefined

function describe(type: GType): ClassMapping {
  const objectClass = classOf(type)!
  const members = objectClass
    .listProperties()
    .map((spec, index) => memberOf(spec, index, objectClass.$property(spec.key)))
  const byName = bySpelling(members)
  const exact = byExactName(type.name, members)
  const inexact = bySpelling(members.filter(({ hasExactName }) => !hasExactName))
  const inSnakeCase = [...inexact.values()].map((member) => [member.snakeName, member] as const)
  const byJsonName = new Map([...inSnakeCase, ...inexact, ...exact])
  const byLooseName = new Map<string, Member[]>()
  for (const member of members) {
    const name = looseName(member.dashedName)
    byLooseName.set(name, [...(byLooseName.get(name) ?? []), member])
  }
  const id = identifierOf(objectClass.$class)
  return {
    identifier: id && { member: byName.get(id.property.spec.key)!, scope: id.scope },
    class: objectClass,
    members,
    readable: members.filter(({ spec }) => !spec.options.writeOnly && !spec.$isUnsaved),
    required: members.filter(({ spec }) => spec.$isRequired),
    constructOnly: members.filter(({ isConstructOnly }) => isConstructOnly),
    prerequisites: members.filter(
      ({ spec, field, isReadOnly }) =>
        field.holdsObjects && !isReadOnly && !spec.$isUnsaved && field.isNeededToConstruct,
    ),
    holdsObjects: members.some(({ field }) => field.holdsObjects),
    listHolders: members.filter(
      ({ form, isReadOnly, isReference }) =>
        !isReadOnly && !isReference && (form === 'list' || form === 'object'),
    ),
    rules: objectClass.$class.members.rules,
    hasHooks: type.isA(Serializable.gtype),
    rivalOfReferences: exact.get(ID) ?? exact.get(REF) ?? exact.get(ITEMS),
    findProperty: (name) => byName.get(name) ?? byName.get(dashed(name)),
    find: (name) => byJsonName.get(name) ?? inexact.get(dashed(name)),
    findLoosely: (name) => byLooseName.get(looseName(name)) ?? [],
  }
}
