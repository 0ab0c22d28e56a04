import { useCallback, useEffect, useMemo, useRef } from 'react'
import { checkOptions, refuseArgument } from '../base/arguments.js'
import { fail } from '../base/errors.js'
import type { GObject, ParamSpec } from '../core.js'
import { Draft } from '../forms/draft.js'
import type { Field } from '../forms/field.js'
import { offerFocus } from '../forms/focus.js'
import { codecOf, type Codec } from '../forms/text/codec.js'
import type { FieldName, FieldValue } from '../forms/types.js'
import { asKind } from '../paramspec/kinds.js'
import { choiceCodec } from './choices.js'
import { useComputed } from './hooks.js'

/** The options of `useField`. */
export interface FieldOptions<Value = unknown> {
  /** The input's type. By default a boolean is a `checkbox`, a day a `date`, a date `datetime-local`, and the rest text. */
  type?: string
  format?: (value: Value) => string
  /** For text that spells no value, it returns undefined or throws. */
  parse?: (text: string) => Value | undefined
  /**
   * The objects that a reference may point at. Each is spelled as its identifier, unless there is a `format`, and null
   * as empty text. An edit that is not among them, or no longer, is a problem of the field.
   */
  choices?: readonly NonNullable<Value>[]
}

type Handler = (event: { readonly currentTarget: unknown }) => void

/** To be spread on an input, a select or a textarea. */
export interface FieldProps {
  readonly name: string
  readonly type?: string
  readonly value?: string
  readonly checked?: boolean
  readonly 'aria-invalid': boolean
  readonly ref: (element: unknown) => void
  readonly onChange: Handler
  readonly onInput: Handler
  readonly onBlur: Handler
}

/** What `useField` gives. */
export interface FieldState<Value = unknown> {
  readonly props: FieldProps
  readonly error: string | undefined
  /** The props of the radio button that stands for `value`. */
  readonly radio: (value: Value) => FieldProps
}

const UNSUITED = ['button', 'file', 'image', 'reset', 'submit']

function defaultType(spec: ParamSpec): string {
  if (asKind('boolean', spec)) return 'checkbox'
  return asKind('day', spec) ? 'date' : asKind('date', spec) ? 'datetime-local' : 'text'
}

function fieldOf(draft: unknown, name: string): Field {
  if (!(draft instanceof Draft)) refuseArgument('useField()', 'a Draft', draft)
  return draft.$field(name) ?? refuseArgument('useField()', 'the name of a writable property', name)
}

function builtInCodec(spec: ParamSpec, type: string): Codec | undefined {
  if (type === 'radio')
    fail(
      'invalid-argument',
      'useField() cannot serve an input of type "radio" by its props: use radio(value)',
    )
  if (UNSUITED.includes(type)) fail('invalid-argument', `useField() cannot serve an input of type "${type}"`)
  if (type === 'checkbox' && !spec.$holds(true) && !spec.$holds(false))
    fail('inconvertible', `A checkbox needs a boolean, and ${spec.$label} is a ${spec.valueType.name}`)
  return codecOf(spec, { type })
}

/**
 * The props of an input for one property of a draft, and its error, once the field was edited or a commit has found a
 * problem. After such a commit, the first bad field gets the focus.
 */
export function useField<T extends GObject, K extends FieldName<T>>(
  draft: Draft<T>,
  name: K,
  options?: NoInfer<FieldOptions<FieldValue<T, K>>>,
): FieldState<FieldValue<T, K>>
export function useField(
  draft: Draft,
  name: string,
  options: FieldOptions<never> | FieldOptions = {},
): FieldState<never> {
  const field = fieldOf(draft, name)
  checkOptions('useField()', options, {
    type: 'string',
    format: 'function',
    parse: 'function',
    choices: 'object',
  })
  const { spec } = field
  const { type = defaultType(spec), ...custom } = options as FieldOptions
  if (custom.choices && custom.parse) fail('invalid-argument', 'useField() takes choices or parse, not both')
  const builtIn = useMemo(() => builtInCodec(spec, type), [spec, type])
  const choices = custom.choices && choiceCodec(spec, custom.choices, custom.format)
  const codec = choices ?? builtIn
  const format = custom.format ?? codec?.format
  if (type !== 'checkbox' && !codec && !(custom.format && custom.parse))
    fail(
      'inconvertible',
      `${spec.$label} has no spelling as text: give useField() format and parse, or choices`,
    )

  const input = useRef<HTMLInputElement | null>(null)
  const value = useComputed(() => field.value, [field])
  const error = useComputed(() => field.error, [field])
  const lastInput = useComputed(() => field.inputOf(input), [field])
  // A choice is never typed, and its spelling may change after it is chosen.
  const typed = choices ? undefined : lastInput
  const text = type === 'checkbox' ? '' : (typed?.text ?? field.spell(value, format!))

  const ref = useCallback((element: unknown) => void (input.current = element as HTMLInputElement | null), [])
  useEffect(() => offerFocus(field.draft, () => (field.error ? input.current : undefined)), [field])
  // To React, half a number or date is empty text, so it would leave that in place of an empty value.
  useEffect(() => {
    if (!typed && input.current?.validity?.badInput) input.current.value = text
  }, [typed, text])
  // React shows the first option for a value that has none. That would mislead, and choosing it would be no change.
  useEffect(() => {
    if (input.current?.type === 'select-one' && input.current.value !== text) input.current.value = text
  })
  // An object that leaves the choices becomes text, which the draft refuses. If it returns, it is chosen again.
  useEffect(() => {
    if (!choices || !field.isEdited) return
    const spelled = field.spell(field.value, choices.format)
    const choice = choices.parse(spelled)
    const wanted = choice === undefined ? spelled : choice
    if (wanted !== field.value) field.write(wanted)
  })

  const onChange: Handler = ({ currentTarget }) => {
    const { value: entered, checked, validity } = currentTarget as HTMLInputElement
    if (type === 'checkbox') return field.write(checked)
    const { parse } = custom
    field.enter(
      { control: input, text: entered, isPartial: validity?.badInput === true },
      (_, lastConverted) => (parse ? parse(entered) : codec!.parse(entered, lastConverted)),
    )
  }
  // React reports no change between empty text and half a number or date. For a date, neither does the browser.
  const onBadInput: Handler = (event) => {
    const { validity } = event.currentTarget as HTMLInputElement
    if ((validity?.badInput === true) !== (typed?.isPartial === true)) onChange(event)
  }

  const shared = { name, 'aria-invalid': error !== undefined, onInput: onBadInput, onBlur: onBadInput }
  const radio = (choice: unknown): FieldProps => {
    if (!spec.$holds(choice)) refuseArgument(`radio() for ${spec.$label}`, 'a value of that property', choice)
    const checked = spec.$holds(value) && spec.equals(value, choice)
    return {
      ...shared,
      type: 'radio',
      value: field.spell(choice, format ?? String),
      checked,
      // Each render sets all of these anew, so the focus goes to the checked button, or else the first.
      ref(element) {
        if (checked || !element || !input.current) ref(element)
      },
      onChange: () => field.write(choice),
    }
  }

  return {
    props: {
      ...shared,
      ...(type !== 'text' && { type }),
      ...(type === 'checkbox' ? { checked: value === true } : { value: text }),
      ref,
      onChange,
    },
    error,
    radio,
  }
}
