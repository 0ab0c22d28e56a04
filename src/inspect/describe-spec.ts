// One ParamSpec as plain data.
import { isPlainObject } from '../base/plain.js'
import { show } from '../base/show.js'
import * as core from '../core.js'
import type { EnumMember, Enumeration, ParamSpec } from '../core.js'
import { ParamSpecList } from '../list/index.js'

/** What `JSON.stringify` writes without loss. */
export type PlainData = null | boolean | number | string | PlainData[] | { [name: string]: PlainData }

// A subclass comes before its parent.
const KINDS = [
  ['boolean', core.ParamSpecBoolean],
  ['char', core.ParamSpecChar],
  ['uchar', core.ParamSpecUChar],
  ['int', core.ParamSpecInt],
  ['uint', core.ParamSpecUInt],
  ['long', core.ParamSpecLong],
  ['ulong', core.ParamSpecULong],
  ['int64', core.ParamSpecInt64],
  ['uint64', core.ParamSpecUInt64],
  ['float', core.ParamSpecFloat],
  ['double', core.ParamSpecDouble],
  ['string', core.ParamSpecString],
  ['unichar', core.ParamSpecUnichar],
  ['enum', core.ParamSpecEnum],
  ['flags', core.ParamSpecFlags],
  ['list', ParamSpecList],
  ['object', core.ParamSpecObject],
  ['boxed', core.ParamSpecBoxed],
  ['pointer', core.ParamSpecPointer],
  ['array', core.ParamSpecValueArray],
  ['gtype', core.ParamSpecGType],
  ['param', core.ParamSpecParam],
  ['variant', core.ParamSpecVariant],
] as const

/** The `param` factory that made a spec; `list` for `ListStore.param`, and `custom` for a kind of your own. */
export type ValueKindName = (typeof KINDS)[number][0] | 'custom'

/** The values that a spec allows. A member that does not apply is absent. */
export interface ValueDescription {
  /** For an override, the kind that it stands for. */
  kind: ValueKindName
  /** The name of the values' type. */
  type: string
  /** The valid values in words. */
  expectation: string
  nullable: boolean
  nick?: string
  blurb?: string
  /** A 64-bit bound is a string of digits. An infinite one is absent. */
  min?: number | string
  max?: number | string
  minLength?: number
  maxLength?: number
  pattern?: { source: string; flags: string }
  /** Of an enum or flags, named or listed in place. */
  members?: EnumMember[]
  /** Of an `array`. */
  element?: ValueDescription
  /** The name of a list's item type. */
  itemType?: string
  /** The name of the type that a `gtype` value must be. */
  isA?: string
  /** A GVariant type string. */
  variantType?: string
}

/** A property. */
export interface PropertyDescription extends ValueDescription {
  /** The canonical name, `serial-number`. */
  name: string
  /** The name in JavaScript, `serialNumber`. */
  key: string
  nick: string
  /** The name of the type that declared it, or overrode it last. */
  owner: string
  /** For an override, the name of the type that declared it first. */
  overrides?: string
  /** A mask of `ParamFlags`. */
  flags: number
  readable: boolean
  writable: boolean
  constructOnly: boolean
  /** A string is the advice that comes with the warning. */
  deprecated: boolean | string
  /** Present on a computed property. */
  dependsOn?: string[]
  /** Whether each instance gets a default of its own, from `createDefault`. */
  createsDefault: boolean
  /** The fixed default, where it is plain data. A bigint or an infinity is a string, and a type is its name. */
  default?: PlainData
  /** The fixed default in short, for people, whatever it is. */
  defaultText?: string
}

export function kindNameOf(kind: ParamSpec): ValueKindName {
  return KINDS.find(([, Kind]) => kind instanceof Kind)?.[0] ?? 'custom'
}

export function describeMembers({ members }: Enumeration): EnumMember[] {
  return members.map(({ name, nick, value }) => ({ name, nick, value }))
}

/** Drops the undefined members, so that the data equals what comes back from its JSON. */
export function compact<T extends object>(record: { [K in keyof T]: T[K] | undefined }): T {
  return Object.fromEntries(Object.entries(record).filter(([, value]) => value !== undefined)) as T
}

