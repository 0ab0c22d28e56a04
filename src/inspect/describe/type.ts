// Any type as plain data.
import { refuseArgument } from '../../base/arguments.js'
import { refuseForeign } from '../../base/copies.js'
import { classOf, enumerationOf, GType, type EnumMember, type SignalSpec } from '../../core.js'
import { isBasic } from './built-in-types.js'
import {
  compact,
  describeMembers,
  describeProperty,
  describeValue,
  type PropertyDescription,
  type ValueDescription,
} from './spec.js'

/** A type, or what has one: a class, an interface, an object, or a result of `defineEnum` and its like. */
export type TypeSource = GType | { readonly gtype: GType }

/** A signal. */
export interface SignalDescription {
  /** The canonical name, `items-changed`. */
  name: string
  /** The name in JavaScript, `itemsChanged`. */
  key: string
  /** The name of the type that declared it. */
  owner: string
  params: ValueDescription[]
  returns?: ValueDescription
  run: 'first' | 'last' | 'cleanup'
  detailed: boolean
  noRecurse: boolean
  hasAccumulator: boolean
  /** The name of a method. */
  classHandler?: string
}

/** A type. It refers to other types by name, and a list that does not apply is empty. */
export interface TypeDescription {
  name: string
  /** `fundamental` covers the built-in types other than GObject. */
  kind: 'class' | 'interface' | 'enum' | 'flags' | 'boxed' | 'fundamental'
  parent?: string
  /** From the fundamental type down to this one. */
  ancestry: string[]
  isAbstract: boolean
  isFinal: boolean
  hasStableName: boolean
  /** What a class implements, inherited ones included. */
  interfaces: string[]
  /** What an interface requires. */
  prerequisites: string[]
  /** Of an enum or flags type. */
  members: EnumMember[]
  /** As `listProperties()` gives them: for a class, inherited ones too. */
  properties: PropertyDescription[]
  /** As `listSignals()` gives them. */
  signals: SignalDescription[]
  /** The names of its rules, inherited ones first. Absent if it has none. */
  rules?: string[]
}

export function typeOf(where: string, source: TypeSource): GType {
  refuseForeign(where, source)
  const type: unknown = source instanceof GType ? source : source?.gtype
  refuseForeign(where, type)
  return type instanceof GType ? type : refuseArgument(where, 'a GType or a class', source)
}

export function rulesOf(type: GType): string[] {
  return classOf(type)?.$class.members.rules.map(({ name }) => name) ?? []
}

function kindOf(type: GType): TypeDescription['kind'] {
  if (type.fundamental === GType.OBJECT) return 'class'
  if (type.parent === GType.INTERFACE) return 'interface'
  if (type.parent === GType.ENUM) return 'enum'
  if (type.parent === GType.FLAGS) return 'flags'
  return type.parent === GType.BOXED && !isBasic(type) ? 'boxed' : 'fundamental'
}

function describeSignal(spec: SignalSpec): SignalDescription {
  const { name, key, run, detailed, noRecurse, classHandler } = spec
  return compact<SignalDescription>({
    name,
    key,
    owner: spec.ownerType!.name,
    params: spec.params.map(describeValue),
    returns: spec.returns && describeValue(spec.returns),
    run,
    detailed,
    noRecurse,
    hasAccumulator: spec.accumulator !== undefined,
    classHandler,
  })
}

/** From the fundamental type down to this one. */
export const lineage = (type: GType): GType[] => (type.parent ? [...lineage(type.parent), type] : [type])

/** A type as fresh, plain data that `JSON.stringify` can write. It makes no instance and calls no `createDefault`. */
export function describeType(source: TypeSource): TypeDescription {
  const type = typeOf('describeType()', source)
  const objectClass = type === GType.INTERFACE ? undefined : classOf(type)
  const enumeration = enumerationOf(type)
  const rules = rulesOf(type)
  return compact<TypeDescription>({
    name: type.name,
    kind: kindOf(type),
    parent: type.parent?.name,
    ancestry: lineage(type).map(String),
    isAbstract: type.isAbstract,
    isFinal: type.isFinal,
    hasStableName: type.hasStableName,
    interfaces: type.interfaces().map(String),
    prerequisites: type.prerequisites().map(String),
    members: enumeration ? describeMembers(enumeration) : [],
    properties: objectClass?.listProperties().map(describeProperty) ?? [],
    signals: objectClass?.listSignals().map(describeSignal) ?? [],
    rules: rules.length > 0 ? rules : undefined,
  })
}
