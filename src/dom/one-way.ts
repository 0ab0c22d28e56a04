import { checkOptions, refuseArgument } from '../base/arguments.js'
import { fail } from '../base/errors.js'
import { unknownName } from '../base/names.js'
import { show } from '../base/show.js'
import { GObject, type Path, type PathValue } from '../core.js'
import { codecOf } from './codec.js'
import { checkAttribute, checkProperty, checkTextHolder, checkUrl } from './sinks.js'
import { checkElement, checkModel, findSpec, isElement, nodeTypeOf, tie, type ViewOptions } from './tie.js'

/** The options of the one-way bindings. */
export interface FormatOptions<V = unknown, Shown = unknown> extends ViewOptions {
  /** What to show for a value. */
  format?: (value: V) => Shown
}

type Printable = string | number | bigint | boolean | null | undefined

/** Without a `format`, the value has to suit the element's property as it is. */
type PropertyOptions<V, Wanted> = [V] extends [Wanted]
  ? [options?: FormatOptions<V, Wanted>]
  : unknown extends V
    ? [options?: FormatOptions<V, Wanted>]
    : [options: FormatOptions<V, Wanted> & { format: unknown }]

/** For these attributes an empty or absent value does not mean true or false. */
const SPELLS_BOOLEANS = /^(aria-.*|contenteditable|draggable|spellcheck)$/i

function follow(where: string, model: GObject, path: string, given: object, apply: (shown: unknown) => void) {
  checkModel(where, model)
  checkOptions(where, given, { signal: 'object', format: 'function' })
  const options = given as FormatOptions
  const { format } = options
  function update(value: unknown): void {
    if (!format) return apply(value)
    const shown = format(value)
    if (shown instanceof Promise) refuseArgument(where, 'format to answer at once', shown)
    apply(shown)
  }
  return tie(model, options, (defer) => {
    defer(model.watch(path, update))
    update(model.getPath(path))
  })
}

/** Spells values as a text field would. The property is looked up late, since links can be swapped. */
function speller(model: GObject, path: string, options: FormatOptions): (value: unknown) => string {
  return (value) => {
    if (value === null || value === undefined) return ''
    if (options.format || (typeof value !== 'number' && value !== '\0')) return String(value as Printable)
    const dot = path.lastIndexOf('.')
    const owner: unknown = dot < 0 ? model : model.getPath(path.slice(0, dot))
    const spec = owner instanceof GObject ? findSpec(owner, path.slice(dot + 1)) : undefined
    return ((spec && codecOf(spec)?.format) ?? String)(value)
  }
}

/** Shows a property or path as the text of an element or a text node. Null and undefined show as nothing. */
export function bindText<T extends GObject, K extends string>(
  model: T,
  path: Path<T, K>,
  node: Element | Text,
  options?: NoInfer<FormatOptions<PathValue<T, K>, Printable>>,
): () => void
export function bindText(model: GObject, path: string, node: Node, options: object = {}): () => void {
  const where = 'bindText()'
  if (!isElement(node) && nodeTypeOf(node) !== 3) refuseArgument(where, 'an element or a text node', node)
  if (isElement(node) && node.localName === 'input') {
    fail('invalid-argument', `${where} cannot show text in an <input>: use bindControl()`)
  }
  const spell = speller(model, path, options)
  return follow(where, model, path, options, (value) => {
    checkTextHolder(where, isElement(node) ? node : node.parentElement)
    const text = spell(value)
    // Reusing the text node is cheaper, and leaving equal text alone keeps the user's selection.
    const { firstChild } = node
    const holder = nodeTypeOf(firstChild) === 3 && firstChild === node.lastChild ? firstChild! : node
    if (holder.hasChildNodes() || holder.textContent !== text) holder.textContent = text
  })
}

/**
 * Keeps an attribute in step with a property or path. Null, undefined and false remove it, and true sets it
 * empty; `aria-*` attributes get "true" and "false". Event handlers, `srcdoc` and `javascript:` URLs throw.
 */
export function bindAttribute<T extends GObject, K extends string>(
  model: T,
  path: Path<T, K>,
  element: Element,
  attribute: string,
  options?: NoInfer<FormatOptions<PathValue<T, K>, Printable>>,
): () => void
export function bindAttribute(
  model: GObject,
  path: string,
  element: Element,
  name: string,
  options: object = {},
): () => void {
  const where = 'bindAttribute()'
  checkElement(where, element)
  if (typeof name !== 'string' || !/^[\p{L}_:][\p{L}\d_:.-]*$/u.test(name)) {
    refuseArgument(where, 'the name of an attribute', name)
  }
  checkAttribute(where, element, name)
  const spell = speller(model, path, options)
  return follow(where, model, path, options, (value) => {
    const isSwitch = typeof value === 'boolean' && !SPELLS_BOOLEANS.test(name)
    if (value === null || value === undefined || (isSwitch && !value)) return element.removeAttribute(name)
    const text = isSwitch ? '' : spell(value)
    checkUrl(where, element, name, text)
    // Setting an equal `src` would load it again.
    if (element.getAttribute(name) !== text) element.setAttribute(name, text)
  })
}

/** Gives an element a class while a property or path, or what `format` makes of it, is truthy. */
export function bindClass<T extends GObject, K extends string>(
  model: T,
  path: Path<T, K>,
  element: Element,
  className: string,
  options?: NoInfer<FormatOptions<PathValue<T, K>>>,
): () => void
export function bindClass(
  model: GObject,
  path: string,
  element: Element,
  name: string,
  options: object = {},
): () => void {
  const where = 'bindClass()'
  checkElement(where, element)
  if (typeof name !== 'string' || !/^\S+$/.test(name)) refuseArgument(where, 'one class name', name)
  return follow(where, model, path, options, (value) => element.classList.toggle(name, Boolean(value)))
}

function* keysOf(element: Element): Iterable<string> {
  for (const key in element) yield key
}

/**
 * Assigns a property or path to a property of an element, such as `disabled` or a progress bar's `value`.
 * `innerHTML`, `outerHTML`, `srcdoc` and `javascript:` URLs throw.
 */
export function bindElementProperty<
  T extends GObject,
  K extends string,
  E extends Element,
  Key extends Exclude<keyof E & string, 'innerHTML' | 'outerHTML' | 'srcdoc'>,
>(
  model: T,
  path: Path<T, K>,
  element: E,
  key: Key,
  ...options: PropertyOptions<NoInfer<PathValue<T, K>>, NoInfer<E[Key]>>
): () => void
export function bindElementProperty(
  model: GObject,
  path: string,
  element: Element,
  key: string,
  options: object = {},
): () => void {
  const where = 'bindElementProperty()'
  checkElement(where, element)
  if (typeof key !== 'string') refuseArgument(where, 'the name of a property', key)
  checkProperty(where, element, key)
  const tag = `<${element.localName}>`
  // A custom element gets its properties only when it is upgraded.
  const isCustom = element.localName.includes('-')
  if (!(key in element) && !isCustom) {
    fail('invalid-argument', `${tag} has no property ${unknownName(key, keysOf(element))}`)
  }
  return follow(where, model, path, options, (value) => {
    // The DOM would spell these "null" and "undefined".
    const isBlank = (value ?? null) === null && !isCustom && typeof Reflect.get(element, key) === 'string'
    checkUrl(where, element, key, value)
    if (!Reflect.set(element, key, isBlank ? '' : value)) {
      fail('read-only', `The property ${show(key)} of ${tag} is read-only`)
    }
  })
}
