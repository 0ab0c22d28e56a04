// An element has one custom validity message, which the bindings share with the page.
import type { FormControl } from './control.js'

const CONSTRAINTS = [
  'badInput',
  'patternMismatch',
  'rangeOverflow',
  'rangeUnderflow',
  'stepMismatch',
  'tooLong',
  'tooShort',
  'typeMismatch',
  'valueMissing',
] as const

/** The message of ours that an element shows, and the page's own that it covers. */
const messages = new WeakMap<FormControl, { ours: string; covered: string }>()

const watchers = new WeakMap<FormControl, () => void>()

/** Calls `watcher` when our message changes, which can happen without any event at the element. */
export const watchRefusal = (element: FormControl, watcher: () => void): void =>
  void watchers.set(element, watcher)

/** Whether the input breaks `required`, `pattern`, `step` or the like. A custom message does not count. */
export const breaksConstraint = ({ validity }: FormControl): boolean =>
  CONSTRAINTS.some((constraint) => validity[constraint])

/** Shows why input is refused. With `''`, takes that back and uncovers the page's own message. */
export function setRefusal(element: FormControl, message: string): void {
  const last = messages.get(element)
  if (!last && !message) return
  const { customError } = element.validity
  // A disabled control does not tell its message, so the page's could not be put back.
  const isHidden = customError && !element.willValidate
  if (isHidden && !last) return
  const present = customError ? element.validationMessage : ''
  const covered = last && (isHidden || present === last.ours) ? last.covered : present
  element.setCustomValidity(message || covered)
  // It is read back, since a browser may normalize the line breaks.
  if (message) messages.set(element, { ours: element.validationMessage || message, covered })
  else messages.delete(element)
  watchers.get(element)?.()
}
