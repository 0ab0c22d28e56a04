// What `references: true` adds to a document. Under `properties`, `$id` and `$ref` are names and no keywords.
import { ID, ITEMS, REF } from '../../json/mapping/references.js'
import { anyOf, type JsonSchema } from './leaves.js'

const ANY_ID = anyOf([{ type: 'integer' }, { type: 'string' }])

/** An object or a list that is written elsewhere. */
export const REFERENCE: JsonSchema = {
  type: 'object',
  properties: { [REF]: ANY_ID },
  required: [REF],
  additionalProperties: false,
}

/** For an object's `properties`. Without the second, a malformed reference would pass as unknown members. */
export const FIRST_PLACE: JsonSchema = { [ID]: ANY_ID, [REF]: { not: {} } }

/** A list in the form that has a place for an id. */
export const sharedList = (array: JsonSchema, isStrict = false): JsonSchema => ({
  type: 'object',
  properties: { ...FIRST_PLACE, [ITEMS]: array },
  required: [ITEMS],
  ...(isStrict && { additionalProperties: false }),
})
