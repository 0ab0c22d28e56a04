// The words that an editor shows for properties and their values.
import { GObject, GType, ParamSpec, ParamSpecEnum, ParamSpecFlags, ParamSpecValueArray } from '../core.js'
import { ParamSpecFloat, ParamSpecUnichar } from '../core.js'
import { codecOf, kindOf } from './codec.js'

const MOST_ITEMS = 20
const DEEPEST = 3

/** The nick, or else `serial-number` as `Serial number`. */
export function labelOf(spec: ParamSpec): string {
  return spec.options.nick ?? spec.name.charAt(0).toUpperCase() + spec.name.slice(1).replaceAll('-', ' ')
}

/** A value in words, for a property that has no control. */
export function describeValue(value: unknown, spec?: ParamSpec, depth = 0): string {
  const base = spec && kindOf(spec)
  if (value === null || value === undefined) return 'None'
  if (base instanceof ParamSpecUnichar && value === '\0') return 'None'
  if (base instanceof ParamSpecEnum) {
    return base.enumeration.fromValue(value as string)?.nick ?? describeValue(value)
  }
  if (base instanceof ParamSpecFlags) {
    return listed(base.enumeration.split(value as number), (member) => member.nick)
  }
  if (base instanceof ParamSpecFloat) return codecOf(base)!.format(value)
  if (typeof value === 'boolean') return value ? 'Yes' : 'No'
  if (typeof value === 'function') return value.name ? `Function ${value.name}` : 'Function'
  if (typeof value !== 'object') return (value as string | number | bigint | symbol).toString()
  if (value instanceof GObject) return value.gtype.name
  if (value instanceof GType) return value.name
  if (value instanceof ParamSpec) return value.name || value.valueType.name
  return describeData(value, base instanceof ParamSpecValueArray ? base.elementSpec : undefined, depth)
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
  const text = listed(entries, ([key, item]) => `${inner(key)}: ${inner(item)}`)
  return depth ? `{${text}}` : text
}

function listed<T>(items: readonly T[], describe: (item: T) => string): string {
  const rest = items.length > MOST_ITEMS ? ` and ${items.length - MOST_ITEMS} more` : ''
  return items.length ? items.slice(0, MOST_ITEMS).map(describe).join(', ') + rest : 'None'
}
