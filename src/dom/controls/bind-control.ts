import { checkOptions, refuseArgument } from '../../base/arguments.js'
import { withoutTracking } from '../../base/reading.js'
import { GObject, type ParamSpec, type Path, type PathValue } from '../../core.js'
import type { Draft } from '../../forms/draft.js'
import { isNumeric, type Codec } from '../../forms/text/codec.js'
import type { FieldName } from '../../forms/types.js'
import { watch } from '../../forms/watch.js'
import { checkModel, findSpec, isDraft } from '../shared/arguments.js'
import { listenForResets, onFormReset } from '../shared/form-reset.js'
import { startBinding, type Defer, type ViewOptions } from '../shared/lifetime.js'
import { Bounds, dateAttributes, numericAttributes } from './bounds.js'
import { ControlBinding } from './control-binding.js'
import { showBlank, type Binding, type Control, type FormControl } from './control.js'
import { DraftBinding } from './draft-binding.js'
import { editListeners, watchOptions } from './edit-events.js'
import { elementsOf, isEditable, pickControl } from './pick-control.js'

/** The options of {@link bindControl}. */
export interface ControlOptions<V = unknown> extends ViewOptions {
  /** When to write: at every `input` (the default), or at `change`, when the user is done. */
  event?: 'input' | 'change'
  /** The text of a field for a value. */
  format?: (value: V) => string
  /**
   * The value for a field's text or a choice's `value`. To refuse the text, return undefined, or throw
   * an Error whose message is for the user.
   */
  parse?: (text: string) => V | (V extends readonly (infer Item)[] ? Item : never) | undefined
}

/** Sets an attribute that the page left out, for as long as the binding lasts. */
function lend(element: Element, name: string, defer: Defer, text = ''): void {
  if (element.hasAttribute(name)) return
  element.setAttribute(name, text)
  defer(() => element.getAttribute(name) === text && element.removeAttribute(name))
}

/**
 * Keeps a value of a draft and a form control in step. Text that does not convert goes into the draft as that text.
 * The control shows its error once it is edited or a commit has found a problem, and the first bad one then gets the focus.
 */
export function bindControl<T extends GObject, K extends FieldName<T>>(
  draft: Draft<T>,
  name: K,
  element: FormControl | Iterable<Node>,
  options?: NoInfer<ControlOptions<PathValue<T, K>>>,
): () => void
/**
 * Keeps a property or path and a form control in step, both ways; a read-only property is only shown.
 * While a link of the path is null, the control is empty and disabled.
 * `element` is an input, a select, a textarea, or a group of radio buttons or checkboxes.
 * Invalid input leaves the model alone and sets the control's custom validity. Input that a rule refuses
 * is tried again when the model changes.
 * Returns a function that ends the binding, as disposing of the model does.
 */
export function bindControl<T extends GObject, K extends string>(
  model: T,
  path: Path<T, K>,
  element: FormControl | Iterable<Node>,
  options?: NoInfer<ControlOptions<PathValue<T, K>>>,
): () => void
export function bindControl(model: GObject, path: string, element: unknown, given: object = {}): () => void {
  checkModel('bindControl()', model)
  checkOptions('bindControl()', given, {
    signal: 'object',
    event: 'string',
    format: 'function',
    parse: 'function',
  })
  const options = given as Options
  const { event = 'input' } = options
  if (event !== 'input' && event !== 'change') {
    refuseArgument('The option "event" of bindControl()', '"input" or "change"', event)
  }
  const elements = elementsOf(element)
  if (isDraft(model)) return withoutTracking(() => bindDraft(model, path, elements, options))
  const isPath = typeof path === 'string' && path.includes('.')
  return withoutTracking(() => (isPath ? bindThroughLinks : bindOwnProperty)(model, path, elements, options))
}

type Elements = ReturnType<typeof elementsOf>
type Options = ControlOptions & Partial<Codec>

