import type { Field } from '../../forms/field.js'
import { offerFocus } from '../../forms/focus.js'
import type { Defer } from '../shared/lifetime.js'
import { showBlank, type Binding, type Control, type FormControl } from './control.js'
import { setRefusal } from './validity.js'

/** Moves a value between a draft and a control. The draft takes any input, and alone validates it. */
export class DraftBinding implements Binding {
  readonly #field: Field
  readonly #elements: readonly FormControl[]
  readonly #control: Control
  /** The text at the start of an IME composition. */
  #composedFrom: string | undefined
  #message = ''
  #hasEnded = false

  constructor(field: Field, elements: readonly FormControl[], control: Control) {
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
    defer(field.watchValue(() => field.inputOf(this) || this.show()))
    defer(field.watchError((message) => this.#showMessage(message)))
    const target = () =>
      this.#elements.find((each) => each.matches('[type=radio]:checked')) ?? this.#elements[0]
    defer(offerFocus(field.draft, () => (field.error ? target() : undefined)))
  }

  show(): void {
    if (this.#hasEnded || this.#composedFrom !== undefined) return
    const plainText = this.#field.spell(this.#field.value, (value) => this.#control.show(value))
    if (typeof plainText !== 'string') return
    if (this.#control.text) this.#elements[0]!.value = plainText
    else showBlank(this.#elements)
  }

  edit({ isFinal, write }: { isFinal: boolean; write: boolean }): void {
    const field = this.#field
    if (this.#hasEnded || this.#composedFrom !== undefined || !write) return
    if (!field.isEditable) return this.show()
    const text = (this.#elements.find((each) => each.matches(':checked')) ?? this.#elements[0]!).value
    field.enter({ control: this, text, isFinal }, (current) => this.#control.read(current))
    if (!field.inputOf(this) || !this.#control.isTyped) this.show()
  }

  startComposition(): void {
    this.#composedFrom = this.#elements[0]!.value
  }

  endComposition(write: boolean): void {
    const text = this.#composedFrom
    this.#composedFrom = undefined
    if (text === undefined) return
    if (text !== this.#elements[0]!.value) this.edit({ isFinal: false, write })
    else if (!this.#field.inputOf(this)) this.show()
  }

  prepareReset(): () => void {
    return () => {
      if (this.#hasEnded) return
      this.#composedFrom = undefined
      if (this.#field.showsErrors) this.#field.draft.reset()
      this.show()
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
