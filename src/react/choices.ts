import { refuseArgument } from '../base/arguments.js'
import { fail } from '../base/errors.js'
import { GObject, type ParamSpec } from '../core.js'
import { idOf } from '../document/identity.js'
import type { Codec } from '../forms/text/codec.js'

function spellId(choice: unknown): string {
  if (choice === null) return ''
  const id = idOf(choice as GObject)
  if (id === undefined)
    fail('inconvertible', 'A choice of useField() has no identifier: give it one, or give useField() format')
  return String(id)
}

/** Spells an object by its identifier, or by `format`, and reads only the text of one of `choices`, or of null. */
export function choiceCodec(spec: ParamSpec, choices: unknown, format = spellId): Codec {
  if (spec.$kind !== 'object' && spec.$kind !== 'ref')
    fail(
      'inconvertible',
      `The option "choices" is for objects, and ${spec.$label} is a ${spec.valueType.name}`,
    )
  if (!Array.isArray(choices))
    refuseArgument('The option "choices" of useField()', 'an array, as useList() gives', choices)
  const byText = new Map<string, unknown>(spec.$holds(null) ? [[format(null), null]] : [])
  for (const choice of choices as unknown[]) {
    if (!(choice instanceof GObject && spec.$holds(choice)))
      refuseArgument(`A choice for ${spec.$label}`, `a ${spec.valueType.name}`, choice)
    const text = format(choice)
    if (byText.has(text) && byText.get(text) !== choice)
      fail('invalid-argument', `Two choices for ${spec.$label} are spelled "${text}"`)
    byText.set(text, choice)
  }
  return { format, parse: (text) => byText.get(text) }
}
