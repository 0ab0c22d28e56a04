const UNPRINTABLE = /(?![\n\t])[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069\ufffe\uffff]/gu

export const escapeChar = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`

/** Spells as `\u001b` what XML cannot hold or a terminal would obey. Line feeds and tabs stay. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, escapeChar)
}

/** Like {@link printable}, for text that must stay on its line. */
export function printableLine(text: string): string {
  return printable(text).replaceAll('\n', '\\n').replaceAll('\t', '\\t')
}
