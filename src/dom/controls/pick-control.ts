import { refuseArgument } from '../../base/arguments.js'
import { fail } from '../../base/errors.js'
import { ParamFlags, type ParamSpec } from '../../core.js'
import { codecOf, type Codec } from '../../forms/text/codec.js'
import { asKind } from '../../paramspec/kinds.js'
import { isElement } from '../shared/arguments.js'
import type { Bounds } from './bounds.js'
import { arrayControl, flagsControl, oneOfControl, toggleControl } from './choices.js'
import type { Control, FormControl } from './control.js'
import { textControl } from './text-control.js'

const WHERE = 'bindControl()'
const VALUELESS = ['button', 'file', 'image', 'reset', 'submit']

export const isEditable = ({ flags }: ParamSpec): boolean =>
  (flags & (ParamFlags.WRITABLE | ParamFlags.CONSTRUCT_ONLY)) === ParamFlags.WRITABLE

/** The elements of a control or a group, checked. */
export function elementsOf(target: unknown): [FormControl, ...FormControl[]] {
  // A select is iterable too.
  const isGroup = !isElement(target) && typeof target === 'object' && target && Symbol.iterator in target
  const elements = (isGroup ? [...(target as Iterable<unknown>)] : [target]) as FormControl[]
  for (const element of elements) {
    if (!isElement(element) || !['input', 'select', 'textarea'].includes(element.localName)) {
      refuseArgument(WHERE, 'an input, a select or a textarea', element)
    }
    if (VALUELESS.includes(element.type)) {
      fail('invalid-argument', `${WHERE} cannot bind an input of type "${element.type}"`)
    }
  }
  const [first, ...rest] = elements
  if (!first) fail('invalid-argument', `${WHERE} got an empty group of controls`)
  if (rest.some(({ type }) => type !== first.type || (type !== 'radio' && type !== 'checkbox'))) {
    fail('invalid-argument', `${WHERE} expects a group to be all radio buttons or all checkboxes`)
  }
  return [first, ...rest]
}

/** The control that suits the elements and the kind of property. `label` names the property in errors. */
export function pickControl(
  elements: [FormControl, ...FormControl[]],
  spec: ParamSpec,
  label: string,
  custom: Partial<Codec>,
  bounds: Bounds | undefined,
): Control {
  const [first] = elements
  const inputs = elements as HTMLInputElement[]
  const select = first.localName === 'select' ? (first as HTMLSelectElement) : undefined

  function codecFor(of: ParamSpec, needs: (keyof Codec)[]): Codec {
    const builtIn = codecOf(of, first)
    if (!builtIn && needs.some((option) => !custom[option])) {
      fail('inconvertible', `${label} has no spelling as text: give ${WHERE} ${needs.join(' and ')}`)
    }
    const unused = (): never => undefined as never
    const { parse } = custom
    return {
      format: custom.format ?? builtIn?.format ?? unused,
      // A function such as `parseInt` must get the text alone.
      parse: parse ? (text) => parse(text) : (builtIn?.parse ?? unused),
    }
  }

  if (first.type === 'checkbox' || select?.multiple) {
    const choices = select ? () => [...select.options] : () => inputs
    if (asKind('flags', spec)) return flagsControl(choices, codecFor(spec, ['parse']))
    const itemSpec = asKind('array', spec)?.elementSpec
    if (itemSpec) return arrayControl(choices, itemSpec, codecFor(itemSpec, ['parse']), spec.$holds(null))
    const isLoneBox = !select && elements.length === 1
    const isBoolean =
      asKind('boolean', spec) || (asKind('schema', spec) && (spec.isValid(true) || spec.isValid(false)))
    if (isLoneBox && isBoolean) return toggleControl(inputs[0]!, spec.$holds(null))
    const needs = isLoneBox ? 'A checkbox needs a boolean, flags' : 'A multiple choice needs flags'
    fail('inconvertible', `${needs} or an array, and ${label} is a ${spec.valueType.name}`)
  }
  if (select || first.type === 'radio') return oneOfControl(select ?? inputs, spec, codecFor(spec, ['parse']))
  return textControl(
    inputs[0]!,
    spec,
    codecFor(spec, isEditable(spec) ? ['format', 'parse'] : ['format']),
    bounds,
  )
}
