// The markup and the lifetimes that all of an editor's fields share.
import type { GObject, ParamSpec } from '../../core.js'
import type { Field } from '../../forms/field.js'
import type { FormControl } from '../controls/control.js'
import { labelOf } from './wording.js'

/** An object whose properties are known only at run time. */
export type AnyObject = GObject & {
  readonly $properties: Record<string, ParamSpec>
  readonly $signals: Record<string, GObject['$signals']['notify']>
}

/** One property of one object, shown until `signal` aborts. */
export interface ShownProperty {
  readonly object: AnyObject
  readonly spec: ParamSpec
  readonly signal: AbortSignal
  /** Where the value and its edits are kept, if `object` is a draft. */
  readonly draftField?: Field | undefined
}

/** Calls `stop` when `signal` aborts. */
export function until(signal: AbortSignal, stop: () => void): void {
  if (signal.aborted) stop()
  else signal.addEventListener('abort', stop)
}

// The random part keeps apart the editors of two copies of this module in one page.
let prefix: string | undefined
let lastId = 0

const newId = (): string => `${(prefix ??= `gobject-${Math.random().toString(36).slice(2, 8)}`)}-${++lastId}`

export function make<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  part?: string,
  text?: string,
): HTMLElementTagNameMap[K] {
  const element = document.createElement(tag)
  if (part) element.className = `gobject-${part}`
  if (text) element.textContent = text
  return element
}

export function button(part: string, text: string): HTMLButtonElement {
  return Object.assign(make('button', part, text), { type: 'button' })
}

/** Returns a function that aborts the signal that it gave last and gives a new one. All end with `parent`. */
export function signalSeries(parent: AbortSignal): () => AbortSignal {
  let current: AbortController | undefined
  parent.addEventListener('abort', () => current?.abort(), { once: true })
  return () => {
    current?.abort()
    current = new AbortController()
    return current.signal
  }
}

/** Runs `show` with the property's value, now and at each notification. */
export function follow(
  { object, spec, signal, draftField }: ShownProperty,
  show: (value: unknown) => void,
): void {
  if (draftField) return until(signal, draftField.watchValue(show))
  const update = (): void => show(object.getProperty(spec.name))
  object.connect(`notify::${spec.name}`, update, { signal })
  update()
}

function accessOf({ options, $isComputed }: ParamSpec): string {
  if ($isComputed && options.readOnly) return 'computed'
  if (options.readOnly) return 'read-only'
  if (options.constructOnly) return 'construct-only'
  return options.writeOnly ? 'write-only' : 'read-write'
}

function describe(element: Element, description: HTMLElement): void {
  description.id = newId()
  const earlier = element.getAttribute('aria-describedby')
  element.setAttribute('aria-describedby', earlier ? `${earlier} ${description.id}` : description.id)
}

function finish(field: HTMLElement, described: Element, spec: ParamSpec, kind: string): void {
  Object.assign(field.dataset, { property: spec.name, kind, access: accessOf(spec) })
  if (!spec.blurb) return
  describe(described, field.appendChild(make('p', 'help', spec.blurb)))
}

/** A label, a control or an output, and the help. */
export function labelled(spec: ParamSpec, kind: string, control: HTMLElement): HTMLElement {
  const field = make('div', 'field')
  const label = make('label', 'label', labelOf(spec))
  label.htmlFor = control.id ||= newId()
  field.append(label, control)
  finish(field, control, spec, kind)
  return field
}

/** A fieldset with a legend, the help and `content`. */
export function grouped(spec: ParamSpec, kind: string, content: HTMLElement): HTMLElement {
  const field = make('fieldset', 'group')
  field.append(make('legend', 'label', labelOf(spec)))
  finish(field, field, spec, kind)
  field.append(content)
  return field
}

/** Adds a place for a message to `field`. Returns a function that shows a message, or none for `''`. */
export function addMessage(field: HTMLElement, controls: readonly FormControl[]): (text: string) => void {
  // It stays in the page while empty: a live region that appears with its text is often not announced.
  const message = field.appendChild(make('p', 'error'))
  message.setAttribute('aria-live', 'polite')
  describe(field instanceof HTMLFieldSetElement ? field : controls[0]!, message)
  return (text) => {
    if (message.textContent !== text) message.textContent = text
    for (const control of controls) {
      if (text) control.setAttribute('aria-invalid', 'true')
      else control.removeAttribute('aria-invalid')
    }
  }
}
