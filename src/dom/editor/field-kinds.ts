import type { ParamSpec } from '../../core.js'
import { refIn } from '../../document/fields.js'
import { codecOf } from '../../forms/text/codec.js'
import { asKind, byKind, type KindTable } from '../../paramspec/kinds.js'

/** The sort of field that a property gets, which is also its `data-kind`. */
export type FieldKind =
  | 'boolean'
  | 'enum'
  | 'flags'
  | 'number'
  | 'bigint'
  | 'string'
  | 'date'
  | 'day'
  | 'reference'
  | 'schema'
  | 'array'
  | 'record'
  | 'object'
  | 'other'

/** Whether one control can hold a value. */
const isPlain = (spec: ParamSpec): boolean => codecOf(spec) !== undefined

export const itemSpecOf = (spec: ParamSpec): ParamSpec | undefined =>
  (asKind('array', spec) ?? asKind('record', spec))?.elementSpec

const FIELD_KINDS: KindTable<FieldKind> = {
  boolean: () => 'boolean',
  numeric: ({ min }) => (typeof min === 'bigint' ? 'bigint' : 'number'),
  string: () => 'string',
  unichar: () => 'string',
  enum: () => 'enum',
  flags: () => 'flags',
  object: () => 'object',
  ref: () => 'reference',
  list: () => 'object',
  date: () => 'date',
  day: () => 'day',
  record: ({ elementSpec }) => (isPlain(elementSpec) ? 'record' : 'other'),
  schema: () => 'schema',
  array: ({ elementSpec }) => (isPlain(elementSpec) ? 'array' : 'other'),
  variant: () => 'other',
  boxed: () => 'other',
  pointer: () => 'other',
  gtype: () => 'other',
  param: () => 'other',
  custom: () => 'other',
}

export function fieldKindOf(spec: ParamSpec): FieldKind {
  if (refIn(spec)) return 'reference'
  const kind = byKind(FIELD_KINDS, spec)
  // What cannot be read has no fields or rows to show.
  return ['object', 'array', 'record'].includes(kind) && spec.options.writeOnly ? 'other' : kind
}
