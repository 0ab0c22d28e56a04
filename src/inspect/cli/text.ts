// The output for people.
import { printableLine } from '../../base/printable.js'
import { show } from '../../base/show.js'
import {
  classOf,
  enumerationOf,
  GType,
  ParamFlags,
  type Enumeration,
  type ParamSpec,
  type SignalSpec,
} from '../../core.js'
import { marksOf, shapeOf } from '../describe/shape.js'
import { createsDefault, showsDefault } from '../describe/spec.js'
import { lineage, rulesOf } from '../describe/type.js'

const join = (lines: string[]): string => `${lines.map(printableLine).join('\n')}\n`
const indent = (lines: string[]): string[] => lines.map((line) => line && `  ${line}`)
const names = (types: GType[]): string[] => types.map((type) => type.name)

function traits(type: GType): string[] {
  if (type.fundamental !== GType.OBJECT) return []
  return type.isAbstract ? ['abstract'] : type.isFinal ? ['final'] : []
}

function treeLines(types: readonly GType[]): string[] {
  const children = new Map<GType | undefined, GType[]>()
  for (const type of [...new Set(types.flatMap(lineage))].sort((a, b) => a.id - b.id)) {
    if (!children.has(type.parent)) children.set(type.parent, [])
    children.get(type.parent)!.push(type)
  }
  const branch = (type: GType, first: string, rest: string): string[] => {
    const added = names(type.interfaces().filter((each) => !type.parent?.isA(each)))
    const notes = [...traits(type), ...(added.length > 0 ? [`implements ${added.join(', ')}`] : [])]
    const below = (children.get(type) ?? []).flatMap((child, index, all) =>
      index === all.length - 1
        ? branch(child, `${rest}└─ `, `${rest}   `)
        : branch(child, `${rest}├─ `, `${rest}│  `),
    )
    return [first + type.name + (notes.length > 0 ? ` (${notes.join('; ')})` : ''), ...below]
  }
  const roots = children.get(undefined) ?? []
  const classesFirst = (root: GType): number => (root === GType.OBJECT ? 0 : root.id)
  return roots.sort((a, b) => classesFirst(a) - classesFirst(b)).flatMap((root) => branch(root, '', ''))
}

/** The types under their ancestors. */
export function typeTree(types: readonly GType[]): string {
  return join(treeLines(types))
}

const typeName = (spec: ParamSpec): string => nonNullName(spec) + (spec.$resolved.$addsNull ? '?' : '')

function nonNullName(spec: ParamSpec): string {
  const { kind, element, itemType } = shapeOf(spec)
  if (kind === 'record') return `${spec.valueType.name}<${typeName(element!)}>`
  if (element) return `${typeName(element)}[]`
  return spec.valueType.name + (itemType ? `<${itemType.name}>` : '')
}

function memberLines({ members }: Enumeration): string[] {
  return members.map(
    ({ name, nick, value }) => `(${show(value)}): ${name}${nick === name ? '' : ` - ${nick}`}`,
  )
}

function defaultText(spec: ParamSpec): string {
  if (spec.$isRequired) return 'none'
  if (spec.options.dependsOn) return `computed from ${spec.options.dependsOn.join(', ')}`
  if (spec.$isTracked) return 'computed'
  // Calling `createDefault` could have side effects.
  if (createsDefault(spec)) return 'made for each instance'
  if (!showsDefault(spec)) return 'not shown'
  const value = spec.defaultValue
  if (value instanceof GType) return value.name
  const member = typeof value === 'number' ? shapeOf(spec).enumeration?.fromValue(value) : undefined
  return member ? `${show(value)} (${member.name})` : show(value)
}

const FLAG_WORDS = [
  [ParamFlags.READABLE, 'readable'],
  [ParamFlags.WRITABLE, 'writable'],
  [ParamFlags.CONSTRUCT_ONLY, 'construct-only'],
  [ParamFlags.LAX_VALIDATION, 'lax'],
  [ParamFlags.DEPRECATED, 'deprecated'],
] as const

function propertyLines(spec: ParamSpec, type: GType): string[] {
  const { enumeration } = shapeOf(spec)
  const { nick, deprecated } = spec.options
  const about = [nick, spec.blurb].filter(Boolean).join(' - ')
  const flags = FLAG_WORDS.filter(([bit]) => spec.flags & bit).map(([, word]) => word)
  const details = [
    `type: ${typeName(spec)}`,
    `flags: ${[...flags, ...marksOf(spec)].join(', ')}`,
    ...(typeof deprecated === 'string' ? [`deprecated: ${deprecated}`] : []),
    ...(enumeration ? ['values:', ...indent(memberLines(enumeration))] : [`values: ${spec.expectation}`]),
    `default: ${defaultText(spec)}`,
    ...(spec.ownerType === type ? [] : [`from: ${spec.ownerType!.name}`]),
  ]
  return [about ? `${spec.name}: ${about}` : spec.name, ...indent(details)]
}

function signalLines(signal: SignalSpec, type: GType): string[] {
  const { name, params, returns, run, detailed, noRecurse, classHandler, ownerType } = signal
  const flags = [`run-${run}`, detailed && 'detailed', noRecurse && 'no-recurse'].filter(Boolean)
  const details = [
    `flags: ${flags.join(', ')}`,
    ...(classHandler ? [`class handler: ${classHandler}()`] : []),
    ...(ownerType === type ? [] : [`from: ${ownerType!.name}`]),
  ]
  return [
    `${name}(${params.map(typeName).join(', ')}): ${returns ? typeName(returns) : 'void'}`,
    ...indent(details),
  ]
}

/** One type in full, in the manner of `gst-inspect`. */
export function typeDetails(type: GType): string {
  const objectClass = classOf(type)
  const enumeration = enumerationOf(type)
  const sections = {
    Interfaces: names(type.interfaces()),
    Requires: names(type.prerequisites()),
    Subtypes: names(type.children()),
    Members: enumeration ? memberLines(enumeration) : [],
    Properties: objectClass?.listProperties().flatMap((spec) => propertyLines(spec, type)) ?? [],
    Rules: rulesOf(type),
    Signals: objectClass?.listSignals().flatMap((signal) => signalLines(signal, type)) ?? [],
  }
  const filled = Object.entries(sections).filter(([, lines]) => lines.length > 0)
  return join([
    ...treeLines([type]),
    ...filled.flatMap(([title, lines]) => ['', `${title}:`, ...indent(lines)]),
  ])
}
