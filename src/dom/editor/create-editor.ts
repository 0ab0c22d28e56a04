import { checkOptions, refuseArgument } from '../../base/arguments.js'
import { checkObject } from '../../base/classes.js'
import { fail } from '../../base/errors.js'
import { DISPOSE, lifetimeOf, type AbortSignalLike } from '../../base/lifetime.js'
import { withoutTracking } from '../../base/reading.js'
import { GObject, type ParamSpec } from '../../core.js'
import type { Draft } from '../../forms/draft.js'
import type { FormControl } from '../controls/control.js'
import { isDraft } from '../shared/arguments.js'
import { otherProblems } from './draft-problems.js'
import { fieldKindOf } from './field-kinds.js'
import { displayField, editableField } from './fields.js'
import { follow, grouped, make, signalSeries, type AnyObject, type ShownProperty } from './markup.js'

/** The options of {@link createEditor}. The callbacks also see the properties of nested objects. */
export interface EditorOptions {
  /** Chooses the properties to show. By default, all that are not deprecated. */
  filter?: (spec: ParamSpec, object: GObject) => boolean
  /** Makes the control of a read-write property, such as a slider. Undefined keeps the usual one. */
  control?: (spec: ParamSpec, object: GObject) => FormControl | undefined
  /** How many levels of nested objects get fields. 3 by default. */
  maxDepth?: number
  /** Disposes the editor when it aborts. */
  signal?: AbortSignalLike
}

/** A form that edits an object. */
export interface Editor extends Disposable {
  readonly element: HTMLFormElement
  /** Ends the bindings and takes the form out of the page. Doing it twice is harmless. */
  dispose(this: void): void
}

/**
 * Builds a labelled form from the object's ParamSpecs and keeps the two in step, until the editor or the
 * object is disposed or `signal` aborts. The caller puts `element` in the page.
 * Given a draft, it edits that and shows its problems, and writes to no object.
 */
export function createEditor(object: GObject, options: EditorOptions = {}): Editor {
  checkArguments(object, options)
  const lifetime = options.signal && lifetimeOf(options.signal)
  const element = make('form', 'editor')
  const scope = new AbortController()
  const resource = { release: dispose }
  const forget = object.onDispose(dispose)

  function dispose(): void {
    forget()
    lifetime?.removeResource(resource)
    withoutTracking(() => scope.abort())
    // A control named "remove" hides `element.remove`.
    Element.prototype.remove.call(element)
  }

  element.noValidate = true
  // Browsers would otherwise restore old input on reload, behind the model's back.
  element.autocomplete = 'off'
  // These outlast the editor, so that the form never navigates or shows values that the model never had.
  for (const type of ['submit', 'reset']) element.addEventListener(type, (event) => event.preventDefault())
  try {
    if (options.signal?.aborted) dispose()
    else {
      lifetime?.addResource(resource)
      // An effect that makes the form would otherwise make it anew at each keystroke.
      const fields = withoutTracking(() =>
        isDraft(object)
          ? draftFields(object, scope.signal, { ...options, isReadOnly: true })
          : fieldsOf([object], scope.signal, { ...options, isReadOnly: false }),
      )
      element.append(...fields)
    }
  } catch (error) {
    dispose()
    throw error
  }
  return { element, dispose, [DISPOSE]: dispose }
}

function checkArguments(object: GObject, options: EditorOptions): void {
  checkObject('createEditor()', object)
  checkOptions('createEditor()', options, {
    filter: 'function',
    control: 'function',
    maxDepth: 'number',
    signal: 'object',
  })
  const { maxDepth = 0 } = options
  if (maxDepth < 0 || !(Number.isInteger(maxDepth) || maxDepth === Infinity)) {
    refuseArgument('The option "maxDepth" of createEditor()', 'a count', maxDepth)
  }
  if (object.isDisposed) fail('disposed', `createEditor() cannot edit a disposed ${object.gtype.name}`)
  if (typeof document === 'undefined')
    fail('invalid-argument', 'createEditor() needs a document: call it in a browser')
}

interface Settings extends EditorOptions {
  /** Whether objects get no controls. Cancel could not take back an edit of a draft's child. */
  readonly isReadOnly: boolean
}

const specsOf = (object: GObject): readonly ParamSpec[] =>
  (object.constructor as typeof GObject).listProperties()

const chosen = (specs: readonly ParamSpec[], object: GObject, { filter }: Settings): ParamSpec[] =>
  specs.filter((spec) => (filter ? filter(spec, object) : !spec.options.deprecated))

/** @param chain The object to show, followed by those that it is nested in. */
function fieldsOf(chain: readonly GObject[], signal: AbortSignal, options: Settings): HTMLElement[] {
  const object = chain[0] as AnyObject
  return chosen(specsOf(object), object, options).map((spec) => {
    const property = { object, spec, signal }
    if (fieldKindOf(spec) === 'object') return nestedField(property, chain, options)
    return (
      (options.isReadOnly ? undefined : editableField(property, options.control)) ?? displayField(property)
    )
  })
}

function draftFields(draft: Draft, signal: AbortSignal, options: Settings): HTMLElement[] {
  const object = draft.$object
  const specs = object ? specsOf(object) : draft.$fields().map(({ spec }) => spec)
  const edited = new Set<string>()
  const fields = chosen(specs, object ?? draft, options).map((spec) => {
    const draftField = draft.$field(spec.key)
    const property = {
      object: (draftField ? draft : object) as GObject as AnyObject,
      spec,
      signal,
      draftField,
    }
    if (fieldKindOf(spec) === 'object') return nestedField(property, [object ?? draft], options)
    const field = draftField && editableField(property, options.control)
    if (field) edited.add(spec.key)
    return field ?? displayField(property)
  })
  return [...fields, otherProblems(draft, edited, signal)]
}

function nestedField(property: ShownProperty, chain: readonly GObject[], options: Settings): HTMLElement {
  const content = make('div', 'fields')
  const nextSignal = signalSeries(property.signal)
  let shown: GObject | null | undefined

  function show(child: GObject | null): void {
    const signal = nextSignal()
    const note = (text: string): void => content.replaceChildren(make('p', 'note', text))
    if (!child) return note('None')
    const { name } = child.gtype
    if (child.isDisposed) return note(`${name} (disposed)`)
    if (chain.includes(child)) return note(`${name} (shown above)`)
    signal.addEventListener(
      'abort',
      child.onDispose(() => show(child)),
    )
    // Also what remains if one of the user's callbacks throws below, rather than the last object's fields.
    note(name)
    if (chain.length > (options.maxDepth ?? 3)) return
    const fields = fieldsOf([child, ...chain], signal, options)
    if (fields.length) content.replaceChildren(...fields)
  }

  follow(property, (value) => {
    const child = value instanceof GObject ? value : null
    // Rebuilding for a notification without a change would take the focus away.
    if (child !== shown) show((shown = child))
  })
  return grouped(property.spec, 'object', content)
}
