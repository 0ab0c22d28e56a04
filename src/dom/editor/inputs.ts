// The element in which one plain value is edited.
import type { ParamSpec } from '../../core.js'
import { codecOf } from '../../forms/text/codec.js'
import { asKind } from '../../paramspec/kinds.js'
import { dateAttributes, numericAttributes } from '../controls/bounds.js'
import type { FormControl } from '../controls/control.js'
import type { FieldKind } from './field-kinds.js'
import { make } from './markup.js'

export function input(type: string): HTMLInputElement {
  return Object.assign(make('input', 'control'), { type })
}

/** An input drops line breaks, so such a value needs a textarea. */
export const hasLines = (value: unknown): boolean => typeof value === 'string' && /[\r\n]/.test(value)

function select(spec: ParamSpec, choices: [label: string, value: unknown][]): HTMLSelectElement {
  const element = make('select', 'control')
  const { format } = codecOf(spec)!
  if (spec.$holds(null)) element.add(new Option('', ''))
  for (const [label, value] of choices) element.add(new Option(label, format(value)))
  return element
}

export function controlFor(spec: ParamSpec, kind: FieldKind): FormControl {
  const enumeration = asKind('enum', spec)?.enumeration
  if (enumeration) {
    const withoutAliases = enumeration.members.filter((each) => enumeration.fromValue(each.value) === each)
    return select(
      spec,
      withoutAliases.map(({ nick, value }) => [nick, value]),
    )
  }
  // No click takes a checkbox back to null.
  if (kind === 'boolean')
    return spec.$holds(null)
      ? select(spec, [
          ['Yes', true],
          ['No', false],
        ])
      : input('checkbox')
  if (kind === 'date' || kind === 'day') {
    const element = input(kind === 'day' ? 'date' : 'datetime-local')
    return Object.assign(element, dateAttributes(spec, element))
  }
  // A number input holds a double, so stepping it would round a bigint.
  if (kind !== 'number') return input('text')
  return Object.assign(input('number'), numericAttributes(spec))
}
