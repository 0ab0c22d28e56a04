// Enums and flags in words.
import { fail } from '../../base/errors.js'
import { show } from '../../base/show.js'
import { spellFlags } from '../../base/spell-flags.js'
import type { Enumeration, FlagSet } from '../../core.js'
import { ambiguity, looseName, unquoteNumber } from './lenient.js'

const isDigits = (text: string): boolean => /^-?\d{1,15}$/.test(text)

function looseValue({ members }: Enumeration, text: string): unknown {
  const wanted = looseName(text)
  const matches = members.filter(({ name, nick, value }) =>
    [name, nick, value].some((label) => typeof label === 'string' && looseName(label) === wanted),
  )
  const [first] = matches
  if (!first) return members.some(({ value }) => typeof value === 'number') ? unquoteNumber(text) : text
  if (matches.every(({ value }) => value === first.value)) return first.value
  return fail(
    'invalid-value',
    ambiguity(
      show(text),
      matches.map(({ nick }) => nick),
    ),
  )
}

// A nick comes before a name, because nicks are what is written, and both come before a number: "3d" is no 3.
function memberValue(enumeration: Enumeration, text: string, isLenient: boolean): unknown {
  const member = enumeration.fromValue(text) ?? enumeration.fromNick(text) ?? enumeration.fromName(text)
  if (member) return member.value
  if (isDigits(text)) return Number(text)
  return isLenient ? looseValue(enumeration, text) : text
}

/** The value that `json` spells, or `json` itself for validation to refuse. Throws if it is ambiguous. */
export function readEnum(enumeration: Enumeration, json: unknown, isLenient = false): unknown {
  return typeof json === 'string' ? memberValue(enumeration, json, isLenient) : json
}

export function readFlags(flags: FlagSet, json: unknown, isLenient = false): unknown {
  if (typeof json !== 'string') return json
  if (json.trim() === '') return 0
  let bits = 0
  for (const word of json.split('|')) {
    const value = memberValue(flags, word.trim(), isLenient)
    if (typeof value !== 'number' || value !== value >>> 0) return word.trim()
    bits = (bits | value) >>> 0
  }
  return bits
}

export function flagNicks(flags: FlagSet, value: number): string {
  const words = spellFlags(flags, value, 'nick')
  // A nick may hold a bar or end in a space.
  return readFlags(flags, words) === value ? words : String(value)
}
