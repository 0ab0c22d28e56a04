import { printable } from '../../base/printable.js'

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
