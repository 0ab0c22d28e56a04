// Which events mean that the user has edited a control, and which that the user is done.
import type { FormControl } from './control.js'

type Listeners = Record<string, (event: Event) => void>
type Edit = (isFinal: boolean) => void

const SEGMENTED = ['date', 'datetime-local', 'month', 'time', 'week']
const PICKER_KEYS = [' ', 'Enter', 'F4']

/** The listeners, by event type, that report the user's edits of `control`. */
export function editListeners(control: FormControl, edit: Edit): Listeners {
  if (SEGMENTED.includes(control.type)) return segmentListeners(control, edit)
  return { input: () => edit(false), change: () => edit(true) }
}

/**
 * A date or time input fires `change` at every key that alters its value, so only Enter, leaving it or a
 * pick from its popup is final. It fires nothing between empty and partly filled, as both have the value `''`.
 */
function segmentListeners(field: FormControl, edit: Edit): Listeners {
  let isTyping = false
  let isPending = false
  let wasPartial = field.validity.badInput

  function report(isFinal: boolean): void {
    isPending = !isFinal
    wasPartial = field.validity.badInput
    edit(isFinal)
  }

  function catchUp(isDone: boolean): void {
    isTyping = false
    if (field.validity.badInput !== wasPartial || (isDone && isPending)) report(isDone)
  }

  return {
    input: () => report(false),
    change: () => report(!isTyping),
    keydown(event) {
      const { key, altKey } = event as KeyboardEvent
      catchUp(key === 'Enter')
      // The popup may swallow the `keyup` of the key that opened it.
      isTyping = !altKey && !PICKER_KEYS.includes(key)
    },
    keyup: () => catchUp(false),
    blur: () => catchUp(true),
  }
}

/** The browser copies the chosen option into `<selectedcontent>`, which changes no option. */
function isCopy({ target }: MutationRecord): boolean {
  const element = 'closest' in target ? (target as Element) : target.parentElement
  return Boolean(element?.closest('selectedcontent'))
}

/** Calls `show` when a select's options change, but never amid a pick. Returns a function that stops it. */
export function watchOptions(select: FormControl, show: () => void): () => void {
  // Observers run between a pick's `input` and its `change`, when the model may not have it yet.
  let isPicking = false
  const track = ({ type }: Event): void => void (isPicking = type === 'input')
  const observer = new MutationObserver((records) => {
    if (records.every(isCopy)) return
    if (isPicking) setTimeout(show)
    else show()
  })
  observer.observe(select, {
    childList: true,
    subtree: true,
    characterData: true,
    attributeFilter: ['value'],
  })
  select.addEventListener('input', track, true)
  select.addEventListener('change', track)
  return () => {
    observer.disconnect()
    select.removeEventListener('input', track, true)
    select.removeEventListener('change', track)
  }
}
