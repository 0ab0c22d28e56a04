// Why a value is refused, for the person who typed it. Only a property's own `message` can quote the value.
import { GType } from '../types/gtype.js'
import { asKind } from './kinds.js'
import type { ParamSpecNumeric } from './numbers.js'
import type { ParamSpec } from './paramspec.js'
import { redact } from './redact.js'
import { ValidationError } from './validation-error.js'

export const NOT_ALLOWED = 'This value is not allowed.'
export const MISSING = 'This is required.'

/** What the option `message` says of a refused value, if the property has it. */
export function messageFor({ options }: ParamSpec, value: unknown): string | undefined {
  const given: unknown = typeof options.message === 'function' ? options.message(value) : options.message
  if (typeof given !== 'string' || given === '') return undefined
  return options.writeOnly && typeof options.message === 'function' ? redact(given, value) : given
}

function range(
  min: string | undefined,
  max: string | undefined,
  open = ['of at least', 'of at most'],
): string {
  if (min !== undefined && max !== undefined) return ` from ${min} to ${max}`
  return min !== undefined ? ` ${open[0]} ${min}` : max !== undefined ? ` ${open[1]} ${max}` : ''
}

/** The bounds of the type itself are worth a mention only for a value that passes one. */
function numberWords({ valueType, options, min, max }: ParamSpecNumeric, value: unknown): string {
  const isWhole = valueType !== GType.FLOAT && valueType !== GType.DOUBLE
  const given = typeof value === 'number' || typeof value === 'bigint' ? value : NaN
  const low = 'min' in options || Number(min) === 0 || given < min ? String(min) : undefined
  const high = 'max' in options || given > max ? String(max) : undefined
  return `a ${isWhole ? 'whole ' : ''}number${range(low, high)}`
}

/** The valid values in words for people, as a sentence. */
export function expected(spec: ParamSpec, value?: unknown): string {
  const [number, text, date] = [asKind('numeric', spec), asKind('string', spec), asKind('date', spec)]
  if (number) return `Enter ${numberWords(number, value)}.`
  // The spec's own words give the bounds in UTC.
  if (date)
    return `Enter a date${range(date.min?.toLocaleString(), date.max?.toLocaleString(), ['from', 'up to'])}.`
  if (text) {
    const length = typeof value === 'string' ? Array.from(value).length : 0
    if (length === 0 && !spec.isValid('')) return MISSING
    if (length < text.minLength) return `Enter at least ${text.minLength} characters.`
    if (length > text.maxLength)
      return `Enter at most ${text.maxLength} character${text.maxLength === 1 ? '' : 's'}.`
    return typeof value === 'string' ? 'This is not in the expected format.' : 'Enter some text.'
  }
  if (['enum', 'object', 'ref'].includes(spec.$kind)) return 'Choose one of the options.'
  return `Enter ${spec.expectation.replace(/ or null(?=, each |$)/g, '')}.`
}

/** Undefined if a write would take the value. `words` speaks where the property has nothing of its own to say. */
export function refusalOf(spec: ParamSpec, value: unknown, words = expected): string | undefined {
  try {
    spec.admit(value)
    return undefined
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error
    return (
      messageFor(spec, value) ??
      (error.reason === undefined ? words(spec, value) : error.reason || NOT_ALLOWED)
    )
  }
}
