// Variants by JSON-GLib's rules. They differ from plain data in two ways: a lone dictionary entry is an object
// with one member, and the type says which integers are 64-bit.
import { isPlainObject } from '../../base/plain.js'
import type { VariantType } from '../../core.js'
import { unquoteBoolean, unquoteNumber } from './lenient.js'

type Convert = (type: VariantType, value: unknown) => unknown

/** Applies `convert` to the children of a container. A value that does not fit the type is left for validation. */
function mapChildren(type: VariantType, value: unknown, convert: Convert): unknown {
  const { code, children } = type
  const item = children[0]!
  if (code === 'm') return value === null ? null : convert(item, value)
  if (code === 'a' && item.code === '{') {
    if (!isPlainObject(value)) return value
    return Object.fromEntries(
      Object.entries(value).map(([key, each]) => [key, convert(item.children[1]!, each)]),
    )
  }
  if (!Array.isArray(value)) return value
  if (code === 'a') return value.map((each) => convert(item, each))
  const fits = code === '(' && value.length === children.length
  return fits ? children.map((child, index) => convert(child, value[index])) : value
}

export const variantToData: Convert = (type, value) => {
  if (type.code !== '{') return mapChildren(type, value, variantToData)
  const [key, item] = value as [unknown, unknown]
  return { [String(key)]: variantToData(type.children[1]!, item) }
}

/** Takes the quotes off wherever the type asks for a number or a boolean. */
export const unquoteVariant: Convert = (type, json) => {
  if (type.code === 'b') return unquoteBoolean(json)
  if ('ynqiuxthd'.includes(type.code)) return unquoteNumber(json)
  if (type.code !== '{' || !isPlainObject(json)) return mapChildren(type, json, unquoteVariant)
  return Object.fromEntries(
    Object.entries(json).map(([key, item]) => [key, unquoteVariant(type.children[1]!, item)]),
  )
}

function readKey(code: string, key: string): unknown {
  if ('sog?'.includes(code)) return key
  if (code === 'b') return key === 'true' || (key === 'false' ? false : key)
  if ('xt'.includes(code)) return /^-?\d{1,20}$/.test(key) ? BigInt(key) : key
  return key.trim() === '' || (Number.isNaN(Number(key)) && key !== 'NaN') ? key : Number(key)
}

export const variantFromData: Convert = (type, json) => {
  if (type.code === 'x' || type.code === 't')
    return Number.isSafeInteger(json) ? BigInt(json as number) : json
  if (type.code === 'd') return typeof json === 'bigint' ? Number(json) : json
  if (type.text.startsWith('a{d') && isPlainObject(json)) {
    // JSON-GLib pads these keys with zeros.
    const entries = Object.entries(json).map(([key, item]) => [String(readKey('d', key)), item] as const)
    const respelled = Object.fromEntries(entries)
    const isAmbiguous = Object.keys(respelled).length < entries.length
    return mapChildren(type, isAmbiguous ? json : respelled, variantFromData)
  }
  if (type.code !== '{') return mapChildren(type, json, variantFromData)
  const [entry, ...others] = isPlainObject(json) ? Object.entries(json) : []
  if (!entry || others.length > 0) return undefined
  return [readKey(type.children[0]!.code, entry[0]), variantFromData(type.children[1]!, entry[1])]
}
