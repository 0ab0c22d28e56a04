// A property's value as JSON: what a save writes, but with a key for each object, and with every number and date exact.
import { fail } from '../base/errors.js'
import { isPlainObject, sameData } from '../base/plain.js'
import { show } from '../base/show.js'
import { leafOf, type Member, type Shape } from '../json/mapping/class-mapping.js'
import { readValue, writeValue } from '../json/mapping/single-values.js'
import { stringifyJson } from '../json/text/stringify.js'
import type { JsonValue } from '../json/value.js'
import { isObjectKey, parseEntry, refuseEntry } from './layout.js'

const SPELLED = new Set<unknown>(['NaN', 'Infinity', '-Infinity', '-0'])

const mapRecord = <A, B>(record: Record<string, A>, map: (item: A) => B): Record<string, B> =>
  Object.fromEntries(Object.entries(record).map(([name, item]) => [name, map(item)]))

export const textOf = (json: JsonValue): string =>
  typeof json === 'string' || typeof json === 'boolean' ? JSON.stringify(json) : stringifyJson(json)

/** Throws for a value that JSON cannot hold. */
export function encode(shape: Shape, value: unknown, keyOf: (object: never) => string): JsonValue {
  const { form, element } = shape
  if (value === null || form === 'string' || form === 'boolean') return value as JsonValue
  if (form === 'object' || form === 'list') return keyOf(value as never)
  if (form === 'number')
    return Object.is(value, -0) ? '-0' : Number.isFinite(value) ? (value as number) : String(value as number)
  if (!element) return writeValue({ ...shape, unit: undefined }, value)
  const each = (item: unknown): JsonValue => encode(element, item, keyOf)
  return Array.isArray(value) ? value.map(each) : mapRecord(value as Record<string, unknown>, each)
}

function read(shape: Shape, json: JsonValue, nodeAt: (key: string) => unknown): unknown {
  const { form, element } = shape
  if (json === null || form === 'string' || form === 'boolean') return json
  if (form === 'object' || form === 'list')
    return isObjectKey(json) ? nodeAt(json) : refuseEntry('the key of an object', json)
  if (form === 'number') return SPELLED.has(json) || typeof json === 'bigint' ? Number(json) : json
  if (!element) return readValue({ ...shape, unit: undefined }, json)
  const each = (item: JsonValue): unknown => read(element, item, nodeAt)
  if (form === 'array') return Array.isArray(json) ? json.map(each) : refuseEntry('an array', json)
  return isPlainObject(json) ? mapRecord(json, each) : refuseEntry('a record', json)
}

/** Throws for a value that the property refuses. One with objects can be judged only once they are made. */
export function decode(member: Member, json: JsonValue, nodeAt: (key: string) => unknown): unknown {
  const value = read(member, json, nodeAt)
  return member.field.holdsObjects && value !== null ? value : member.property.admit(value)
}

/** Also throws for data that would come back as something else, as a small bigint does in place of a number. */
export function encodeExactly(member: Member, value: unknown, keyOf: (object: never) => string): JsonValue {
  const json = encode(member, value, keyOf)
  if (!['data', 'variant'].includes(leafOf(member).form)) return json
  const copy = read(member, parseEntry(textOf(json)), String)
  if (member.spec.equals(copy, value) || sameData(copy, value)) return json
  return fail('unserializable', `JSON would change ${show(value)}`)
}
