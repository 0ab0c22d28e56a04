// The JSON Schema that the validator of a `param.schema` offers through Standard JSON Schema.
import { isPlainObject } from '../../base/plain.js'
import type { DataSchema } from '../../paramspec/schema.js'
import type { Dialect, JsonSchema } from './leaves.js'

interface Converter {
  readonly jsonSchema?: { input(options: { target: string }): unknown }
}

/** Undefined if it offers none. It describes the input, which is what a load hands to the validator. */
export function offeredSchema(validator: DataSchema, { target }: Dialect): JsonSchema | undefined {
  let offered: unknown
  try {
    offered = (validator['~standard'] as Converter).jsonSchema?.input({ target })
  } catch {
    // This is how the standard says that the target is unknown, or that JSON Schema cannot state the type.
    return undefined
  }
  if (!isPlainObject(offered)) return undefined
  // These three are for the document and the property to say.
  const { $schema: _dialect, default: _default, readOnly: _access, ...schema } = offered as JsonSchema
  return schema
}

/** Whether it may name or point at its own parts, so that it cannot be copied into another schema. */
export const needsOwnId = (schema: JsonSchema): boolean =>
  /"\$(?:id|ref|anchor|dynamicRef|dynamicAnchor)":/.test(JSON.stringify(schema))

/** The schema as a resource of its own, at which its `#` pointers start. */
export function asResource($id: string, schema: JsonSchema): JsonSchema {
  if (schema.$id !== undefined) return { $id, allOf: [schema] }
  // Draft 7 ignores whatever stands beside a `$ref`, an `$id` included.
  const { $ref, ...rest } = schema
  return { $id, ...rest, ...($ref !== undefined && { allOf: [rest.allOf ?? [], { $ref }].flat() }) }
}
