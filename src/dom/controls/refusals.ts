// Why input is refused, for the person who typed it. It never quotes the value, which may be a password.
import { SKIP, ValidationError, type ParamSpec } from '../../core.js'
import { asKind } from '../../paramspec/kinds.js'
import type { Control } from './control.js'

export function expected(spec: ParamSpec): string {
  const date = asKind('date', spec)
  if (!date) return `Expected ${spec.expectation.replace(/ or null(?=, each |$)/g, '')}.`
  // The spec's own words give the bounds in UTC.
  const { min, max } = date
  return `Expected a date${min ? ` from ${min.toLocaleString()}` : ''}${max ? ` up to ${max.toLocaleString()}` : ''}.`
}

/** The value that a control holds, or SKIP, and why it is refused, or `''`. */
export function judgeInput(
  control: Control,
  spec: ParamSpec,
  current: unknown,
  isFinal: boolean,
): { value?: unknown; message: string } {
  let value: unknown
  try {
    value = control.read(current)
  } catch (error) {
    return { message: (error instanceof Error && error.message) || expected(spec) }
  }
  if (value === undefined) return { message: expected(spec) }
  if (value === SKIP || spec.isValid(value)) return { value, message: '' }
  // Clamping at every key would make it impossible to type 15 where the least is 5.
  const clamps = isFinal && spec.options.lax === true
  // Where there is no refusal, the value is out of range and a lax property would clamp it.
  return { value, message: refusalOf(spec, value) ?? (clamps ? '' : expected(spec)) }
}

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
