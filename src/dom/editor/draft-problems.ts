import type { Draft } from '../../forms/draft.js'
import { offerFocus } from '../../forms/focus.js'
import { watch } from '../../forms/watch.js'
import { make, until } from './markup.js'
import { labelOf } from './wording.js'

/**
 * The place for a draft's problems that no field shows: those of no one property, and those of a property without
 * a control.
 * @param edited The camelCase names of the properties that have a control.
 */
export function otherProblems(draft: Draft, edited: ReadonlySet<string>, signal: AbortSignal): HTMLElement {
  const element = make('div', 'problems')
  element.setAttribute('aria-live', 'polite')
  element.tabIndex = -1

  function messages(): string[] {
    return draft.problems.flatMap(({ property, message }) => {
      if (property !== undefined && edited.has(property)) return []
      const field = property === undefined ? undefined : draft.$field(property)
      if (field) return field.showsErrors ? `${labelOf(field.spec)}: ${message}` : []
      return draft.isDirty || draft.$wasRefused() ? message : []
    })
  }

  let shown = '[]'
  function show(texts: string[]): void {
    // A live region is read aloud whenever its content is replaced.
    if (JSON.stringify(texts) === shown) return
    shown = JSON.stringify(texts)
    element.replaceChildren(...texts.map((text) => make('p', 'error', text)))
  }

  until(signal, watch(messages, show))
  until(
    signal,
    offerFocus(draft, () => (messages().length > 0 ? element : undefined)),
  )
  return element
}
