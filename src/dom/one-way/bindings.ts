import { refuseArgument } from '../../base/arguments.js'
import { fail } from '../../base/errors.js'
import { unknownName } from '../../base/names.js'
import { show } from '../../base/show.js'
import type { GObject, Path, PathValue } from '../../core.js'
import { checkElement, isElement, nodeTypeOf } from '../shared/arguments.js'
import type { ViewOptions } from '../shared/lifetime.js'
import { invoke, member, tagOf } from '../shared/node-members.js'
import { attributeWriter, spellBoolean } from './attributes.js'
import { assignProperty, awaitsUpgrade } from './custom-elements.js'
import { checkAttribute, checkProperty, checkTextHolder, checkUrl, checkUrlPart } from './injection-guards.js'
import { follow, spell, splitSubject, type FormatOptions, type Printable } from './subject.js'

/** Without a `format`, the value has to suit the element's property as it is. */
type PropertyOptions<V, Wanted> = [V] extends [Wanted]
  ? [options?: FormatOptions<V, Wanted>]
  : unknown extends V
    ? [options?: FormatOptions<V, Wanted>]
    : [options: FormatOptions<V, Wanted> & { format: unknown }]

type AssignableKey<E> = Exclude<keyof E & string, 'innerHTML' | 'outerHTML' | 'srcdoc'>

/** The properties that a form reset overwrites. */
const RESETTABLE = ['value', 'valueAsNumber', 'valueAsDate', 'checked', 'selected', 'selectedIndex', 'files']

/** Once it is typed in, a textarea stops following its text. */
function showDefault(area: HTMLTextAreaElement): void {
  if (area.value !== area.defaultValue) area.value = area.defaultValue
}

/** Follows the result of a function, which is tracked as in `computed`. */
export function bindText(read: () => Printable, node: Element | Text, options?: ViewOptions): () => void
/** Shows a property or path as the text of an element or a text node. Null and undefined show as nothing. */
export function bindText<T extends GObject, K extends string>(
  model: T,
  path: Path<T, K>,
  node: Element | Text,
  options?: NoInfer<FormatOptions<PathValue<T, K>, Printable>>,
): () => void
export function bindText(...args: unknown[]): () => void {
  const [subject, node, options = {}] = splitSubject<[Node, FormatOptions?]>(args)
  const where = 'bindText()'
  if (!isElement(node) && nodeTypeOf(node) !== 3) refuseArgument(where, 'an element or a text node', node)
  if (isElement(node) && tagOf(node) === 'input') {
    fail('invalid-argument', `${where} cannot show text in an <input>: use bindControl()`)
  }
  return follow(where, subject, options, (value) => {
    const element = isElement(node) ? node : node.parentElement
    checkTextHolder(where, element)
    const text = spell(subject, options, value)
    // Reusing the text node is cheaper, and leaving equal text alone keeps the user's selection.
    const first = member(node, 'firstChild')
    const holder = nodeTypeOf(first) === 3 && first === member(node, 'lastChild') ? first! : node
    if (invoke(holder, 'hasChildNodes') || member(holder, 'textContent') !== text) {
      Reflect.set(Reflect.getPrototypeOf(holder)!, 'textContent', text, holder)
    }
    if (element && tagOf(element) === 'textarea') showDefault(element as HTMLTextAreaElement)
  })
}

/** Follows the result of a function, which is tracked as in `computed`. */
export function bindAttribute(
  read: () => Printable,
  element: Element,
  attribute: string,
  options?: ViewOptions,
): () => void
/**
 * Keeps an attribute in step with a property or path. Null, undefined and false remove it, and true sets it
 * empty; attributes that need a word, such as `aria-*` and `translate`, get it.
 * Event handlers, `srcdoc` and `javascript:` URLs throw.
 */
