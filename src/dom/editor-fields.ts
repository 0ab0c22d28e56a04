// One field for each kind of property, nested objects apart.
import { refuseArgument } from '../base/arguments.js'
import { ParamSpecBoolean, ParamSpecEnum, ParamSpecFlags, ParamSpecNumeric } from '../core.js'
import { ParamSpecString, ParamSpecUnichar, type GObject, type ParamSpec } from '../core.js'
import { bindControl } from './bind-control.js'
import { numericAttributes } from './bounds.js'
import { codecOf, kindOf } from './codec.js'
import type { FormControl } from './control.js'
import { addMessage, follow, grouped, labelled, make, succession } from './editor-parts.js'
import type { Subject } from './editor-parts.js'
import { describeValue } from './editor-text.js'
import { objection } from './objection.js'
import { flag } from './validity.js'

type Kind = 'boolean' | 'enum' | 'flags' | 'number' | 'bigint' | 'string' | 'other'
type MakeControl = (spec: ParamSpec, object: GObject) => FormControl | undefined

function classify(base: ParamSpec): Kind {
  if (base instanceof ParamSpecBoolean) return 'boolean'
  if (base instanceof ParamSpecEnum) return 'enum'
  if (base instanceof ParamSpecFlags) return 'flags'
  if (base instanceof ParamSpecNumeric) return typeof base.min === 'bigint' ? 'bigint' : 'number'
  return base instanceof ParamSpecString || base instanceof ParamSpecUnichar ? 'string' : 'other'
}

export function valueField(subject: Subject, makeControl: MakeControl | undefined): HTMLElement {
  const { spec, object } = subject
  const { readOnly, constructOnly, writeOnly } = spec.options
  const kind = classify(kindOf(spec))
  if (readOnly || constructOnly) return displayField(subject, kind)
  const custom = writeOnly ? undefined : makeControl?.(spec, object)
  if (custom !== undefined) {
    if (!['input', 'select', 'textarea'].includes(custom?.localName)) {
      refuseArgument('createEditor()', 'an input, a select or a textarea from the option "control"', custom)
    }
    return boundField(subject, kind, custom)
  }
  if (kind === 'other') return displayField(subject, kind)
  if (kind === 'flags') return flagsField(subject)
  if (writeOnly) return writeOnlyField(subject, kind)
  return kind === 'string' ? textField(subject) : boundField(subject, kind, controlFor(kindOf(spec), kind))
}

function input(type: string): HTMLInputElement {
  return Object.assign(make('input', 'control'), { type })
}

function controlFor(base: ParamSpec, kind: Kind): FormControl {
  if (base instanceof ParamSpecEnum) {
    const select = make('select', 'control')
    const { enumeration } = base as ParamSpecEnum
    for (const member of enumeration.members) {
      const isAlias = enumeration.fromValue(member.value) !== member
      if (!isAlias) select.add(new Option(member.nick, codecOf(base)!.format(member.value)))
    }
    return select
  }
  if (kind === 'boolean') return input('checkbox')
  // A number input holds a double, so stepping it would round a bigint.
  if (kind !== 'number') return input('text')
  return Object.assign(input('number'), numericAttributes(base))
}

function displayField(subject: Subject, kind: Kind): HTMLElement {
  const { spec } = subject
  const output = make('output', 'value')
  // Reachable by keyboard like its neighbours, but not read aloud at each change as an output would be.
  output.tabIndex = 0
  output.setAttribute('aria-live', 'off')
  if (spec.options.writeOnly) output.textContent = 'Write-only'
  else follow(subject, (value) => (output.textContent = describeValue(value, spec)))
  return labelled(spec, kind, output)
}

function boundField(subject: Subject, kind: Kind, control: FormControl): HTMLElement {
  const { object, spec, signal } = subject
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
function textField(subject: Subject): HTMLElement {
  const nextSignal = succession(subject.signal)
  let control: FormControl | undefined
  let field!: HTMLElement
  follow(subject, (value) => {
    const hasLines = typeof value === 'string' && /[\r\n]/.test(value)
    if (control && (!hasLines || control.localName === 'textarea')) return
    const hadFocus = control?.matches(':focus')
    const old = control && field
    control = hasLines ? make('textarea') : input('text')
    field = boundField({ ...subject, signal: nextSignal() }, 'string', control)
    old?.replaceWith(field)
    if (hadFocus) control.focus()
  })
  return field
}

/** Writes the value. Returns why it was refused, or `''`. The reason never quotes it: it may be a secret. */
function write({ object, spec }: Subject, value: unknown): string {
  // Asking first keeps a refusal apart from a ValidationError that some handler throws.
  const refusal = objection(spec, value)
  if (refusal === undefined) object.setProperty(spec.name, value)
  return refusal ?? ''
}

function flagsField(subject: Subject): HTMLElement {
  const { spec, signal } = subject
  const members = (kindOf(spec) as ParamSpecFlags).enumeration.members.filter(({ value }) => value !== 0)
  const choices = make('div', 'choices')
  const field = grouped(spec, 'flags', choices)
  // What the boxes show. It may be invalid, since the way from one valid combination to the next can be.
  let draft = 0

  const boxes = members.map(({ nick, value }) => {
    const box = input('checkbox')
    choices.appendChild(make('label', 'choice')).append(box, nick)
    const toggle = (): void => {
      show((box.checked ? draft | value : draft & ~value) >>> 0)
      const refusal = write(subject, draft)
      if (refusal) report(refusal)
      else if (!spec.options.writeOnly) show(subject.object.getProperty(spec.name))
    }
    box.addEventListener('change', toggle, { signal })
    return box
  })
  const showMessage = addMessage(field, boxes)

  function report(message: string): void {
    if (boxes[0]) flag(boxes[0], message)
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

  if (!spec.options.writeOnly) follow(subject, show)
  return field
}

/** It starts blank, since there is nothing to read, and writes only finished input. */
function writeOnlyField(subject: Subject, kind: Kind): HTMLElement {
  const { spec, signal } = subject
  const base = kindOf(spec)
  const control = controlFor(base, kind)
  if (control instanceof HTMLSelectElement) control.selectedIndex = -1
  else if (kind === 'boolean') Object.assign(control, { indeterminate: true })
  else if (kind === 'string') Object.assign(control, { type: 'password', autocomplete: 'new-password' })
  const field = labelled(spec, kind, control)
  const showMessage = addMessage(field, [control])

  function commit(): void {
    const value =
      kind === 'boolean' ? (control as HTMLInputElement).checked : codecOf(spec)!.parse(control.value)
    flag(control, write(subject, value))
    showMessage(control.validationMessage)
  }

  control.addEventListener('change', commit, { signal })
  return field
}
