/** An XML element. An attribute that is undefined or false is left out, and true is written as 1. */
export interface Element {
  readonly tag: string
  readonly attributes: Readonly<Record<string, string | number | boolean | undefined>>
  readonly content: string | readonly (Element | undefined)[]
}

export function element(
  tag: string,
  attributes: Element['attributes'],
  content: Element['content'] = [],
): Element {
  return { tag, attributes, content }
}

const UNPRINTABLE = /(?![\n\t])[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069\ufffe\uffff]/gu

/** Spells as `\u001b` what XML cannot hold or a terminal would obey. Line feeds and tabs stay. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`)
}

/** Like {@link printable}, for text that must stay on its line. */
export function printableLine(text: string): string {
  return printable(text).replaceAll('\n', '\\n').replaceAll('\t', '\\t')
}

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\n': '&#10;',
  '\t': '&#9;',
}

const escape = (text: string, special: RegExp): string =>
  printable(text).replace(special, (char) => ENTITIES[char]!)

export function writeXml({ tag, attributes, content }: Element, indent = ''): string {
  let start = `${indent}<${tag}`
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined || value === false) continue
    start += ` ${name}="${escape(String(value === true ? 1 : value), /[&<>"\n\t]/g)}"`
  }
  if (typeof content === 'string') return `${start}>${escape(content, /[&<>]/g)}</${tag}>\n`
  const inner = content.map((child) => (child ? writeXml(child, `${indent}  `) : '')).join('')
  return inner ? `${start}>\n${inner}${indent}</${tag}>\n` : `${start}/>\n`
}
