export {
  describeType,
  type SignalDescription,
  type TypeDescription,
  type TypeSource,
} from './describe/type.js'
export type { PlainData, PropertyDescription, ValueDescription } from './describe/spec.js'
export type { ValueKindName } from './describe/shape.js'
export { toJsonSchema, type SchemaOptions } from './schemas/json-schema.js'
export type { JsonSchema } from './schemas/leaves.js'
export { toStandardSchema, type StandardResult, type StandardSchema } from './schemas/standard.js'
export { toGir } from './formats/gir.js'
export { toMermaid } from './formats/mermaid.js'