export function bindAttribute<T extends GObject, K extends string>(
  model: T,
  path: Path<T, K>,
  element: Element,
  attribute: string,
  options?: NoInfer<FormatOptions<PathValue<T, K>, Printable>>,
): () => void
export function bindAttribute(...args: unknown[]): () => void {
  const [subject, element, name, options = {}] = splitSubject<[Element, string, FormatOptions?]>(args)
  const where = 'bindAttribute()'
  checkElement(where, element)
  if (typeof name !== 'string' || !/^[\p{L}_:][\p{L}\d_:.-]*$/u.test(name)) {
    refuseArgument(where, 'the name of an attribute', name)
  }
  checkAttribute(where, element, name)
  const write = attributeWriter(element, name)
  return follow(where, subject, options, (value) => {
    if (value === null || value === undefined) return write(null)
    if (typeof value === 'boolean') return write(spellBoolean(element, name, value))
    const text = spell(subject, options, value)
    checkUrl(where, element, name, text)
    write(text)
  })
}

/** Follows the result of a function, which is tracked as in `computed`. */
export function bindClass(
  read: () => unknown,
  element: Element,
  className: string,
  options?: ViewOptions,
): () => void
/** Gives an element a class while a property or path, or what `format` makes of it, is truthy. */
export function bindClass<T extends GObject, K extends string>(
  model: T,
  path: Path<T, K>,
  element: Element,
  className: string,
  options?: NoInfer<FormatOptions<PathValue<T, K>>>,
): () => void
export function bindClass(...args: unknown[]): () => void {
  const [subject, element, name, options = {}] = splitSubject<[Element, string, FormatOptions?]>(args)
  const where = 'bindClass()'
  checkElement(where, element)
  if (typeof name !== 'string' || !/^\S+$/.test(name)) refuseArgument(where, 'one class name', name)
  return follow(where, subject, options, (value) => member(element, 'classList').toggle(name, Boolean(value)))
}

function* keysOf(element: Element): Iterable<string> {
  for (const key in element) yield key
}

/** Follows the result of a function, which is tracked as in `computed`. */
export function bindElementProperty<E extends Element, Key extends AssignableKey<E>>(
  read: () => NoInfer<E[Key]>,
  element: E,
  key: Key,
  options?: ViewOptions,
): () => void
/**
 * Assigns a property or path to a property of an element, such as `disabled` or a progress bar's `value`.
 * `innerHTML`, `outerHTML`, `srcdoc`, `javascript:` URLs and their parts throw.
 */
export function bindElementProperty<
  T extends GObject,
  K extends string,
  E extends Element,
  Key extends AssignableKey<E>,
>(
  model: T,
  path: Path<T, K>,
  element: E,
  key: Key,
  ...options: PropertyOptions<NoInfer<PathValue<T, K>>, NoInfer<E[Key]>>
): () => void
export function bindElementProperty(...args: unknown[]): () => void {
  const [subject, element, key, options = {}] = splitSubject<[Element, string, FormatOptions?]>(args)
  const where = 'bindElementProperty()'
  checkElement(where, element)
  if (typeof key !== 'string') refuseArgument(where, 'the name of a property', key)
  checkProperty(where, element, key)
  const tag = `<${tagOf(element)}>`
  // A custom element gets its properties only when it is upgraded.
  const isCustom = tagOf(element).includes('-')
  if (!(key in element) && !isCustom && !awaitsUpgrade(element)) {
    fail('invalid-argument', `${tag} has no property ${unknownName(key, keysOf(element))}`)
  }
  function assign(value: unknown): void {
    // The DOM would spell these "null" and "undefined".
    const isBlank =
      (value ?? null) === null && !isCustom && typeof member(element, key as keyof Element) === 'string'
    checkUrl(where, element, key, value)
    checkUrlPart(where, element, key, value)
    if (!assignProperty(element, key, isBlank ? '' : value)) {
      fail('read-only', `The property ${show(key)} of ${tag} is read-only`)
    }
  }
  return follow(where, subject, options, assign, RESETTABLE.includes(key) ? element : undefined)
}
