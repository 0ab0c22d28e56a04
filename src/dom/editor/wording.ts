// The words that an editor shows for properties and their values.
import { GObject, GType, ParamSpec } from '../../core.js'
import { codecOf } from '../../forms/text/codec.js'
import { asKind } from '../../paramspec/kinds.js'
import { shownIdentifierOf } from '../../paramspec/ref.js'
import { itemSpecOf } from './field-kinds.js'

const MOST_ITEMS = 20
const DEEPEST = 3

/** The nick, or else `serial-number` as `Serial number`. */
export function labelOf(spec: ParamSpec): string {
  return spec.options.nick ?? spec.name.charAt(0).toUpperCase() + spec.name.slice(1).replaceAll('-', ' ')
}

/** A value in words, for a property that has no control. */
export function describeValue(value: unknown, spec?: ParamSpec, depth = 0): string {
  if (value === null || value === undefined) return 'None'
  const words = spec && wordsOfKind(value, spec)
  if (words !== undefined) return words
  if (typeof value === 'boolean') return value ? 'Yes' : 'No'
  if (typeof value === 'function') return value.name ? `Function ${value.name}` : 'Function'
  if (typeof value !== 'object') return (value as string | number | bigint | symbol).toString()
  if (value instanceof GObject) return value.gtype.name
  if (value instanceof GType) return value.name
  if (value instanceof ParamSpec) return value.name || value.valueType.name
  return describeData(value, spec && itemSpecOf(spec), depth)
}

/** `User u1`, or the type alone for an object without an id. */
function nameOf(target: GObject): string {
  const spec = shownIdentifierOf(target)
  const id = spec && (Reflect.get(target, spec.key) as string | number | bigint | null)
  return `${target.gtype.name} ${id ?? ''}`.trimEnd()
}

/** The objects that the words for a reference, or for an array or a record of them, can name. */
export function shownTargets(value: unknown): GObject[] {
  if (value instanceof GObject) return [value]
  return Object.values(value ?? {})
    .slice(0, MOST_ITEMS)
    .flatMap(shownTargets)
}

/** The words for a value that reads differently once its kind is known. */
function wordsOfKind(value: unknown, spec: ParamSpec): string | undefined {
  if (spec.$kind === 'ref') return nameOf(value as GObject)
  if (asKind('unichar', spec) && value === '\0') return 'None'
  if (asKind('numeric', spec)?.valueType === GType.FLOAT) return codecOf(spec)!.format(value)
  if (asKind('date', spec)) return (value as Date).toLocaleString()
  const flags = asKind('flags', spec)?.enumeration
  if (flags) return listed(flags.split(value as number), (member) => member.nick)
  return asKind('enum', spec)?.enumeration.fromValue(value as string)?.nick
}

function describeData(value: object, itemSpec: ParamSpec | undefined, depth: number): string {
  // The depth limit also ends data that contains itself.
  if (depth >= DEEPEST) return '…'
  const inner = (item: unknown): string => describeValue(item, itemSpec, depth + 1)
  if (Array.isArray(value) || value instanceof Set) {
    const text = listed([...(value as Iterable<unknown>)], inner)
    return depth ? `[${text}]` : text
  }
  if (typeof value.toString === 'function' && value.toString !== Object.prototype.toString) {
    return (value as { toString(): string }).toString()
  }
  const entries: [unknown, unknown][] = value instanceof Map ? [...value] : Object.entries(value)
  const text = listed(entries, ([key, item]) => `${describeValue(key, undefined, depth + 1)}: ${inner(item)}`)
  return depth ? `{${text}}` : text
}

function listed<T>(items: readonly T[], describe: (item: T) => string): string {
  const rest = items.length > MOST_ITEMS ? ` and ${items.length - MOST_ITEMS} more` : ''
  return items.length ? items.slice(0, MOST_ITEMS).map(describe).join(', ') + rest : 'None'
}
