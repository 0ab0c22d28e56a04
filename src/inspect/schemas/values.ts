// The schema of a value, by its kind.
import type { GType, ParamSpec, ParamSpecObject, ParamSpecValueArray } from '../../core.js'
import { writeDate } from '../../json/mapping/dates.js'
import { jsonOptionOf, type Unit } from '../../json/mapping/naming.js'
import { ListModel, ListStore } from '../../list/index.js'
import { asKind, byKind, type KindTable } from '../../paramspec/kinds.js'
import { compact, showsDefault, type PlainData } from '../describe/spec.js'
import { offeredSchema } from './foreign.js'
import {
  anyOf,
  enumSchema,
  finite,
  flagsSchema,
  numberSchema,
  orNull,
  stringSchema,
  unicharSchema,
  variantSchema,
  type Dialect,
  type JsonSchema,
} from './leaves.js'

/** What a value's schema needs of the whole that it stands in. */
export interface Surroundings {
  readonly dialect: Dialect
  /** The schema of an object where this class is declared. */
  instance(declared: GType): JsonSchema
  /** The schema of a reference to an object of this class. */
  reference(declared: GType): JsonSchema
  /** The schema of a list of such items. */
  list(items: JsonSchema): JsonSchema
  /** What stands for a schema that another library wrote. */
  embed(foreign: JsonSchema): JsonSchema
}

/** The labels come first, and win over those that a validator's own schema has. */
export function labelled({ options }: ParamSpec, schema: JsonSchema): JsonSchema {
  const labels = compact<JsonSchema>({ title: options.nick, description: options.blurb })
  return { ...labels, ...schema, ...labels }
}

function elementSchema(spec: ParamSpec, around: Surroundings, unit: Unit): JsonSchema {
  return labelled(spec, valueSchema(spec, around, unit))
}

function arraySchema(
  { elementSpec, minLength, maxLength, options }: ParamSpecValueArray,
  around: Surroundings,
  unit: Unit,
): JsonSchema {
  return compact<JsonSchema>({
    type: 'array',
    items: elementSchema(elementSpec, around, unit),
    ...(!options.lax && { minItems: minLength || undefined, maxItems: finite(maxLength) }),
  })
}

function objectSchema({ valueType }: ParamSpecObject, around: Surroundings): JsonSchema {
  // Only the value, which `createDefault` may have to make, knows the class of such a list's items.
  const list = around.list({ type: 'object' })
  if (valueType === ListStore.gtype) return list
  return valueType.isA(ListModel.gtype)
    ? anyOf([list, around.instance(valueType)])
    : around.instance(valueType)
}

const LAST_DATE = new Date(8.64e15)

/** Undefined where users' code decides. */
const NON_NULL: KindTable<JsonSchema | undefined, [Surroundings, Unit]> = {
  boolean: () => ({ type: 'boolean' }),
  numeric: numberSchema,
  string: stringSchema,
  unichar: unicharSchema,
  enum: ({ enumeration }) => enumSchema(enumeration),
  flags: ({ enumeration, options }) => flagsSchema(enumeration, options.lax),
  array: arraySchema,
  variant({ variantType, nullable }, { dialect }) {
    const schema = variantSchema(variantType, dialect)
    return !nullable && 'mv*'.includes(variantType.code) ? { ...schema, not: { type: 'null' } } : schema
  },
  date(_spec, _around, unit) {
    const text = { type: 'string', format: 'date-time' }
    const most = writeDate(LAST_DATE, unit)
    return typeof most === 'number' ? anyOf([{ type: 'number', minimum: -most, maximum: most }, text]) : text
  },
  day: () => ({ type: 'string', format: 'date' }),
  record: ({ elementSpec }, around, unit) => ({
    type: 'object',
    additionalProperties: elementSchema(elementSpec, around, unit),
  }),
  schema({ schema }, around) {
    const offered = offeredSchema(schema, around.dialect)
    return offered && around.embed(offered)
  },
  boxed: () => undefined,
  object: objectSchema,
  ref: ({ valueType }, around) => around.reference(valueType),
  list: ({ itemClass }, around) => around.list(around.instance(itemClass.gtype)),
  pointer: () => undefined,
  gtype: () => ({ type: 'string' }),
  param: () => anyOf([]),
  custom: () => undefined,
}

export function valueSchema(spec: ParamSpec, around: Surroundings, outerUnit?: Unit): JsonSchema {
  const schema = byKind(NON_NULL, spec, around, jsonOptionOf(spec).unit ?? outerUnit)
  const isNullable = spec.isValid(null)
  if (!schema) return isNullable ? {} : { not: { type: 'null' } }
  return isNullable ? orNull(schema) : schema
}

/** The JSON of a fixed default that is a single value. */
export function defaultOf(spec: ParamSpec): PlainData | undefined {
  if (!showsDefault(spec)) return undefined
  const value = spec.defaultValue
  if (asKind('unichar', spec)) return (value as string).codePointAt(0)
  if (asKind('gtype', spec)) return (value as GType).name
  if (asKind('date', spec) && value) return writeDate(value as Date, jsonOptionOf(spec).unit)
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : undefined
  if (typeof value === 'number') return finite(value)
  return value === null || typeof value === 'string' || typeof value === 'boolean' ? value : undefined
}
