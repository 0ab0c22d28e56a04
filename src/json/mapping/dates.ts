// Dates as ISO 8601 text, or as a count from 1970.
// `Date.parse` will not do: it takes 30 February, and guesses a zone where there is none.
import { fail } from '../../base/errors.js'
import { show } from '../../base/show.js'
import { unquoteNumber } from './lenient.js'
import type { Unit } from './naming.js'

/** RFC 3339, with the six-digit years that `toISOString` writes. */
const EXACT =
  /^(?<day>(?:\d{4}|[+-]\d{6})-\d\d-\d\d)(?:T(?<time>\d\d:\d\d:\d\d)(?:\.(?<fraction>\d+))?(?<zone>Z|[+-]\d\d:\d\d)?)?$/i
const TYPED =
  /^(?<day>(?:\d{4}|[+-]\d{6})-\d\d-\d\d)(?:[T ](?<time>\d\d:\d\d(?::\d\d)?)(?:(?<=:\d\d:\d\d)[.,](?<fraction>\d+))? ?(?<zone>Z|UTC|[+-]\d\d(?::?\d\d)?)?)?$/i

const EXAMPLE = 'such as "2024-05-17T09:30:00Z"'

/** Minutes east of UTC, or NaN. */
function offsetOf(zone: string): number {
  const [, sign, hours = 0, minutes = 0] = /^([+-])(\d\d):?(\d\d)?$/.exec(zone) ?? []
  if (Number(hours) > 23 || Number(minutes) > 59) return NaN
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes))
}

export function writeDate(date: Date, unit: Unit): string | number {
  return unit ? date.getTime() / (unit === 'seconds' ? 1000 : 1) : date.toISOString()
}

/** A date with a unit is also read from text, which files from before it had the unit hold. */
export function readDate(given: unknown, unit: Unit, isLenient = false): Date {
  const json = unit && isLenient ? unquoteNumber(given) : given
  if (!unit || (typeof json === 'string' && TYPED.test(json.trim()))) return readText(json, isLenient)
  const count = typeof json === 'number' ? json : NaN
  const scale = unit === 'seconds' ? 1000 : 1
  // The fraction is scaled by itself, so that no millisecond is lost to rounding.
  const date = new Date(Math.trunc(count) * scale + Math.round((count % 1) * scale))
  if (Number.isNaN(date.getTime()))
    fail('invalid-value', `Expected a date as a number of ${unit} since 1970, got ${show(given)}`)
  return date
}

/** The moment that `json` spells, cut to milliseconds. Throws unless it spells exactly one. */
function readText(json: unknown, isLenient: boolean): Date {
  const parts = typeof json === 'string' && (isLenient ? TYPED.exec(json.trim()) : EXACT.exec(json))?.groups
  if (!parts) fail('invalid-value', `Expected a date and time ${EXAMPLE}, got ${show(json)}`)
  const { day, time, fraction = '', zone } = parts
  if (!time || !zone)
    fail('invalid-value', `${show(json)} needs ${time ? 'a time zone' : 'a time and its zone'}, ${EXAMPLE}`)
  const clock = `${day}T${time.padEnd(8, ':00')}.${fraction.padEnd(3, '0').slice(0, 3)}Z`
  const onClock = new Date(clock)
  const date = new Date(onClock.getTime() - offsetOf(zone) * 60_000)
  // An engine rolls a day or an hour that does not exist over into the next.
  if (Number.isNaN(date.getTime()) || !onClock.toISOString().endsWith(clock.slice(-20)))
    fail('invalid-value', `${show(json)} names a day, time or zone that does not exist`)
  return date
}
