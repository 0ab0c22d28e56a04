// Dates as text: local time in a date or time input, and ISO 8601 anywhere else.
import type { ParamSpec } from '../../core.js'
import type { Codec, TextHolder } from './codec.js'

/** Year, month from 1, day, hour, minute, second and millisecond. */
type Parts = [number, number, number, number, number, number, number]

const DAY = String.raw`(\d{4,6})-(\d\d)-(\d\d)`
const TIME = String.raw`(\d\d):(\d\d)(?::(\d\d)(?:\.(\d{1,3}))?)?`
const ISO = new RegExp(String.raw`^([+-]\d{6}|\d{4})-(\d\d)-(\d\d)T${TIME}(Z|[+-]\d\d:\d\d)$`)

/** The text of each type of input, and the parts that it spans. */
const INPUTS = new Map([
  ['month', { pattern: /^(\d{4,6})-(\d\d)$/, start: 0, end: 2 }],
  ['date', { pattern: new RegExp(`^${DAY}$`), start: 0, end: 3 }],
  ['datetime-local', { pattern: new RegExp(`^${DAY}T${TIME}$`), start: 0, end: 5 }],
  ['time', { pattern: new RegExp(`^${TIME}$`), start: 3, end: 5 }],
])
const SEPARATORS = ['', '-', '-', 'T', ':', ':', '.']
const WIDTHS = [4, 2, 2, 2, 2, 2, 3]

const localParts = (date: Date): Parts => [
  date.getFullYear(),
  date.getMonth() + 1,
  date.getDate(),
  date.getHours(),
  date.getMinutes(),
  date.getSeconds(),
  date.getMilliseconds(),
]

/** The time at which a clock in UTC shows the parts. NaN if the calendar has no such day. */
function utcTime([year, month, day, ...time]: Parts): number {
  // The constructor and `Date.UTC` would take the year 20 for 1920.
  const date = new Date(0)
  date.setUTCFullYear(year, month - 1, day)
  return date.getUTCDate() === day ? date.setUTCHours(...time) : NaN
}

/** The moment at which local clocks show the parts. Where they do so twice, the one with the offset of `near`. */
function localDate(parts: Parts, near: Date): Date {
  const [year, month, day, ...time] = parts
  const shows = (date: Date, count: number = parts.length): boolean =>
    localParts(date).every((part, index) => index >= count || part === parts[index])
  const sameOffset = new Date(near.getTime() + (utcTime(parts) - utcTime(localParts(near))))
  if (shows(sameOffset)) return sameOffset
  const date = new Date(2000, 0, 1, 12)
  date.setFullYear(year, month - 1, day)
  if (!shows(date, 3)) throw new Error('This day does not exist.')
  date.setHours(...time)
  if (shows(date)) return date
  throw new Error(`${spell(parts, 3, 5)} does not exist on this day, because the clocks go forward.`)
}

function startOfDay([year, month, day]: Parts, near: Date): Date {
  // Where clocks skip midnight, the day starts later.
  return new Date(localDate([year, month, day, 12, 0, 0, 0], near).setHours(0, 0, 0, 0))
}

function spell(parts: Parts, start: number, end: number): string {
  const texts = parts.map(
    (part, index) => (index === start ? '' : SEPARATORS[index]!) + String(part).padStart(WIDTHS[index]!, '0'),
  )
  return texts.slice(start, end).join('')
}

/** How many parts below the minute an input shows. It would flag those that its `step` does not allow. */
function partsBelowMinute(step = ''): number {
  if (step.toLowerCase() === 'any') return 2
  const seconds = Number(step) > 0 ? Number(step) : 60
  return seconds % 60 === 0 ? 0 : Number.isInteger(seconds) ? 1 : 2
}

function parseIso(text: string): Date | undefined {
  const match = ISO.exec(text.trim())
  if (!match) return undefined
  // `Date` would take 30 February for a day in March.
  if (Number.isNaN(utcTime([Number(match[1]), Number(match[2]), Number(match[3]), 0, 0, 0, 0])))
    throw new Error('This day does not exist.')
  const date = new Date(match[0])
  return Number.isNaN(date.getTime()) ? undefined : date
}

export function dateCodec(spec: ParamSpec, holder: TextHolder): Codec | undefined {
  if (['number', 'range', 'week', 'color'].includes(holder.type)) return undefined
  const input = INPUTS.get(holder.type)
  if (!input) return { format: (value) => (value as Date).toISOString(), parse: parseIso }
  const { pattern, start } = input
  const showsTime = input.end > 3
  const end = (): number => input.end + (showsTime ? partsBelowMinute(holder.step) : 0)
  const format = (value: unknown): string => spell(localParts(value as Date), start, end())
  return {
    format,
    parse(text, shown) {
      const typed: (string | undefined)[] | undefined = pattern.exec(text)?.slice(1)
      if (!typed) return undefined
      const near = (shown as Date | null | undefined) ?? new Date()
      const today = localParts(near)
      const kept = shown ? today : [today[0], today[1], start > 0 ? today[2] : 1, 0, 0, 0, 0]
      const parts = kept.map((part, index) => {
        const digits = typed[index - start]
        if (digits !== undefined) return Number(index === 6 ? digits.padEnd(3, '0') : digits)
        return index >= start && index < end() ? 0 : part
      }) as Parts
      const isWholeDay = !showsTime && parts.slice(3).every((part) => part === 0)
      const date = isWholeDay ? startOfDay(parts, near) : localDate(parts, near)
      // The user cannot reach the parts that are not shown, so those give way to `min` and `max`.
      const nearest = spec.$nearest(date) as Date
      return spell(localParts(nearest), 0, end()) === spell(parts, 0, end()) ? nearest : date
    },
  }
}