/** Undefined for what is not plain data, a cycle included. */
function plain(value: unknown, ancestors: readonly unknown[] = []): PlainData | undefined {
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value
  if (typeof value === 'number') return Number.isFinite(value) ? value + 0 : String(value)
  if (typeof value === 'bigint' || value instanceof core.GType) return String(value)
  if (ancestors.includes(value) || !(Array.isArray(value) || isPlainObject(value))) return undefined
  const inside = [...ancestors, value]
  const items = (Array.isArray(value) ? [...(value as unknown[])] : Object.values(value)).map((item) =>
    plain(item, inside),
  )
  if (!items.every((item) => item !== undefined)) return undefined
  return Array.isArray(value)
    ? items
    : Object.fromEntries(Object.keys(value).map((key, i) => [key, items[i]!]))
}

function bound(value: number | bigint): number | string | undefined {
  if (typeof value === 'bigint') return String(value)
  return Number.isFinite(value) ? value + 0 : undefined
}

function lengths(kind: { minLength: number; maxLength: number }): object {
  return { minLength: kind.minLength || undefined, maxLength: bound(kind.maxLength) }
}

function particulars(kind: ParamSpec): object {
  if (kind instanceof core.ParamSpecNumeric) {
    const { min, max } = kind as core.ParamSpecNumeric
    return { min: bound(min), max: bound(max) }
  }
  if (kind instanceof core.ParamSpecString) {
    const { pattern } = kind
    return { ...lengths(kind), pattern: pattern && { source: pattern.source, flags: pattern.flags } }
  }
  if (kind instanceof core.ParamSpecEnum || kind instanceof core.ParamSpecFlags)
    return { members: describeMembers(kind.enumeration as Enumeration) }
  if (kind instanceof core.ParamSpecValueArray)
    return { ...lengths(kind), element: describeValue(kind.elementSpec) }
  if (kind instanceof ParamSpecList) return { itemType: kind.itemClass.gtype.name }
  if (kind instanceof core.ParamSpecGType) return { isA: kind.isAType?.name }
  return kind instanceof core.ParamSpecVariant ? { variantType: kind.variantType.text } : {}
}

export function describeValue(spec: ParamSpec): ValueDescription {
  const kind = spec.redirectTarget ?? spec
  return compact<ValueDescription>({
    kind: kindNameOf(kind),
    type: kind.valueType.name,
    expectation: kind.expectation,
    nullable: kind.isValid(null),
    nick: spec.options.nick,
    blurb: spec.blurb,
    ...particulars(kind),
  })
}

/** Whether reading the default would run `createDefault`, as it does for the items that pad an array. */
export function createsDefault(spec: ParamSpec): boolean {
  if (spec.options.createDefault) return true
  const kind = spec.redirectTarget ?? spec
  const isPadded = spec.options.default === undefined && kind instanceof core.ParamSpecValueArray
  return isPadded && kind.minLength > 0 && createsDefault(kind.elementSpec)
}

export function describeProperty(spec: ParamSpec): PropertyDescription {
  const { readOnly, writeOnly, constructOnly = false, deprecated, dependsOn } = spec.options
  const isCreated = createsDefault(spec)
  const isFixed = !isCreated && !dependsOn
  const value = isFixed ? spec.defaultValue : undefined
  return compact<PropertyDescription>({
    name: spec.name,
    key: spec.key,
    ...describeValue(spec),
    nick: spec.nick,
    owner: spec.ownerType!.name,
    overrides: spec.redirectTarget?.ownerType?.name,
    flags: spec.flags,
    readable: !writeOnly,
    writable: !readOnly,
    constructOnly,
    deprecated: (typeof deprecated === 'string' && deprecated) || Boolean(deprecated),
    dependsOn: dependsOn && [...dependsOn],
    createsDefault: isCreated,
    default: plain(value),
    defaultText: isFixed ? (value instanceof core.GType ? value.name : show(value)) : undefined,
  })
}
