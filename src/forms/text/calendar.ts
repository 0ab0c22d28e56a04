// Moments as the local calendar and clocks show them.

/** Year, month from 1, day, hour, minute, second and millisecond. */
export type Parts = [number, number, number, number, number, number, number]

const DAY_LENGTH = 86_400_000
const SEPARATORS = ['', '-', '-', 'T', ':', ':', '.']
const WIDTHS = [4, 2, 2, 2, 2, 2, 3]

export const localParts = (date: Date): Parts => [
  date.getFullYear(),
  date.getMonth() + 1,
  date.getDate(),
  date.getHours(),
  date.getMinutes(),
  date.getSeconds(),
  date.getMilliseconds(),
]

export const isMidnight = (parts: Parts): boolean => parts.slice(3).every((part) => part === 0)

export const pad = (part: number, width: number): string =>
  (part < 0 ? '-' : '') + String(Math.abs(part)).padStart(width, '0')

export function spell(parts: Parts, start: number, end: number): string {
  const texts = parts.map(
    (part, index) => (index === start ? '' : SEPARATORS[index]!) + pad(part, WIDTHS[index]!),
  )
  return texts.slice(start, end).join('')
}

/** The time at which a clock in UTC shows the parts. NaN if the calendar has no such day. */
export function utcTime([year, month, day, ...time]: Parts): number {
  // The constructor and `Date.UTC` would take the year 20 for 1920.
  const date = new Date(0)
  date.setUTCFullYear(year, month - 1, day)
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.setUTCHours(...time) : NaN
}

const shows = (date: Date, parts: Parts, count: number = parts.length): boolean =>
  localParts(date).every((part, index) => index >= count || part === parts[index])

function middleOfDay(parts: Parts): Date {
  const date = new Date(2000, 0, 1, 12)
  date.setFullYear(parts[0], parts[1] - 1, parts[2])
  if (!shows(date, parts, 3)) throw new Error('This day does not exist.')
  return date
}

/** The moment at which local clocks show the parts. Where they do so twice, the one with the offset of `near`. */
export function localDate(parts: Parts, near: Date): Date {
  const sameOffset = new Date(near.getTime() + (utcTime(parts) - utcTime(localParts(near))))
  if (shows(sameOffset, parts)) return sameOffset
  const date = middleOfDay(parts)
  date.setHours(parts[3], parts[4], parts[5], parts[6])
  if (shows(date, parts)) return date
  throw new Error(`${spell(parts, 3, 5)} does not exist on this day, because the clocks go forward.`)
}

/** The first moment of the day: its first midnight, or the end of the gap that midnight fell in. */
export function startOfDay(parts: Parts): Date {
  let within = middleOfDay(parts).setHours(0, 0, 0, 0)
  if (isMidnight(localParts(new Date(within)))) return new Date(within)
  // `setHours` adds the length of the gap, which is too much if the gap began before midnight.
  for (let before = within - DAY_LENGTH; within - before > 1;) {
    const middle = before + Math.floor((within - before) / 2)
    if (shows(new Date(middle), parts, 3)) within = middle
    else before = middle
  }
  return new Date(within)
}

/** Whether the date is the first moment of a day that has no midnight. */
export function isLateStart(date: Date): boolean {
  const parts = localParts(date)
  return !isMidnight(parts) && new Date(date.getTime() - 1).getDate() !== parts[2]
}

const dayNumber = (year: number, month: number, day: number): number =>
  utcTime([year, month, day, 0, 0, 0, 0]) / DAY_LENGTH

/** From 0 for Monday. Day 0 was a Thursday. */
const weekdayOf = (day: number): number => (((day + 3) % 7) + 7) % 7

/** The ISO 8601 week of a day. A week belongs to the year of its Thursday. */
export function weekOf([year, month, day]: Parts): [year: number, week: number, weekday: number] {
  const number = dayNumber(year, month, day)
  const weekday = weekdayOf(number)
  const thursday = number - weekday + 3
  const weekYear = new Date(thursday * DAY_LENGTH).getUTCFullYear()
  return [weekYear, Math.floor((thursday - dayNumber(weekYear, 1, 1)) / 7) + 1, weekday]
}

/** The reverse of `weekOf`. */
export function dayOfWeek(year: number, week: number, weekday: number): [number, number, number] {
  // 4 January is always in the first week.
  const fourth = dayNumber(year, 1, 4)
  const date = new Date((fourth - weekdayOf(fourth) + (week - 1) * 7 + weekday) * DAY_LENGTH)
  const day: [number, number, number] = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()]
  if (weekOf([...day, 0, 0, 0, 0])[0] !== year) throw new Error('This week does not exist.')
  return day
}
