// Why input is refused, for the person who typed it. Only a property's own `message` can quote the value.
import { SKIP, type ParamSpec } from '../../core.js'
import { asKind } from '../../paramspec/kinds.js'
import { messageFor, refusalOf } from '../../paramspec/message.js'
import type { Control } from './control.js'

/** The wording of a control that writes straight to an object. */
export function expected(spec: ParamSpec): string {
  const date = asKind('date', spec)
  if (!date) return `Expected ${spec.expectation.replace(/ or null(?=, each |$)/g, '')}.`
  // The spec's own words give the bounds in UTC.
  const { min, max } = date
  return `Expected a date${min ? ` from ${min.toLocaleString()}` : ''}${max ? ` up to ${max.toLocaleString()}` : ''}.`
}

/** The value that a control holds, or SKIP, and why it is refused, or `''`. */
export function readInput(
  control: Control,
  spec: ParamSpec,
  current: unknown,
  isFinal: boolean,
  words: (spec: ParamSpec, value?: unknown) => string = expected,
): { value?: unknown; message: string } {
  const unconverted = (): string => messageFor(spec, control.text?.() ?? '') ?? words(spec)
  let value: unknown
  try {
    value = control.read(current)
  } catch (error) {
    return { message: (error instanceof Error && error.message) || unconverted() }
  }
  if (value === undefined) return { message: unconverted() }
  if (value === SKIP || spec.isValid(value)) return { value, message: '' }
  // Clamping at every key would make it impossible to type 15 where the least is 5.
  const clamps = isFinal && spec.options.lax === true
  // Where there is no refusal, the value is out of range and a lax property would clamp it.
  return {
    value,
    message: refusalOf(spec, value, words) ?? (clamps ? '' : (messageFor(spec, value) ?? words(spec, value))),
  }
}
