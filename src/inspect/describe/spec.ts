// One ParamSpec as plain data.
import { isPlainObject } from '../../base/plain.js'
import { show } from '../../base/show.js'
import { GType, type EnumMember, type Enumeration, type ParamSpec } from '../../core.js'
import { asKind } from '../../paramspec/kinds.js'
import type { OnRemove } from '../../paramspec/ref.js'
import { shapeOf, type ValueKindName } from './shape.js'

/** What `JSON.stringify` writes without loss. */
export type PlainData = null | boolean | number | string | PlainData[] | { [name: string]: PlainData }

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
  /** A 64-bit bound is a string of digits, and a date is ISO 8601. An infinite one is absent. */
  min?: number | string
  max?: number | string
  minLength?: number
  maxLength?: number
  pattern?: { source: string; flags: string }
  /** Of an enum or flags, named or listed in place. */
  members?: EnumMember[]
  /** Of an `array` or a `record`. */
  element?: ValueDescription
  /** The name of a list's item type. */
  itemType?: string
  /** The name of the type that a `gtype` value must be. */
  isA?: string
  /** A GVariant type string. */
  variantType?: string
  /** Of a `ref` that declares it. */
  onRemove?: OnRemove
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
  /** Present on the property that tells the objects of its class apart. */
  identifier?: true
  /** Present on a property that has no default. */
  required?: true
  /** Present on a property that is not saved. */
  transient?: true
  /** A string is the advice that comes with the warning. */
  deprecated: boolean | string
  /** Present on a computed property. */
  dependsOn?: string[]
  /** Present for `computed: true`. */
  computed?: boolean
  /** Whether each instance gets a default of its own, from `createDefault`. */
  createsDefault: boolean
  /** The fixed default, where it is plain data. A bigint, an infinity or a date is a string, and a type is its name. */
  default?: PlainData
  /** The fixed default in short, for people, whatever it is. */
  defaultText?: string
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
  if (typeof value === 'bigint' || value instanceof GType) return String(value)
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

/** Only the spec tells a date from a Date that is boxed, which is no plain data. */
function spellDates(spec: ParamSpec, value: unknown): unknown {
  if (value === null || value === undefined) return value
  const { kind, element } = shapeOf(spec)
  if (kind === 'date') return (value as Date).toISOString()
  if (!element) return value
  if (Array.isArray(value)) return value.map((item) => spellDates(element, item))
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, spellDates(element, item)]))
}

export function describeValue(spec: ParamSpec): ValueDescription {
  const { kind, limits, enumeration, element, itemType, isA } = shapeOf(spec)
  return compact<ValueDescription>({
    kind,
    type: spec.valueType.name,
    expectation: spec.expectation,
    nullable: spec.isValid(null),
    nick: spec.options.nick,
    blurb: spec.blurb,
    ...limits,
    members: enumeration && describeMembers(enumeration),
    element: element && describeValue(element),
    itemType: itemType?.name,
    isA: isA?.name,
  })
}

/** Whether reading the default would run `createDefault`, as it does for the items that pad an array. */
export function createsDefault(spec: ParamSpec): boolean {
  if (spec.options.createDefault) return true
  const array = spec.options.default === undefined ? asKind('array', spec) : undefined
  if (!array || array.$addsNull || spec.$isRequired) return false
  return array.minLength > 0 && createsDefault(array.elementSpec)
}

function hasFixedDefault(spec: ParamSpec): boolean {
  return !spec.$isRequired && !spec.$isComputed && !createsDefault(spec)
}

/** A write-only property's own default may be a secret, like its other values. */
export function showsDefault(spec: ParamSpec): boolean {
  return hasFixedDefault(spec) && !(spec.options.writeOnly && spec.options.default !== undefined)
}

export function describeProperty(spec: ParamSpec): PropertyDescription {
  const { readOnly, writeOnly, constructOnly = false, deprecated, dependsOn } = spec.options
  const isShown = showsDefault(spec)
  const value = isShown ? spec.defaultValue : undefined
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
    identifier: spec.$resolved.$isIdentifier || undefined,
    required: spec.$isRequired || undefined,
    transient: spec.$isTransient || undefined,
    computed: spec.$isTracked || undefined,
    deprecated: (typeof deprecated === 'string' && deprecated) || Boolean(deprecated),
    dependsOn: dependsOn && [...dependsOn],
    createsDefault: createsDefault(spec),
    default: plain(spellDates(spec, value)),
    defaultText: isShown ? (value instanceof GType ? value.name : show(value)) : undefined,
  })
}
