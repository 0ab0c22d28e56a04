// One field for each kind of property, nested objects apart.
import { refuseArgument } from '../../base/arguments.js'
import type { GObject, ParamSpec } from '../../core.js'
import { asKind } from '../../paramspec/kinds.js'
import { bindControl } from '../controls/bind-control.js'
import { numericAttributes } from '../controls/bounds.js'
import { codecOf } from '../shared/codec.js'
import type { FormControl } from '../controls/control.js'
import { fieldKindOf, type FieldKind } from './field-kinds.js'
import { addMessage, follow, grouped, labelled, make, signalSeries } from './markup.js'
import type { ShownProperty } from './markup.js'
import { describeValue } from './wording.js'
import { refusalOf } from '../controls/refusals.js'
import { setRefusal } from '../controls/validity.js'

type MakeControl = (spec: ParamSpec, object: GObject) => FormControl | undefined

export function valueField(property: ShownProperty, makeControl: MakeControl | undefined): HTMLElement {
  const { spec, object } = property
  const { readOnly, constructOnly, writeOnly } = spec.options
  const kind = fieldKindOf(spec)
  if (readOnly || constructOnly) return displayField(property, kind)
  const custom = writeOnly ? undefined : makeControl?.(spec, object)
  if (custom !== undefined) {
    if (!['input', 'select', 'textarea'].includes(custom?.localName)) {
      refuseArgument('createEditor()', 'an input, a select or a textarea from the option "control"', custom)
    }
    return boundField(property, kind, custom)
  }
  if (kind === 'other') return displayField(property, kind)
  if (kind === 'flags') return flagsField(property)
  if (writeOnly) return writeOnlyField(property, kind)
  return kind === 'string' ? textField(property) : boundField(property, kind, controlFor(spec, kind))
}

function input(type: string): HTMLInputElement {
  return Object.assign(make('input', 'control'), { type })
}

function controlFor(spec: ParamSpec, kind: FieldKind): FormControl {
  const enumeration = asKind('enum', spec)?.enumeration
  if (enumeration) {
    const select = make('select', 'control')
    for (const member of enumeration.members) {
      const isAlias = enumeration.fromValue(member.value) !== member
      if (!isAlias) select.add(new Option(member.nick, codecOf(spec)!.format(member.value)))
    }
    return select
  }
  if (kind === 'boolean') return input('checkbox')
  // A number input holds a double, so stepping it would round a bigint.
  if (kind !== 'number') return input('text')
  return Object.assign(input('number'), numericAttributes(spec))
}

function displayField(property: ShownProperty, kind: FieldKind): HTMLElement {
  const { spec } = property
  const output = make('output', 'value')
  // Reachable by keyboard like its neighbours, but not read aloud at each change as an output would be.
  output.tabIndex = 0
  output.setAttribute('aria-live', 'off')
  if (spec.options.writeOnly) output.textContent = 'Write-only'
  else follow(property, (value) => (output.textContent = describeValue(value, spec)))
  return labelled(spec, kind, output)
}

function boundField(property: ShownProperty, kind: FieldKind, control: FormControl): HTMLElement {
  const { object, spec, signal } = property
  control.classList.add('gobject-control')
  const field = labelled(spec, kind, control)
  const showMessage = addMessage(field, [control])
  const update = (): void => showMessage(control.validationMessage)
  // It is bound first, so that its listeners have judged the input by the time ours run.
  bindControl(object, spec.name, control, { signal })
  for (const type of ['input', 'change', 'compositionend', 'keyup', 'blur']) {
    control.addEventListener(type, update, { signal })
  }
  object.connect(`notify::${spec.name}`, update, { signal, after: true })
  return field
}

/** An input drops line breaks, so a textarea takes its place once the text has one. */
function textField(property: ShownProperty): HTMLElement {
  const nextSignal = signalSeries(property.signal)
  let control: FormControl | undefined
  let field!: HTMLElement
  follow(property, (value) => {
    const hasLines = typeof value === 'string' && /[\r\n]/.test(value)
    if (control && (!hasLines || control.localName === 'textarea')) return
    const hadFocus = control?.matches(':focus')
    const old = control && field
    control = hasLines ? make('textarea') : input('text')
    field = boundField({ ...property, signal: nextSignal() }, 'string', control)
    old?.replaceWith(field)
    if (hadFocus) control.focus()
  })
  return field
}

/** Writes the value. Returns why it was refused, or `''`. The reason never quotes it: it may be a secret. */
function write({ object, spec }: ShownProperty, value: unknown): string {
  // Asking first keeps a refusal apart from a ValidationError that some handler throws.
  const refusal = refusalOf(spec, value)
  if (refusal === undefined) object.setProperty(spec.name, value)
  return refusal ?? ''
}

function flagsField(property: ShownProperty): HTMLElement {
  const { spec, signal } = property
  const members = asKind('flags', spec)!.enumeration.members.filter(({ value }) => value !== 0)
  const choices = make('div', 'choices')
  const field = grouped(spec, 'flags', choices)
  // What the boxes show. It may be invalid, since the way from one valid combination to the next can be.
  let draft = 0

  const boxes = members.map(({ nick, value }) => {
    const box = input('checkbox')
    choices.appendChild(make('label', 'choice')).append(box, nick)
    const toggle = (): void => {
      show((box.checked ? draft | value : draft & ~value) >>> 0)
      const refusal = write(property, draft)
      if (refusal) report(refusal)
      else if (!spec.options.writeOnly) show(property.object.getProperty(spec.name))
    }
    box.addEventListener('change', toggle, { signal })
    return box
  })
  const showMessage = addMessage(field, boxes)

  function report(message: string): void {
    if (boxes[0]) setRefusal(boxes[0], message)
    showMessage(message || (boxes[0]?.validationMessage ?? ''))
  }

  function show(bits: unknown): void {
    draft = bits as number
    for (const [index, { value }] of members.entries()) {
      const box = boxes[index]!
      box.checked = (value & ~draft) === 0
      box.indeterminate = !box.checked && (value & draft) !== 0
    }
    report('')
  }

  if (!spec.options.writeOnly) follow(property, show)
  return field
}

/** It starts blank, since there is nothing to read, and writes only finished input. */
function writeOnlyField(property: ShownProperty, kind: FieldKind): HTMLElement {
  const { spec, signal } = property
  const control = controlFor(spec, kind)
  if (control instanceof HTMLSelectElement) control.selectedIndex = -1
  else if (kind === 'boolean') Object.assign(control, { indeterminate: true })
  else if (kind === 'string') Object.assign(control, { type: 'password', autocomplete: 'new-password' })
  const field = labelled(spec, kind, control)
  const showMessage = addMessage(field, [control])

  function commit(): void {
    const value =
      kind === 'boolean' ? (control as HTMLInputElement).checked : codecOf(spec)!.parse(control.value)
    setRefusal(control, write(property, value))
    showMessage(control.validationMessage)
  }

  control.addEventListener('change', commit, { signal })
  return field
}
