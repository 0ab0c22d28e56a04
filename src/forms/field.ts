// One property of a draft: its edit, its error, and how text becomes its value and back. `bindControl`, the editor and
// `useField` all build on it. They import only its type, so a page without drafts does not bundle it.
import { withoutTracking } from '../base/reading.js'
import { SKIP, type ParamSpec } from '../core.js'
import type { Property } from '../object/instance/property.js'
import { Cell } from './cell.js'
import type { Draft } from './draft.js'
import { Unconverted } from './unconverted.js'
import { watch } from './watch.js'

const UNEDITED = Symbol('unedited')

/** What the user has put into a control. */
interface Input {
  /** Any object that tells this control from others of the same field. */
  readonly control: object
  readonly text: string
  /** Whether the browser hides the text, as it does for half a number or date. */
  readonly isPartial?: boolean
  /** Whether the user is done, so that a `lax` value can be clamped. */
  readonly isFinal?: boolean
}

interface ConvertedInput extends Input {
  readonly value: unknown
  /** The message of the Error that the conversion threw. */
  readonly reason: string | undefined
  readonly lastConverted: unknown
}

/** Its getters are tracked. */
export class Field {
  readonly draft: Draft
  readonly property: Property
  readonly spec: ParamSpec
  /** The draft's message for this property, whether or not it is shown yet. */
  readonly message = new Cell<string | undefined>(undefined)
  /** Whether it has been written since the last reset or commit. */
  readonly #isTouched = new Cell(false)
  readonly #edit = new Cell<unknown>(UNEDITED)
  readonly #input = new Cell<ConvertedInput | undefined>(undefined)
  /** Made once, so that a new object gets the value that the form has shown. */
  #default: { readonly value: unknown } | undefined

  constructor(draft: Draft, property: Property) {
    this.draft = draft
    this.property = property
    this.spec = property.spec
  }

  get isEdited(): boolean {
    return this.#edit.value !== UNEDITED
  }

  get isDirty(): boolean {
    return this.isEdited && !this.#isSame(this.#base, this.#edit.value)
  }

  get hasMadeDefault(): boolean {
    return this.#default !== undefined && this.spec.options.createDefault !== undefined
  }

  get value(): unknown {
    return this.#copy(this.isEdited ? this.#edit.value : this.#base)
  }

  /** A construct-only property can be edited until the draft has made its object. */
  get isEditable(): boolean {
    return this.property.isWritable || !this.draft.$object
  }

  /** Whether the field has been written, or a commit refused, since the last reset. */
  get showsErrors(): boolean {
    return this.#isTouched.value || this.draft.$wasRefused()
  }

  get error(): string | undefined {
    return this.showsErrors ? this.message.value : undefined
  }

  /** The control's last input, while the draft still holds its value. The control then keeps its text, such as `1.50`. */
  inputOf(control: object): Input | undefined {
    return this.#heldInput?.control === control ? this.#heldInput : undefined
  }

  /** An edit back to the object's value is no edit, so the field follows the object again. */
  write(value: unknown, input?: ConvertedInput): void {
    this.draft.$change(() => {
      this.#edit.value = this.#isSame(this.#base, value) ? UNEDITED : this.#copy(value)
      this.#isTouched.value = true
      if (input) this.#input.value = input
      this.#forgetStaleInput()
    })
  }

  /**
   * Writes what `convert` gives, unless that is SKIP. If it gives undefined or throws, the draft gets the text and
   * refuses it. `current` is the field's value, or undefined while that is of the wrong kind. `lastConverted` is the
   * last one of the right kind, which has what the text leaves out, such as a date's time.
   */
  enter(input: Input, convert: (current: unknown, lastConverted: unknown) => unknown): void {
    const current = this.#canFormat(this.value) ? this.value : undefined
    const lastConverted = current === undefined ? this.#heldInput?.lastConverted : current
    let value: unknown
    let reason: string | undefined
    try {
      if (!input.isPartial) value = convert(current, lastConverted)
    } catch (error) {
      if (error instanceof Error) reason = error.message
    }
    if (value === SKIP) return
    if (value === undefined) value = this.#admits(input.text) ? new Unconverted(input.text) : input.text
    const clamps = input.isFinal && !this.#isValid(value) && this.#admits(value)
    this.write(clamps ? this.spec.admit(value) : value, { ...input, value, reason, lastConverted })
  }

  /** What `format` makes of a value. A draft may hold anything, so one that `format` cannot take gives plain text. */
  spell<T>(value: unknown, format: (value: unknown) => T): T | string {
    try {
      if (this.#canFormat(value)) return format(value)
    } catch (error) {
      if (this.#isValid(value)) throw error
    }
    const isPrimitive = ['string', 'number', 'bigint', 'boolean'].includes(typeof value)
    return isPrimitive || value instanceof Unconverted ? String(value) : ''
  }

  /** Calls `show` now, when the value changes, and when the draft drops its edits. */
  watchValue(show: (value: unknown) => void): () => void {
    return watch(
      () => (this.#isTouched.value, this.value),
      (value) => {
        this.#forgetStaleInput()
        show(value)
      },
    )
  }

  /** Calls `show` with the `error`, in the words of the conversion if that has thrown, or with `''`. */
  watchError(show: (message: string) => void): () => void {
    return watch(() => (this.error ? this.#heldInput?.reason || this.error : ''), show)
  }

  /** The object may have come to hold the edit. */
  dropIfUnchanged(): void {
    if (this.isEdited && !this.isDirty) this.#edit.value = UNEDITED
  }

  reset(): void {
    this.#edit.value = UNEDITED
    this.#isTouched.value = false
    this.#input.value = undefined
  }

  get #heldInput(): ConvertedInput | undefined {
    const input = this.#input.value
    return input && this.#isSame(this.value, input.value) ? input : undefined
  }

  /** Otherwise the input would count again if its value came back, though the control no longer shows its text. */
  #forgetStaleInput(): void {
    this.#input.value = this.#heldInput
  }

  /** A date can be changed in place, so it is copied on its way in and out, as the object does. */
  #copy(value: unknown): unknown {
    return this.property.copiesOnRead && this.#isValid(value) ? this.spec.$own(value) : value
  }

  /** The object's value, or the default. Undefined if there is none to show. */
  get #base(): unknown {
    const { property } = this
    const object = this.draft.$object
    if (object) return property.isReadable ? property.read(object) : undefined
    if (property.spec.$isRequired || property.spec.$isComputed) return undefined
    return (this.#default ??= { value: withoutTracking(() => property.spec.defaultValue) }).value
  }

  #isSame(a: unknown, b: unknown): boolean {
    if (Object.is(a, b)) return true
    return this.#isValid(a) && this.#isValid(b) && this.spec.equals(this.spec.$own(a), this.spec.$own(b))
  }

  /** What the property's `check` throws is reported by the review. */
  #isValid(value: unknown): boolean {
    try {
      return !(value instanceof Unconverted) && this.spec.isValid(value)
    } catch {
      return false
    }
  }

  /** Whether a write would take the value, if only by clamping it. */
  #admits(value: unknown): boolean {
    try {
      this.spec.admit(value)
      return !(value instanceof Unconverted)
    } catch {
      return false
    }
  }

  #canFormat(value: unknown): boolean {
    if (value === undefined || value instanceof Unconverted) return false
    // An invalid string may be text that did not convert.
    if (typeof value === 'string') return this.#isValid(value)
    // One bad item must not untick the checkboxes of the others.
    return (this.spec.$kind === 'array' && Array.isArray(value)) || this.spec.$holds(value)
  }
}
