// Values to text. JSON.stringify does the work wherever it is exact.
import { refuseArgument } from '../../base/arguments.js'
import type { ErrorCode } from '../../base/errors.js'
import { isPlainObject } from '../../base/plain.js'
import { show } from '../../base/show.js'
import { JsonError } from '../error.js'
import { MAX_DEPTH, type JsonValue } from '../value.js'
import { MAX_DIGITS } from './tokens.js'

/** How text is laid out. */
interface LayoutOptions {
  /** Spreads the text over indented lines. */
  pretty?: boolean | undefined
  /** How many characters indent each level; 2 by default. */
  indent?: number | undefined
  /** A space, which is the default, or a tab. */
  indentChar?: string | undefined
}

const TOO_LONG = 10n ** BigInt(MAX_DIGITS)

/** Refuses what JSON cannot hold. Returns whether JSON.stringify would write the value exactly. */
function inspect(root: unknown): boolean {
  const ancestors: object[] = []
  const path: (string | number)[] = []
  let exact = true

  function refuse(code: ErrorCode, cause: string): never {
    throw new JsonError(code, cause, { path })
  }

  function visit(value: unknown): void {
    if (typeof value === 'string' || typeof value === 'boolean' || value === null) return
    if (typeof value === 'number' && Number.isFinite(value)) {
      if (Object.is(value, -0) || Math.abs(value) > Number.MAX_SAFE_INTEGER) exact = false
      return
    }
    if (typeof value === 'bigint') {
      if (value >= TOO_LONG || -value >= TOO_LONG)
        refuse('json-limit', `the integer has more than the limit of ${MAX_DIGITS} digits`)
      exact = false
      return
    }
    if (!Array.isArray(value) && !isPlainObject(value))
      refuse('unserializable', `JSON cannot hold ${show(value)}`)
    if (ancestors.includes(value))
      refuse('unserializable', 'the value contains itself, and JSON cannot hold a cycle')
    if (ancestors.length === MAX_DEPTH)
      refuse('json-limit', `arrays and objects nest deeper than the limit of ${MAX_DEPTH}`)
    if ('toJSON' in value) exact = false
    ancestors.push(value)
    const last = path.push(0) - 1
    if (Array.isArray(value)) {
      for (let i = 0; i < value.length; i++) {
        path[last] = i
        visit(value[i])
      }
    } else {
      for (const name of Object.keys(value)) {
        path[last] = name
        visit(value[name])
      }
    }
    path.pop()
    ancestors.pop()
  }

  visit(root)
  return exact
}

function writeNumber(value: number): string {
  if (Object.is(value, -0)) return '-0.0'
  // Plain digits would read back as a bigint here, and overflow an int64 in JSON-GLib.
  return Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : String(value)
}

/** `step` is one level of indentation, or undefined for compact text. */
function write(root: JsonValue, step: string | undefined): string {
  const [newline, colon] = step === undefined ? ['', ':'] : ['\n', ' : ']
  const names = new Map<string, string>()
  // Joined in batches: millions of small strings that live to the end keep the collector busy.
  const parts: string[] = []
  let text = ''

  function visit(value: JsonValue, margin: string): void {
    if (parts.length > 4096) text += parts.splice(0).join('')
    if (typeof value === 'string') parts.push(JSON.stringify(value))
    else if (typeof value === 'number') parts.push(writeNumber(value))
    else if (typeof value !== 'object' || value === null) parts.push(String(value))
    else {
      const inner = margin + (step ?? '')
      const comma = `,${newline}${inner}`
      let lead = newline + inner
      if (Array.isArray(value)) {
        parts.push('[')
        for (const item of value) {
          parts.push(lead)
          visit(item, inner)
          lead = comma
        }
        parts.push(lead === comma ? `${newline}${margin}]` : ']')
        return
      }
      parts.push('{')
      for (const name of Object.keys(value)) {
        let label = names.get(name)
        if (label === undefined) names.set(name, (label = JSON.stringify(name) + colon))
        parts.push(lead + label)
        visit(value[name]!, inner)
        lead = comma
      }
      // JSON-GLib pads the closing brace even of an empty object.
      parts.push(`${lead === comma ? newline : ''}${margin}}`)
    }
  }

  visit(root, '')
  return text + parts.join('')
}

/** The value as text that `parseJson` reads back exactly. Pretty text has JSON-GLib's layout. */
export function stringifyJson(value: unknown, options: LayoutOptions = {}): string {
  const { pretty = false, indent = 2, indentChar = ' ' } = options
  if (!Number.isInteger(indent) || indent < 0) refuseArgument('indent', 'a whole number from 0', indent)
  if (!/^[ \t\r\n]$/.test(indentChar)) refuseArgument('indentChar', 'a space or a tab', indentChar)
  const exact = inspect(value)
  try {
    if (exact && !pretty) return JSON.stringify(value)
    return write(value as JsonValue, pretty ? indentChar.repeat(indent) : undefined)
  } catch (cause) {
    // The value has passed `inspect`, and engines differ in what they throw for a string that is too long.
    throw new JsonError('json-limit', 'the text is longer than a string can be', { cause })
  }
}
