// What a view needs of a draft. Only types come from `forms`, so a page without drafts does not bundle it.
import { withoutTracking } from '../../base/reading.js'
import { effect, type GObject, type ParamSpec } from '../../core.js'
import type { Draft } from '../../forms/draft.js'
import type { Field } from '../../forms/field.js'

export const isDraft = (model: GObject): model is Draft => '$fields' in model

/** Runs `show` with what `read` gives, now and when anything that it read changes. Returns a function that stops it. */
export function watch<T>(read: () => T, show: (value: T) => void): () => void {
  return withoutTracking(() =>
    effect(() => {
      const value = read()
      withoutTracking(() => show(value))
    }),
  )
}

/** Stands in a draft for input that has no value, where its bare text would pass for a valid one. */
export class Unconverted {
  readonly #text: string

  constructor(text: string) {
    this.#text = text
  }

  toString(): string {
    return this.#text
  }
}

/** One property of a draft, as one view edits it. */
export class DraftField {
  readonly draft: Draft
  readonly spec: ParamSpec
  readonly #field: Field
  /** This view's last input, and why it has no value if the view knows better than the draft. */
  #input: { readonly value: unknown; readonly reason: string | undefined } | undefined

  /** Undefined for a property that the draft cannot write. */
  static find(draft: Draft, name: string): DraftField | undefined {
    const field =
      draft.$fields().get(name) ??
      [...draft.$fields().values()].find(({ property }) => property.spec.name === name)
    return field && new DraftField(draft, field)
  }

  private constructor(draft: Draft, field: Field) {
    this.draft = draft
    this.spec = field.property.spec
    this.#field = field
  }

  get value(): unknown {
    return this.#field.value
  }

  /** A construct-only property can be edited until the draft has made its object. */
  get isEditable(): boolean {
    return this.#field.property.isWritable || !this.draft.$object
  }

  /** Whether the field has been written, or a commit tried, since the last reset. */
  get showsErrors(): boolean {
    return this.#field.isTouched.value || this.draft.$refusals.value > 0
  }

  /** The message to show, or `''`. */
  get message(): string {
    const message = this.#field.message.value
    if (message === undefined || !this.showsErrors) return ''
    return (this.#input?.reason && this.holdsInput ? this.#input.reason : undefined) ?? message
  }

  /** Whether the draft's value is still the one that this view gave it. */
  get holdsInput(): boolean {
    if (!this.#input || !this.#field.isTouched.value) return false
    const [{ spec, value }, given] = [this, this.#input.value]
    return (
      Object.is(value, given) ||
      (spec.isValid(value) && spec.isValid(given) && spec.equals(spec.admit(value), spec.admit(given)))
    )
  }

  write(value: unknown, reason?: string): void {
    this.#input = { value, reason }
    Reflect.set(this.draft.values, this.spec.key, value)
  }

  /** Calls `show` now, when the value changes, and when the draft drops its edits. */
  watchValue(show: (value: unknown) => void): () => void {
    return watch(
      () => (this.#field.isTouched.value, this.value),
      (value) => {
        if (!this.holdsInput) this.#input = undefined
        show(value)
      },
    )
  }

  watchMessage(show: (message: string) => void): () => void {
    return watch(() => this.message, show)
  }
}
