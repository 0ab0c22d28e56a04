// Dates as text: local time in a date or time input, and ISO 8601 anywhere else.
import type { ParamSpec } from '../../core.js'
import {
  dayOfWeek,
  isLateStart,
  isMidnight,
  localDate,
  localParts,
  pad,
  spell,
  startOfDay,
  utcTime,
  weekOf,
  type Parts,
} from './calendar.js'
import type { Codec, TextHolder } from './codec.js'

const DAY = String.raw`(\d{4,6})-(\d\d)-(\d\d)`
const TIME = String.raw`(\d\d):(\d\d)(?::(\d\d)(?:\.(\d{1,3}))?)?`
const ISO = new RegExp(
  String.raw`^([+-]\d{6}|\d{4})-(\d\d)-(\d\d)T${TIME}(?:Z|([+-])([01]\d|2[0-3]):([0-5]\d))$`,
)

/** The text of each type of input, and the parts that it spans. */
const INPUTS = new Map([
  ['month', { pattern: /^(\d{4,6})-(0[1-9]|1[0-2])$/, start: 0, end: 2, sample: '2024-05' }],
  ['week', { pattern: /^(\d{4,6})-W(\d\d)$/i, start: 0, end: 3, sample: '2024-W05' }],
  ['date', { pattern: new RegExp(`^${DAY}$`), start: 0, end: 3, sample: '2024-05-31' }],
  [
    'datetime-local',
    { pattern: new RegExp(`^${DAY}T${TIME}$`), start: 0, end: 5, sample: '2024-05-31T14:30' },
  ],
  ['time', { pattern: new RegExp(`^${TIME}$`), start: 3, end: 5, sample: '14:30' }],
])

/** The type that the page asked for. A browser that lacks it makes a text field, and reports `text`. */
export const askedType = (holder: TextHolder): string =>
  (holder.type === 'text' && holder.getAttribute?.('type')?.toLowerCase()) || holder.type

/** How many parts below the minute an input shows. It would flag those that its `step` does not allow. */
function partsBelowMinute(step = ''): number {
  if (step.toLowerCase() === 'any') return 2
  const seconds = Number(step) > 0 ? Number(step) : 60
  return seconds % 60 === 0 ? 0 : Number.isInteger(seconds) ? 1 : 2
}

const toPart = (digits: string, index: number): number => Number(index === 6 ? digits.padEnd(3, '0') : digits)

// `Date` may do as it likes with 30 February, or with a fraction that is not of three digits.
function parseIso(text: string): Date | undefined {
  const fields: (string | undefined)[] | undefined = ISO.exec(text.trim())?.slice(1)
  if (!fields || fields[0] === '-000000') return undefined
  const parts = fields.slice(0, 7).map((digits, index) => toPart(digits ?? '0', index)) as Parts
  const [year, month, day, hour, minute, second, millisecond] = parts
  const midnight = utcTime([year, month, day, 0, 0, 0, 0])
  if (Number.isNaN(midnight)) throw new Error('This day does not exist.')
  const time = ((hour * 60 + minute) * 60 + second) * 1000 + millisecond
  // The day ends at 24:00.
  if (minute > 59 || second > 59 || time > 86_400_000) return undefined
  const [sign, hours = 0, minutes = 0] = fields.slice(7)
  const offset = (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * 60_000
  const date = new Date(midnight + time - offset)
  return Number.isNaN(date.getTime()) ? undefined : date
}

function spellWeek(parts: Parts): string {
  const [year, week] = weekOf(parts)
  return `${pad(year, 4)}-W${pad(week, 2)}`
}

export function dateCodec(spec: ParamSpec, holder: TextHolder): Codec | undefined {
  if (['number', 'range', 'color'].includes(holder.type)) return undefined
  const type = askedType(holder)
  const input = INPUTS.get(type)
  if (!input) return { format: (value) => (value as Date).toISOString(), parse: parseIso }
  const { pattern, start, sample } = input
  const showsTime = input.end > 3
  const end = (): number => input.end + (showsTime ? partsBelowMinute(holder.step) : 0)
  const spellFrom = (first: number, parts: Parts): string =>
    type === 'week' ? spellWeek(parts) : spell(parts, first, end())
  /** Set if an edit moved 01:00, say, to a day that starts at 01:00. The next edit keeps 01:00, not midnight. */
  let carriedTo: number | undefined

  /** The parts that an edit leaves as they are, unless the text has them. */
  function keptParts(shown: Date | null | undefined): Parts {
    const parts = localParts(shown ?? new Date())
    const [year, month, day] = parts
    if (!shown) return [year, month, start > 0 ? day : 1, 0, 0, 0, 0]
    const isWholeDay = !showsTime && isLateStart(shown) && shown.getTime() !== carriedTo
    return isWholeDay ? [year, month, day, 0, 0, 0, 0] : parts
  }

  function editedParts(fields: (string | undefined)[], shown: Date | null | undefined): Parts {
    const kept = keptParts(shown)
    if (type === 'week') {
      const day = dayOfWeek(Number(fields[0]), Number(fields[1]), shown ? weekOf(kept)[2] : 0)
      return [...day, ...kept.slice(3)] as Parts
    }
    return kept.map((part, index) => {
      const digits = fields[index - start]
      if (digits !== undefined) return toPart(digits, index)
      return index >= start && index < end() ? 0 : part
    }) as Parts
  }

  return {
    format: (value) => spellFrom(start, localParts(value as Date)),
    parse(text, from) {
      const shown = from as Date | null | undefined
      const fields = pattern.exec(text.trim())?.slice(1)
      // A plain text field gives no hint of the spelling.
      if (!fields && text.trim() && type !== holder.type)
        throw new Error(`Expected a ${type}, such as ${sample}.`)
      if (!fields) return undefined
      const parts = editedParts(fields, shown)
      const isWholeDay = !showsTime && isMidnight(parts)
      const date = isWholeDay ? startOfDay(parts) : localDate(parts, shown ?? new Date())
      if (isLateStart(date)) carriedTo = isWholeDay ? undefined : date.getTime()
      // The user cannot reach the parts that are not shown, so those give way to `min` and `max`.
      const nearest = spec.$nearest(date) as Date
      return spellFrom(0, localParts(nearest)) === spellFrom(0, parts) ? nearest : date
    },
  }
}