/** Binds the last property of the path anew on each object that comes to stand before it. */
function bindThroughLinks(model: GObject, path: string, elements: Elements, options: Options): () => void {
  model.getPath(path)
  const dot = path.lastIndexOf('.')
  const [links, name] = [path.slice(0, dot), path.slice(dot + 1)]
  return startBinding(model, options, (defer) => {
    let unbind = (): void => {}
    const moveTo = (owner: unknown): void => {
      unbind()
      unbind =
        owner instanceof GObject && !owner.isDisposed
          ? bindOwnProperty(owner, name, elements, { ...options, signal: undefined })
          : showNothing(elements)
    }
    defer(() => unbind())
    defer(model.watch(links, moveTo))
    moveTo(model.getPath(links))
  })
}

function showNothing(elements: Elements): () => void {
  return startBinding(undefined, {}, (defer) => {
    showBlank(elements)
    for (const element of elements) {
      if ('selectedIndex' in element) element.selectedIndex = -1
      lend(element, 'disabled', defer)
    }
  })
}

function bindOwnProperty(model: GObject, name: string, elements: Elements, options: Options): () => void {
  model.getProperty(name)
  const spec = findSpec(model, name)!
  const bind = (control: Control): Binding => new ControlBinding(model, spec, elements, control)
  return bindElements({ model, spec, bind, canEdit: () => isEditable(spec) }, elements, options)
}

function bindDraft(draft: Draft, name: string, elements: Elements, options: Options): () => void {
  const field = draft.$field(name)
  if (field) {
    const bind = (control: Control): Binding => new DraftBinding(field, elements, control)
    return bindElements(
      { model: draft, spec: field.spec, bind, canEdit: () => field.isEditable },
      elements,
      options,
    )
  }
  // What is left is only shown: a property that the draft cannot write, or one of its own, such as `isDirty`.
  const object = draft.$object
  const owner = object && findSpec(object, name) ? object : draft
  if (!findSpec(owner, name)) refuseArgument('bindControl()', 'the name of a value of the draft', name)
  return startBinding(draft, options, (defer) => defer(bindOwnProperty(owner, name, elements, options)))
}

interface Target {
  readonly model: GObject
  readonly spec: ParamSpec
  readonly bind: (control: Control) => Binding
  /** Tracked. Once false, it stays so. */
  readonly canEdit: () => boolean
}

function bindElements(
  { model, spec, bind, canEdit }: Target,
  elements: Elements,
  options: Options,
): () => void {
  const { event = 'input' } = options
  const [first] = elements
  // With a format of the page's own, the field may show another unit than the property's bounds are in.
  const bounds = isNumeric(first)
    ? new Bounds(first, options.format || options.parse ? { step: 'any' } : numericAttributes(spec))
    : undefined
  const label = isDraft(model) ? spec.$label : `${model.gtype.name}.${spec.key}`
  const control = pickControl(elements, spec, label, options, bounds)
  const binding = bind(control)

  return startBinding(model, options, (defer) => {
    const edit = (isFinal: boolean): void => binding.edit({ isFinal, write: isFinal || event === 'input' })
    const others = {
      focus: () => listenForResets(first),
      compositionstart: () => binding.startComposition(),
      compositionend: () => binding.endComposition(event === 'input'),
      // A field that is hidden or moved mid-composition may never see its end.
      blur: () => binding.endComposition(true),
    }
    const last = { blur: () => binding.finish?.() }
    const listeners = [others, editListeners(first, edit), last].flatMap((each) => Object.entries(each))
    const onReset = (): (() => void) => binding.prepareReset()

    for (const each of elements) {
      for (const [type, listener] of listeners) {
        each.addEventListener(type, listener)
        defer(() => each.removeEventListener(type, listener))
      }
      defer(onFormReset(each, onReset))
    }
    const lock = (): void => {
      for (const each of elements)
        lend(each, control.isTyped && each.type !== 'color' ? 'readonly' : 'disabled', defer)
    }
    if (!canEdit()) lock()
    else if (!isEditable(spec)) defer(watch(canEdit, (can) => can || lock()))
    if (!options.format && !options.parse)
      for (const [bound, text] of Object.entries(dateAttributes(spec, first))) lend(first, bound, defer, text)
    // The browser moves a slider to fit new bounds, and selects the first option whenever options come or go.
    if (bounds) defer(bounds.watch(() => first.type === 'range' && binding.show()))
    if (first.localName === 'select') defer(watchOptions(first, () => binding.show()))
    binding.attachTo(defer)
  })
}
