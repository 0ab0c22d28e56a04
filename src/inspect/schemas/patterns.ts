// The regular expressions of a schema. Validators compile them with the `u` flag and no other.

const escape = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')

function either(sources: readonly string[]): string {
  const distinct = [...new Set(sources)]
  return distinct.length === 1 ? distinct[0]! : `(?:${distinct.join('|')})`
}

/** A capital anywhere else, or after a digit, would begin another word. */
function wordPattern(word: string): string {
  const letters = /^[a-z]*/.exec(word)![0]
  const capitalized = letters.slice(0, 1).toUpperCase() + letters.slice(1)
  return either([letters, capitalized, letters.toUpperCase()]) + word.slice(letters.length)
}

const WORD_BREAK = '(?:[-_]|(?<=[a-z0-9])(?=[A-Z])|(?=[A-Z][a-z]))'

/** Matches each text that `dashed` turns into `name`. */
function dashesTo(name: string): string {
  const words = name.split('-')
  const breakBefore = (index: number): string => (words[index - 1] && words[index] ? WORD_BREAK : '[-_]')
  return words.map((word, index) => (index ? breakBefore(index) : '') + wordPattern(word)).join('')
}

/** Matches the spellings of a property's name, except those in `taken`. */
export function spellingPattern({ name, key }: { name: string; key: string }, taken: string[]): string {
  const sources = [dashesTo(name)]
  if (key === key.toLowerCase()) sources.push(dashesTo(key))
  else if (!new RegExp(`^${sources[0]}$`).test(key)) sources.push(key)
  const any = new RegExp(`^${either(sources)}$`)
  return `^(?!${either(taken.filter((each) => any.test(each)))}$)${either(sources)}$`
}

/** Matches these integers as the loader reads them from a string: up to 15 digits, leading zeros included. */
export function numeralPattern(values: readonly number[] | 'unsigned'): string {
  if (values === 'unsigned') return '(?:-(?=0+\\b))?[0-9]{1,15}'
  const numerals = values.map((value) => (value ? `${value < 0 ? '-' : ''}0*${Math.abs(value)}` : '-?0+'))
  return `(?=-?[0-9]{1,15}\\b)${either(numerals)}`
}

/** Matches `a | b`, and a blank text. No text matches in two ways, which keeps a refusal quick. */
export function flagsPattern(labels: readonly string[], numeral: string): string {
  const isNumeral = new RegExp(`^${numeral}$`)
  const words = labels.filter(
    (word) => word && word === word.trim() && !word.includes('|') && !isNumeral.test(word),
  )
  const word = `\\s*(?:${either([...words.map(escape), numeral])}\\s*)${labels.includes('') ? '?' : ''}`
  return `^(?:\\s*|${word}(?:\\|${word})*)$`
}

/** Matches a text with a character beyond U+FFFF. */
export const ASTRAL = '[^\\u0000-\\uffff]'

/** Where a RegExp's source, compiled with `u` alone, means what the RegExp does. */
export function portability({ source, flags }: RegExp): 'always' | 'below-astral' | 'never' {
  if (/[^du]/.test(flags)) return 'never'
  if (flags.includes('u')) return 'always'
  if (/\\[pP]|\\u(?:\{|[dD][89a-fA-F])|[\ud800-\udfff]/.test(source)) return 'never'
  try {
    RegExp(source, 'u')
  } catch {
    return 'never'
  }
  // Without `u`, these can match half of a surrogate pair, or between the halves.
  const seesHalves = /\.|\[\^|\\[BDSWu]|\(\?<?!|[\ue000-\uffff]/.test(source.replace(/\\[.[(\\]/g, ''))
  return seesHalves ? 'below-astral' : 'always'
}
