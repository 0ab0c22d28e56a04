import { escapeChar } from './printable.js'

const LONGEST = 60

const shorten = (text: string): string => (text.length > LONGEST ? `${text.slice(0, LONGEST)}…` : text)

function showDate(value: object): string | undefined {
  try {
    return Number.isNaN(Date.prototype.getTime.call(value))
      ? 'an Invalid Date'
      : (value as Date).toISOString()
  } catch {
    // No Date, or a proxy of one, which has no time to read.
    return undefined
  }
}

/** Describes any value in a few words on one line, safe to print in a terminal. */
export function show(value: unknown): string {
  if (typeof value === 'string') {
    // JSON escapes the C0 controls only.
    return JSON.stringify(shorten(value)).replace(/[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g, escapeChar)
  }
  if (typeof value === 'bigint') return `${shorten(String(value))}n`
  if (typeof value === 'function') return value.name ? `the function ${value.name}` : 'a function'
  if (typeof value === 'symbol') return 'a symbol'
  if (typeof value !== 'object' || value === null) return String(value)
  if (Array.isArray(value)) {
    const isShort = value.length <= 4 && value.every((item) => Object(item) !== item)
    return isShort ? `[${Array.from(value, show).join(', ')}]` : `an array of length ${value.length}`
  }
  const date = showDate(value)
  if (date) return date
  const prototype = Object.getPrototypeOf(value) as { constructor?: { name: string } } | null
  const name = prototype?.constructor?.name
  return name && name !== 'Object' ? `an instance of ${name}` : 'an object'
}
