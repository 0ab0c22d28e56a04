import { SKIP, type ParamSpec } from '../../core.js'
import type { Codec } from '../../forms/text/codec.js'
import type { Bounds } from './bounds.js'
import type { Control } from './control.js'

type Field = HTMLInputElement | HTMLTextAreaElement

/** Replaces the text. The caret keeps its place in the unchanged start, or else its distance from the end. */
function replaceText(field: Field, text: string): void {
  const { value: old, selectionStart: start, selectionEnd: end, selectionDirection, scrollTop } = field
  field.value = text
  // Safari focuses a field whose selection is set.
  if (start === null || end === null || !field.matches(':focus')) return
  const now = field.value
  let shared = 0
  while (shared < old.length && old[shared] === now[shared]) shared++
  const moved = (offset: number): number =>
    offset <= shared && old !== '' ? offset : Math.max(shared, offset + now.length - old.length)
  field.setSelectionRange(moved(start), moved(end), selectionDirection ?? undefined)
  field.scrollTop = scrollTop
}

/** A control whose `value` is text: a textarea, or an input that is no checkbox or radio button. */
export function textControl(
  field: Field,
  spec: ParamSpec,
  { format, parse }: Codec,
  bounds?: Bounds,
): Control {
  // Reading back our own text would round the model to what a lossy format, or the browser, left of it.
  let written: { text: string; value: unknown } | undefined
  const isWritten = (value: unknown): boolean =>
    spec.$copiesOnRead && spec.isValid(value) && spec.isValid(written?.value)
      ? spec.equals(value, written?.value)
      : Object.is(value, written?.value)
  return {
    isTyped: field.type !== 'range',
    text: () => field.value,
    read(current) {
      if (field.validity.badInput) return undefined
      if (field.value === written?.text && isWritten(current)) return SKIP
      return parse(field.value, written?.value)
    },
    show(value) {
      const text = format(value)
      bounds?.fit(text)
      if (field.value !== text || field.validity.badInput) replaceText(field, text)
      written = { text: field.value, value }
    },
  }
}
