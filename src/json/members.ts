// Enums and flags in words.
import { spellFlags } from '../base/spell-flags.js'
import type { Enumeration, FlagSet } from '../core.js'

const isDigits = (text: string): boolean => /^-?\d{1,15}$/.test(text)

// A nick comes before a name, because nicks are what is written, and both come before a number: "3d" is no 3.
function memberValue(enumeration: Enumeration, text: string): unknown {
  const member = enumeration.fromValue(text) ?? enumeration.fromNick(text) ?? enumeration.fromName(text)
  return member?.value ?? (isDigits(text) ? Number(text) : text)
}

/** The value that `json` spells, or `json` itself for validation to refuse. */
export function readEnum(enumeration: Enumeration, json: unknown): unknown {
  return typeof json === 'string' ? memberValue(enumeration, json) : json
}

export function readFlags(flags: FlagSet, json: unknown): unknown {
  if (typeof json !== 'string') return json
  if (json.trim() === '') return 0
  let bits = 0
  for (const word of json.split('|')) {
    const value = memberValue(flags, word.trim())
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
