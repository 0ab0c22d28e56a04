// One field for each kind of property, nested objects apart.
import { refuseArgument } from '../../base/arguments.js'
import { SKIP, type GObject, type ParamSpec } from '../../core.js'
import { asKind } from '../../paramspec/kinds.js'
import { refusalOf } from '../../paramspec/message.js'
import { shownIdentifierOf } from '../../paramspec/ref.js'
import { bindControl } from '../controls/bind-control.js'
import type { FormControl } from '../controls/control.js'
import { InputWriter } from '../controls/input-writer.js'
import { pickControl } from '../controls/pick-control.js'
import { expected, readInput } from '../controls/refusals.js'
import { setRefusal, watchRefusal } from '../controls/validity.js'
import { collectionField } from './collection-field.js'
import { fieldKindOf, type FieldKind } from './field-kinds.js'
import { controlFor, hasLines, input } from './inputs.js'
import {
  addMessage,
  follow,
  grouped,
  labelled,
  make,
  signalSeries,
  until,
  type AnyObject,
  type ShownProperty,
} from './markup.js'
import { describeValue, shownTargets } from './wording.js'

type MakeControl = (spec: ParamSpec, object: GObject) => FormControl | undefined

/** Undefined for a property that gets no control. */
export function editableField(
  property: ShownProperty,
  makeControl: MakeControl | undefined,
): HTMLElement | undefined {
  const { spec, object, draftField } = property
  const { readOnly, constructOnly, writeOnly } = spec.options
  const kind = fieldKindOf(spec)
  if ((draftField ? !draftField.isEditable : readOnly || constructOnly) || kind === 'reference')
    return undefined
  const custom = writeOnly ? undefined : makeControl?.(spec, draftField?.draft.$object ?? object)
  if (custom !== undefined) {
    if (!['input', 'select', 'textarea'].includes(custom?.localName)) {
      refuseArgument('createEditor()', 'an input, a select or a textarea from the option "control"', custom)
    }
    return boundField(property, kind, custom)
  }
  if (kind === 'other') return undefined
  if (kind === 'flags') return draftField ? draftFlagsField(property) : flagsField(property)
  if (kind === 'array' || kind === 'record') return collectionField(property, kind)
  if (writeOnly)
    return draftField ? boundField(property, kind, blankControl(spec, kind)) : writeOnlyField(property, kind)
  return kind === 'string' || kind === 'schema'
    ? textField(property, kind)
    : boundField(property, kind, controlFor(spec, kind))
}

export function displayField(property: ShownProperty): HTMLElement {
  const { spec } = property
  const kind = fieldKindOf(spec)
  const output = make('output', 'value')
  // Reachable by keyboard like its neighbours, but not read aloud at each change as an output would be.
  output.tabIndex = 0
  output.setAttribute('aria-live', 'off')
  if (spec.options.writeOnly) output.textContent = 'Write-only'
  else if (kind === 'reference') followTargets(property, output)
  else follow(property, (value) => (output.textContent = wordsFor(property, value)))
  return labelled(spec, kind, output)
}

/** A draft may hold a value of any kind. */
const wordsFor = ({ spec, draftField }: ShownProperty, value: unknown): string =>
  describeValue(value, draftField && !spec.isValid(value) ? undefined : spec)

/** The text also follows the ids that it shows, which a server may assign later. */
function followTargets(property: ShownProperty, output: HTMLElement): void {
  const nextSignal = signalSeries(property.signal)
  follow(property, (value) => {
    const signal = nextSignal()
    const show = (): void => void (output.textContent = wordsFor(property, value))
    show()
    if (property.draftField && !property.spec.isValid(value)) return
    for (const target of shownTargets(value)) {
      const id = shownIdentifierOf(target)
      if (id && !target.isDisposed) (target as AnyObject).connect(`notify::${id.name}`, show, { signal })
    }
  })
}

function boundField(property: ShownProperty, kind: FieldKind, control: FormControl): HTMLElement {
  const { object, spec, signal, draftField } = property
  control.classList.add('gobject-control')
  const field = labelled(spec, kind, control)
  const showMessage = addMessage(field, [control])
  // It is bound first, so that its listeners have validated the input by the time ours run.
  bindControl(object, draftField ? spec.key : spec.name, control, { signal })
  if (draftField) {
    until(signal, draftField.watchError(showMessage))
    return field
  }
  const update = (): void => showMessage(control.validationMessage)
  watchRefusal(control, update)
  for (const type of ['input', 'change', 'compositionend', 'keyup', 'blur']) {
    control.addEventListener(type, update, { signal })
  }
  object.connect(`notify::${spec.name}`, update, { signal, after: true })
  return field
}

