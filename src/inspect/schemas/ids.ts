// The `$id`s of a schema's definitions, which must not clash with those of another schema beside it.
import type { JsonSchema } from './leaves.js'

const PREFIX = 'urn:gobject-ts:'

/** A definition's id until `withOwnIds` completes it. */
export const idOf = (name: string): string => PREFIX + encodeURIComponent(name)

/** 64-bit FNV-1a over code units. */
function digest(text: string): string {
  let hash = 0xcbf29ce484222325n
  for (let index = 0; index < text.length; index++)
    hash = BigInt.asUintN(64, (hash ^ BigInt(text.charCodeAt(index))) * 0x100000001b3n)
  return hash.toString(16)
}

/** A copy whose ids hold a digest of the whole: the same in each run, and different for a different schema. */
export function withOwnIds(schema: JsonSchema): JsonSchema {
  const text = JSON.stringify(schema)
  const prefix = `${PREFIX}${digest(text)}:`
  return JSON.parse(text, (key, value: unknown) =>
    (key === '$id' || key === '$ref') && typeof value === 'string' ? value.replace(PREFIX, prefix) : value,
  ) as JsonSchema
}
