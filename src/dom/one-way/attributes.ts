// How a value becomes an attribute, where presence and a plain name are not enough.
import { invoke, member, tagOf } from '../shared/node-members.js'

const HTML = 'http://www.w3.org/1999/xhtml'
const MATHML = 'http://www.w3.org/1998/Math/MathML'
const PREFIXES = new Map([
  ['xlink', 'http://www.w3.org/1999/xlink'],
  ['xml', 'http://www.w3.org/XML/1998/namespace'],
])

const TRUE_OR_FALSE = /^(aria-.*|contenteditable|draggable|spellcheck|preservealpha)$/
const MATHML_TRUE_OR_FALSE =
  /^(accent|accentunder|displaystyle|fence|largeop|movablelimits|separator|stretchy|symmetric)$/
const AUTOCOMPLETING = ['form', 'input', 'select', 'textarea']
/** These are on when empty, and inherited or on when absent, so only a word turns them off. */
const OFF_WORDS = new Map([
  ['translate', 'no'],
  ['writingsuggestions', 'false'],
  ['autocorrect', 'off'],
  ['autocapitalize', 'off'],
])

/** The text that turns an attribute on or off. Null stands for no attribute. */
export function spellBoolean(element: Element, attribute: string, isOn: boolean): string | null {
  const name = attribute.toLowerCase()
  if (TRUE_OR_FALSE.test(name)) return String(isOn)
  if (MATHML_TRUE_OR_FALSE.test(name) && member(element, 'namespaceURI') === MATHML) return String(isOn)
  if (name === 'autocomplete' && AUTOCOMPLETING.includes(tagOf(element))) return isOn ? 'on' : 'off'
  return isOn ? '' : (OFF_WORDS.get(name) ?? null)
}

/**
 * Returns a function that sets an attribute, or removes it for null. As in the HTML parser, a prefix means
 * a namespace only on SVG and MathML elements. Equal text is left alone: an equal `src` would load again.
 */
export function attributeWriter(element: Element, name: string): (text: string | null) => void {
  const [, prefix = '', local = ''] = /^([^:]+):([^:]+)$/.exec(name) ?? []
  const namespace = member(element, 'namespaceURI') === HTML ? undefined : PREFIXES.get(prefix)
  if (namespace) {
    return (text) => {
      if (text === null) element.removeAttributeNS(namespace, local)
      else if (element.getAttributeNS(namespace, local) !== text)
        element.setAttributeNS(namespace, name, text)
    }
  }
  return (text) => {
    if (text === null) invoke(element, 'removeAttribute', name)
    else if (invoke(element, 'getAttribute', name) !== text) invoke(element, 'setAttribute', name, text)
  }
}
