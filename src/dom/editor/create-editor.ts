import { checkOptions, refuseArgument } from '../../base/arguments.js'
import { checkObject } from '../../base/classes.js'
import { fail } from '../../base/errors.js'
import { DISPOSE, lifetimeOf, type AbortSignalLike } from '../../base/lifetime.js'
import { withoutTracking } from '../../base/reading.js'
import type { GObject, ParamSpec } from '../../core.js'
import type { FormControl } from '../controls/control.js'
import { fieldKindOf } from './field-kinds.js'
import { valueField } from './fields.js'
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
      element.append(...withoutTracking(() => fieldsOf([object], scope.signal, { ...options })))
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

/** @param chain The object to show, followed by those that it is nested in. */
function fieldsOf(chain: readonly GObject[], signal: AbortSignal, options: EditorOptions): HTMLElement[] {
  const object = chain[0] as AnyObject
  const { filter, control } = options
  return (object.constructor as typeof GObject)
    .listProperties()
    .filter((spec) => (filter ? filter(spec, object) : !spec.options.deprecated))
    .map((spec) => {
      const property = { object, spec, signal }
      const isNested = fieldKindOf(spec) === 'object'
      return isNested ? nestedField(property, chain, options) : valueField(property, control)
    })
}

function nestedField(
  property: ShownProperty,
  chain: readonly GObject[],
  options: EditorOptions,
): HTMLElement {
  const content = make('div', 'fields')
  const nextSignal = signalSeries(property.signal)
  let shown: unknown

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

  follow(property, (child) => {
    // Rebuilding for a notification without a change would take the focus away.
    if (child !== shown) show((shown = child) as GObject | null)
  })
  return grouped(property.spec, 'object', content)
}
