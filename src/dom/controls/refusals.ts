// Why input is refused, for the person who typed it. It never quotes the value, which may be a password.
import { ValidationError, type ParamSpec } from '../../core.js'

export const expected = (spec: ParamSpec): string => `Expected ${spec.expectation.replace(/ or null$/, '')}.`

/** Undefined if a write would take the value. */
export function refusalOf(spec: ParamSpec, value: unknown): string | undefined {
  try {
    spec.admit(value)
    return undefined
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error
    return error.reason === undefined ? expected(spec) : error.reason || 'This value is not allowed.'
  }
}
