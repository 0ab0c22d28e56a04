import { printableLine } from '../../base/printable.js'
import { enumerationOf, GType, type ParamSpec } from '../../core.js'
import { refIn } from '../../document/fields.js'
import { isBasic } from '../describe/built-in-types.js'
import {
  ownContracts,
  ownProperties,
  ownRules,
  ownSignals,
  readTypes,
  targetOf,
  uniqueNames,
} from '../describe/related-types.js'
import { marksOf, shapeOf } from '../describe/shape.js'
import type { TypeSource } from '../describe/type.js'

/** Mermaid reads punctuation as its own syntax, as Markdown or as HTML, so all of it becomes entities. */
function text(raw: string): string {
  const entity = (char: string): string => `#${char.codePointAt(0)};`
  // Wherever it stands, "direction" before "TB" or "LR" is a statement, even across lines.
  return printableLine(raw).replace(/[^A-Za-z\d]|(?<=directio)n$/gu, entity)
}

const typeText = (spec: ParamSpec): string => nonNullText(spec) + (spec.$resolved.$addsNull ? text('?') : '')

/** UML's notation for a modifier or a constraint. */
const braced = (words: string): string => text(`{${words}}`)

function nonNullText(spec: ParamSpec): string {
  const { kind, element, itemType, enumeration } = shapeOf(spec)
  if (kind === 'record') return `${text(spec.valueType.name)}~${typeText(element!)}~`
  if (element) return `${typeText(element)}[]`
  if (itemType) return `${text(spec.valueType.name)}~${text(itemType.name)}~`
  if (enumeration && isBasic(spec.valueType)) return spec.valueType === GType.FLAGS ? 'flags' : 'enum'
  return text(spec.valueType.name)
}

function stereotype(type: GType): string | undefined {
  if (type.fundamental === GType.INTERFACE) return 'interface'
  if (type.fundamental === GType.ENUM) return 'enumeration'
  if (type.fundamental === GType.FLAGS) return 'flags'
  if (type.fundamental === GType.BOXED) return 'boxed'
  return type.isAbstract ? 'abstract' : type.isFinal ? 'final' : undefined
}

function body(type: GType): string[] {
  const kind = stereotype(type)
  return [
    ...(kind ? [`<<${kind}>>`] : []),
    ...(enumerationOf(type)?.members ?? []).map(({ name }) => text(name) || '#34;#34;'),
    ...ownProperties(type).map((spec) =>
      [`+${text(spec.key)}: ${typeText(spec)}`, ...marksOf(spec).map(braced)].join(' '),
    ),
    ...ownRules(type).map(braced),
    ...ownSignals(type).map(({ key, params, returns }) => {
      return `+${text(key)}(${params.map(typeText).join(', ')})${returns ? ` ${typeText(returns)}` : ''}`
    }),
  ]
}

interface Edge {
  /** The type that the arrow points at. */
  readonly target: GType
  readonly write: (own: string, target: string) => string
}

function edges(type: GType): Edge[] {
  const found: Edge[] = []
  const isClass = type.fundamental === GType.OBJECT
  if (isClass && type.parent)
    found.push({ target: type.parent, write: (own, parent) => `${parent} <|-- ${own}` })
  for (const target of ownContracts(type)) {
    if (isClass) found.push({ target, write: (own, other) => `${other} <|.. ${own}` })
    else if (!isBasic(target)) found.push({ target, write: (own, other) => `${other} <.. ${own} : requires` })
  }
  for (const spec of ownProperties(type)) {
    const { type: target, isMany } = targetOf(spec)
    if (isBasic(target) || spec.redirectTarget) continue
    found.push({
      target,
      write: (own, other) =>
        `${own} ${refIn(spec) ? '..>' : '-->'} ${isMany ? '"*" ' : ''}${other} : ${text(spec.key)}`,
    })
  }
  return found
}

/**
 * Draws types as a Mermaid class diagram, with their ancestors, their interfaces and the types of
 * their properties. Properties are a box's attributes, and signals its operations.
 */
export function toMermaid(types: Iterable<TypeSource>): string {
  const shown = new Set(readTypes('toMermaid()', types))
  // Mermaid refuses a diagram with nothing in it.
  if (shown.size === 0) shown.add(GType.OBJECT)
  const unique = uniqueNames()
  const ids = new Map<GType, string>()
  for (const type of shown) {
    for (const { target } of edges(type)) shown.add(target)
    // Mermaid's keywords start in lower case.
    const isPlain = /^[A-Z][A-Za-z\d]*$/.test(type.name) && text(type.name) === type.name
    ids.set(type, unique(isPlain ? type.name : 'Type'))
  }
  const lines = ['classDiagram']
  for (const [type, id] of ids) {
    const head = `  class ${id}${id === type.name && !id.includes('_') ? '' : `["${text(type.name)}"]`}`
    const members = body(type).map((line) => `    ${line}`)
    lines.push(members.length > 0 ? [`${head} {`, ...members, '  }'].join('\n') : head)
  }
  for (const [type, id] of ids) {
    for (const { target, write } of edges(type)) lines.push(`  ${write(id, ids.get(target)!)}`)
  }
  return `${lines.join('\n')}\n`
}
