import { SKIP } from '../../core.js'
import { refusalOf } from '../../paramspec/message.js'
import type { Defer } from '../shared/lifetime.js'
import { showBlank, type Binding, type Control, type FormControl } from './control.js'
import { Unconverted, type DraftField } from './draft-field.js'
import { offerFocus } from './draft-focus.js'
import { setRefusal } from './validity.js'

/** Moves a value between a draft and a control. The draft takes any input, and is the only judge of it. */
export class DraftBinding implements Binding {
  readonly #field: DraftField
  readonly #elements: readonly FormControl[]
  readonly #control: Control
  /** The text at the start of an IME composition. */
  #composedFrom: string | undefined
  #message = ''
  #hasEnded = false

  constructor(field: DraftField, elements: readonly FormControl[], control: Control) {
    this.#field = field
    this.#elements = elements
    this.#control = control
  }

  attachTo(defer: Defer): void {
    const field = this.#field
    defer(() => {
      this.#hasEnded = true
      this.#showMessage('')
    })
    defer(field.watchValue(() => field.holdsInput || this.show()))
    defer(field.watchMessage((message) => this.#showMessage(message)))
    const target = () =>
      this.#elements.find((each) => each.matches('[type=radio]:checked')) ?? this.#elements[0]
    defer(offerFocus(field.draft, () => (field.message ? target() : undefined)))
  }

  show(): void {
    if (this.#hasEnded || this.#composedFrom !== undefined) return
    const { value, spec } = this.#field
    const first = this.#elements[0]!
    if (this.#isText(value) && this.#control.isTyped) first.value = String(value)
    else if (value === undefined || this.#isText(value)) showBlank(this.#elements)
    else {
      try {
        this.#control.show(value)
      } catch (error) {
        // A format is written for valid values, and code may put anything into a draft.
        if (spec.isValid(value)) throw error
        showBlank(this.#elements)
      }
    }
  }

  edit({ isFinal, write }: { isFinal: boolean; write: boolean }): void {
    const field = this.#field
    if (this.#hasEnded || this.#composedFrom !== undefined || !write) return
    if (!field.isEditable) return this.show()
    const { spec } = field
    const { value, reason } = this.#read()
    if (value === SKIP) return
    if (value === undefined) {
      const text = (this.#elements.find((each) => each.matches(':checked')) ?? this.#elements[0]!).value
      field.write(refusalOf(spec, text) === undefined ? new Unconverted(text) : text, reason)
    } else {
      const clamps = isFinal && !spec.isValid(value) && refusalOf(spec, value) === undefined
      field.write(clamps ? spec.admit(value) : value)
      if (clamps || !this.#control.isTyped) this.show()
    }
    if (!this.#hasEnded) this.#showMessage(field.message)
  }

  startComposition(): void {
    this.#composedFrom = this.#elements[0]!.value
  }

  endComposition(write: boolean): void {
    const text = this.#composedFrom
    this.#composedFrom = undefined
    if (text === undefined) return
    if (text !== this.#elements[0]!.value) this.edit({ isFinal: false, write })
    else if (!this.#field.holdsInput) this.show()
  }

  prepareReset(): () => void {
    return () => {
      if (this.#hasEnded) return
      this.#composedFrom = undefined
      if (this.#field.showsErrors) this.#field.draft.reset()
      this.show()
    }
  }

  /** Whether it is text that did not convert. */
  #isText(value: unknown): boolean {
    return value instanceof Unconverted || (typeof value === 'string' && !this.#field.spec.isValid(value))
  }

  #read(): { value?: unknown; reason?: string } {
    const { value } = this.#field
    try {
      return { value: this.#control.read(this.#isText(value) ? undefined : value) }
    } catch (error) {
      return error instanceof Error ? { reason: error.message } : {}
    }
  }

  #showMessage(message: string): void {
    if (message === this.#message) return
    this.#message = message
    for (const element of this.#elements) {
      setRefusal(element, message)
      if (message) element.setAttribute('aria-invalid', 'true')
      else element.removeAttribute('aria-invalid')
    }
  }
}
