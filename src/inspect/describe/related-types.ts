// Finds the types that a GIR file or a diagram has to show.
import { refuseArgument } from '../../base/arguments.js'
import { classOf, GType, type ParamSpec, type SignalSpec } from '../../core.js'
import { isBasic } from './built-in-types.js'
import { shapeOf } from './shape.js'
import { rulesOf, typeOf, type TypeSource } from './type.js'

export function readTypes(where: string, sources: Iterable<TypeSource>): GType[] {
  if (typeof sources !== 'object' || typeof sources?.[Symbol.iterator] !== 'function') {
    refuseArgument(where, 'a list of types', sources)
  }
  return Array.from(sources, (source) => typeOf(where, source))
}

export function ownProperties(type: GType): ParamSpec[] {
  return (classOf(type)?.listProperties() ?? []).filter((spec) => spec.ownerType === type)
}

export function ownSignals(type: GType): SignalSpec[] {
  return (classOf(type)?.listSignals() ?? []).filter((signal) => signal.ownerType === type)
}

/** What a class adds to its parent's interfaces, or what an interface extends and requires. */
export function ownContracts(type: GType): GType[] {
  const { parent } = type
  if (!parent) return []
  if (type.fundamental !== GType.INTERFACE) return type.interfaces().filter((each) => !parent.isA(each))
  return parent === GType.INTERFACE ? type.prerequisites() : [parent, ...type.prerequisites()]
}

/** The names of the rules that a type adds to those of its parent and its interfaces. */
export function ownRules(type: GType): string[] {
  const inherited = [type.parent ?? [], ownContracts(type)].flat().flatMap(rulesOf)
  return rulesOf(type).filter((name) => !inherited.includes(name))
}

/** The type of a value, or of its innermost items. */
export function targetOf(spec: ParamSpec): { type: GType; isMany: boolean } {
  const { element, itemType } = shapeOf(spec)
  if (element) return { type: targetOf(element).type, isMany: true }
  return { type: itemType ?? spec.valueType, isMany: itemType !== undefined }
}

function mentionedBy(spec: ParamSpec): (GType | undefined)[] {
  const { element, itemType, isA } = shapeOf(spec)
  return element ? mentionedBy(element) : [spec.valueType, itemType, isA]
}

/** The types and all that they refer to, however remotely, without the basic ones. */
export function withReferences(types: Iterable<GType>): GType[] {
  // Iterating a Set also visits what is added on the way.
  const found = new Set(types)
  for (const type of found) {
    const signalSpecs = ownSignals(type).flatMap(({ params, returns }) =>
      returns ? [...params, returns] : params,
    )
    const mentioned = [...ownProperties(type), ...signalSpecs].flatMap(mentionedBy)
    for (const other of [type.parent, ...ownContracts(type), ...mentioned]) if (other) found.add(other)
  }
  return [...found].filter((type) => !isBasic(type))
}

/** Returns a function that hands out each name once, numbering the repeats. */
export function uniqueNames(reserved: Iterable<string> = []): (wanted: string) => string {
  const taken = new Set(reserved)
  return (wanted) => {
    let name = wanted
    for (let suffix = 2; taken.has(name); suffix++) name = `${wanted}_${suffix}`
    taken.add(name)
    return name
  }
}