/** A textarea takes the place of the input once the text has a line break. */
function textField(property: ShownProperty, kind: FieldKind): HTMLElement {
  const nextSignal = signalSeries(property.signal)
  let control: FormControl | undefined
  let field!: HTMLElement
  follow(property, (value) => {
    if (control && (!hasLines(value) || control.localName === 'textarea')) return
    const hadFocus = control?.matches(':focus')
    const old = control && field
    control = hasLines(value) ? make('textarea') : input('text')
    field = boundField({ ...property, signal: nextSignal() }, kind, control)
    old?.replaceWith(field)
    if (hadFocus) control.focus()
  })
  return field
}

function writerFor({ object, spec, signal }: ShownProperty, report: (reason: string) => void): InputWriter {
  const writer = new InputWriter(object, spec, report)
  signal.addEventListener('abort', () => writer.withdraw())
  return writer
}

function draftFlagsField({ object, spec, signal, draftField }: ShownProperty): HTMLElement {
  const { field, boxes } = flagBoxes(spec)
  if (boxes.length > 0) bindControl(object, spec.key, boxes, { signal })
  until(signal, draftField!.watchError(addMessage(field, boxes)))
  return field
}

/** A fieldset with a checkbox for each member but zero. */
function flagBoxes(spec: ParamSpec) {
  const members = asKind('flags', spec)!.enumeration.members.filter(({ value }) => value !== 0)
  const choices = make('div', 'choices')
  const boxes = members.map(({ nick, value }) => {
    const box = Object.assign(input('checkbox'), { value: String(value) })
    choices.appendChild(make('label', 'choice')).append(box, nick)
    return box
  })
  return { field: grouped(spec, 'flags', choices), members, boxes }
}

function flagsField(property: ShownProperty): HTMLElement {
  const { spec, signal } = property
  const { field, members, boxes } = flagBoxes(spec)
  // What the boxes show. It may be invalid, since the way from one valid combination to the next can be.
  let shownBits = 0
  const refresh = (): void =>
    show(spec.options.writeOnly ? shownBits : property.object.getProperty(spec.name))
  const writer = writerFor(property, (reason) => (reason ? report(reason) : refresh()))

  for (const [index, { value }] of members.entries()) {
    const box = boxes[index]!
    const toggle = (): void => {
      show((box.checked ? shownBits | value : shownBits & ~value) >>> 0)
      // Asking first keeps a refusal apart from a ValidationError that some handler throws.
      const refusal = refusalOf(spec, shownBits, expected)
      if (refusal) return report(refusal)
      writer.write(shownBits)
      if (!writer.isWaiting) refresh()
    }
    box.addEventListener('change', toggle, { signal })
  }
  const showMessage = addMessage(field, boxes)

  function report(message: string): void {
    if (boxes[0]) setRefusal(boxes[0], message)
    showMessage(message || (boxes[0]?.validationMessage ?? ''))
  }

  function show(bits: unknown): void {
    writer.withdraw()
    shownBits = bits as number
    for (const [index, { value }] of members.entries()) {
      const box = boxes[index]!
      box.checked = (value & ~shownBits) === 0
      box.indeterminate = !box.checked && (value & shownBits) !== 0
    }
    report('')
  }

  if (!spec.options.writeOnly) follow(property, show)
  return field
}

function blankControl(spec: ParamSpec, kind: FieldKind): FormControl {
  const control = controlFor(spec, kind)
  if (control instanceof HTMLSelectElement) control.selectedIndex = -1
  else if (kind === 'boolean') Object.assign(control, { indeterminate: true })
  else if (kind === 'string' || kind === 'schema')
    Object.assign(control, { type: 'password', autocomplete: 'new-password' })
  return control
}

/** It starts blank, since there is nothing to read, and writes only finished input. */
function writeOnlyField(property: ShownProperty, kind: FieldKind): HTMLElement {
  const { spec, signal } = property
  const control = blankControl(spec, kind)
  const field = labelled(spec, kind, control)
  const showMessage = addMessage(field, [control])

  const reader = pickControl([control], spec, spec.$label, {}, undefined)
  const writer = writerFor(property, report)

  function report(message: string): void {
    setRefusal(control, message)
    showMessage(control.validationMessage)
  }

  function commit(): void {
    const { value, message } = readInput(reader, spec, undefined, true)
    writer.withdraw()
    report(message)
    if (!message && value !== SKIP) writer.write(value)
  }

  control.addEventListener('change', commit, { signal })
  return field
}
