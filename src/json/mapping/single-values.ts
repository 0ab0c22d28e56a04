// One value to and from JSON, for another format that spells its values as a save does. It must hold no object.
import type { JsonValue } from '../value.js'
import type { Shape } from './class-mapping.js'
import { ValueReader } from './load/values.js'
import { FAILED, Walk } from './load/walk.js'
import { Writer } from './save/writer.js'

export const writeValue = (shape: Shape, value: unknown): JsonValue => new Writer({}).writeValue(shape, value)

/** Throws a `JsonError` for JSON that spells no such value. */
export function readValue(shape: Shape, json: JsonValue): unknown {
  const walk = new Walk({})
  const value = new ValueReader(walk, () => FAILED).read(shape, json)
  walk.report()
  return value
}
