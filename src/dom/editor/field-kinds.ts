import type { ParamSpec } from '../../core.js'
import { byKind, type KindTable } from '../../paramspec/kinds.js'

/** The sort of field that a property gets, which is also its `data-kind`. */
export type FieldKind = 'boolean' | 'enum' | 'flags' | 'number' | 'bigint' | 'string' | 'object' | 'other'

const FIELD_KINDS: KindTable<FieldKind> = {
  boolean: () => 'boolean',
  numeric: ({ min }) => (typeof min === 'bigint' ? 'bigint' : 'number'),
  string: () => 'string',
  unichar: () => 'string',
  enum: () => 'enum',
  flags: () => 'flags',
  object: () => 'object',
  list: () => 'object',
  date: () => 'other',
  record: () => 'other',
  schema: () => 'other',
  array: () => 'other',
  variant: () => 'other',
  boxed: () => 'other',
  pointer: () => 'other',
  gtype: () => 'other',
  param: () => 'other',
  custom: () => 'other',
}

export function fieldKindOf(spec: ParamSpec): FieldKind {
  const kind = byKind(FIELD_KINDS, spec)
  // An object that cannot be read has no fields to show.
  return kind === 'object' && spec.options.writeOnly ? 'other' : kind
}
