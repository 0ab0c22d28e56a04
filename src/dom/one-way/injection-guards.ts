// The places in a page where a string stops being text. One-way bindings refuse them all.
import { fail } from '../../base/errors.js'
import { show } from '../../base/show.js'
import { tagOf } from '../shared/node-members.js'

const MARKUP = ['innerhtml', 'outerhtml', 'srcdoc']
const URLS = ['href', 'src', 'action', 'formaction', 'data']
const URL_PARTS = ['username', 'password', 'host', 'hostname', 'port', 'pathname', 'search', 'hash']
const LINKS = ['a', 'area']
/** With these, an SVG animation can write any attribute, `href` included. */
const ANIMATED = ['to', 'from', 'by', 'values']
const FRAMES = ['iframe', 'frame', 'object', 'embed']
const CONTENT = ['textContent', 'innerText', 'outerText']

function refuseScript(where: string, element: Element | null): void {
  if (!element || tagOf(element) !== 'script') return
  fail('invalid-argument', `${where} refuses a <script> element, which would run the value as code`)
}

/** Refuses the elements whose text is a program. */
export function checkTextHolder(where: string, element: Element | null): void {
  refuseScript(where, element)
  if (!element || tagOf(element) !== 'style') return
  fail('invalid-argument', `${where} refuses a <style> element, which would parse the value as CSS`)
}

function refuseMarkup(where: string, name: string): void {
  if (!MARKUP.includes(name.toLowerCase())) return
  fail(
    'invalid-argument',
    `${where} refuses ${show(name)}, which would parse the value as HTML: use bindText()`,
  )
}

export function checkAttribute(where: string, element: Element, name: string): void {
  refuseScript(where, element)
  refuseMarkup(where, name)
  if (!/^on/i.test(name)) return
  fail(
    'invalid-argument',
    `${where} refuses ${show(name)}, which would run the value as code: add a listener`,
  )
}

export function checkProperty(where: string, element: Element, key: string): void {
  refuseScript(where, element)
  refuseMarkup(where, key)
  if (CONTENT.includes(key)) checkTextHolder(where, element)
  if (key === '__proto__') fail('invalid-argument', `${where} refuses "__proto__"`)
}

/** The scheme as the URL parser sees it, which skips leading controls and every tab and line break. */
function schemeOf(url: string): string | undefined {
  let start = 0
  while (url.charCodeAt(start) <= 0x20) start++
  return /^([a-z]+):/i.exec(url.slice(start).replace(/[\t\n\r]/g, ''))?.[1]?.toLowerCase()
}

function urlsIn(element: Element, name: string, value: unknown): string[] {
  // A custom element's `data` can be anything, also an object with no spelling.
  if (tagOf(element).includes('-') && typeof value !== 'string' && !(value instanceof URL)) return []
  if (URLS.includes(name) || name.endsWith(':href')) return [String(value)]
  if (name === 'protocol') return [`${String(value)}:`]
  const isAnimation = tagOf(element) === 'set' || tagOf(element) === 'animate'
  return isAnimation && ANIMATED.includes(name) ? String(value).split(';') : []
}

/** Refuses a value that the attribute or property `name` would run as code or load as a page. */
export function checkUrl(where: string, element: Element, name: string, value: unknown): void {
  for (const url of urlsIn(element, name.toLowerCase(), value)) {
    const scheme = schemeOf(url)
    if (scheme === 'javascript' || (scheme === 'data' && FRAMES.includes(tagOf(element)))) {
      fail('invalid-value', `${where} refuses a ${scheme}: URL for ${show(name)} of <${tagOf(element)}>`)
    }
  }
}

/** Refuses a value that the property `key` would add to a link's `javascript:` URL, all of which is code. */
export function checkUrlPart(where: string, element: Element, key: string, value: unknown): void {
  if (!URL_PARTS.includes(key) || !LINKS.includes(tagOf(element)) || (value ?? '') === '') return
  if ((element as HTMLAnchorElement).protocol !== 'javascript:') return
  fail(
    'invalid-value',
    `${where} refuses ${show(key)} of <${tagOf(element)}>, whose javascript: URL would run the value as code`,
  )
}
