export { describeType, type SignalDescription, type TypeDescription, type TypeSource } from './describe.js'
export type { PlainData, PropertyDescription, ValueDescription, ValueKindName } from './describe-spec.js'
