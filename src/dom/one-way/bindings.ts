import { checkOptions, refuseArgument } from '../../base/arguments.js'
import { fail } from '../../base/errors.js'
import { unknownName } from '../../base/names.js'
import { show } from '../../base/show.js'
import { GObject, type ParamSpec, type Path, type PathValue } from '../../core.js'
import { asKind } from '../../paramspec/kinds.js'
import { attributeWriter, spellBoolean } from './attributes.js'
import { codecOf } from '../shared/codec.js'
import { hearResets, onFormReset } from '../shared/form-reset.js'
import { invoke, member, tagOf } from '../shared/node-members.js'
import { checkAttribute, checkProperty, checkTextHolder, checkUrl, checkUrlPart } from './injection-guards.js'
import { checkElement, checkModel, findSpec, isElement, nodeTypeOf } from '../shared/arguments.js'
import { startBinding, type ViewOptions } from '../shared/lifetime.js'
import { assignProperty, awaitsUpgrade } from './custom-elements.js'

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

/** The properties that a form reset overwrites. */
const RESETTABLE = ['value', 'valueAsNumber', 'valueAsDate', 'checked', 'selected', 'selectedIndex', 'files']

/** Applies each value. With a `control`, the present one is applied again after a reset of its form. */
function follow(
  where: string,
  model: GObject,
  path: string,
  given: object,
  apply: (shown: unknown) => void,
  control?: Element,
) {
  checkModel(where, model)
  checkOptions(where, given, { signal: 'object', format: 'function' })
  const options = given as FormatOptions
  const { format } = options
  function update(value: unknown): void {
    if (control) hearResets(control)
    if (!format) return apply(value)
    const shown = format(value)
    if (shown instanceof Promise) refuseArgument(where, 'format to answer at once', shown)
    apply(shown)
  }
  return startBinding(model, options, (defer) => {
    defer(model.watch(path, update))
    update(model.getPath(path))
    if (!control) return
    let hasEnded = false
    defer(() => (hasEnded = true))
    defer(onFormReset(control, () => () => hasEnded || update(model.getPath(path))))
  })
}

/** Spells values as a text field would. The property is looked up late, since links can be swapped. */
function formatterFor(model: GObject, path: string, options: FormatOptions): (value: unknown) => string {
  return (value) => {
    if (value === null || value === undefined) return ''
    if (options.format || (typeof value !== 'number' && typeof value !== 'object' && value !== '\0'))
      return String(value as Printable)
    const dot = path.lastIndexOf('.')
    const owner: unknown = dot < 0 ? model : model.getPath(path.slice(0, dot))
    const spec = owner instanceof GObject ? findSpec(owner, path.slice(dot + 1)) : undefined
    return spec ? spellAs(spec, value) : String(value as Printable)
  }
}

function spellAs(spec: ParamSpec, value: unknown): string {
  if (value === null) return ''
  const ofRecord = asKind('record', spec)?.elementSpec
  if (ofRecord)
    return Object.entries(value as object)
      .map(([key, item]) => `${key}: ${spellAs(ofRecord, item)}`)
      .join(', ')
  const ofArray = asKind('array', spec)?.elementSpec
  // These items have no useful `toString`.
  if (ofArray && ['date', 'record', 'schema'].includes(ofArray.$kind))
    return (value as unknown[]).map((item) => spellAs(ofArray, item)).join()
  return (codecOf(spec)?.format ?? String)(value)
}

/** Once it is typed in, a textarea stops following its text. */
function showDefault(area: HTMLTextAreaElement): void {
  if (area.value !== area.defaultValue) area.value = area.defaultValue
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
  if (isElement(node) && tagOf(node) === 'input') {
    fail('invalid-argument', `${where} cannot show text in an <input>: use bindControl()`)
  }
  const spell = formatterFor(model, path, options)
  return follow(where, model, path, options, (value) => {
    const element = isElement(node) ? node : node.parentElement
    checkTextHolder(where, element)
    const text = spell(value)
    // Reusing the text node is cheaper, and leaving equal text alone keeps the user's selection.
    const first = member(node, 'firstChild')
    const holder = nodeTypeOf(first) === 3 && first === member(node, 'lastChild') ? first! : node
    if (invoke(holder, 'hasChildNodes') || member(holder, 'textContent') !== text) {
      Reflect.set(Reflect.getPrototypeOf(holder)!, 'textContent', text, holder)
    }
    if (element && tagOf(element) === 'textarea') showDefault(element as HTMLTextAreaElement)
  })
}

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
  const spell = formatterFor(model, path, options)
  const write = attributeWriter(element, name)
  return follow(where, model, path, options, (value) => {
    if (value === null || value === undefined) return write(null)
    if (typeof value === 'boolean') return write(spellBoolean(element, name, value))
    const text = spell(value)
    checkUrl(where, element, name, text)
    write(text)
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
  return follow(where, model, path, options, (value) =>
    member(element, 'classList').toggle(name, Boolean(value)),
  )
}

function* keysOf(element: Element): Iterable<string> {
  for (const key in element) yield key
}

/**
 * Assigns a property or path to a property of an element, such as `disabled` or a progress bar's `value`.
 * `innerHTML`, `outerHTML`, `srcdoc`, `javascript:` URLs and their parts throw.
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
  return follow(where, model, path, options, assign, RESETTABLE.includes(key) ? element : undefined)
}
