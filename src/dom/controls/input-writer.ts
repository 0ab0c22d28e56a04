import { RuleError, type GObject, type ParamSpec } from '../../core.js'
import type { Property } from '../../object/instance/property.js'
import { internalsOf } from '../../object/storage/values.js'
import { WaitingInputs, type Input } from './waiting-inputs.js'

const waitingInputs = new WeakMap<GObject, WaitingInputs>()

/** Writes one field's input to a property. What a rule refuses waits. */
export class InputWriter {
  /** True while it puts the old value back. The field then keeps showing the input, and why that is refused. */
  isReverting = false
  readonly #model: GObject
  readonly #spec: ParamSpec
  readonly #report: Input['report']
  #input: Input | undefined
  /** While the user types: what the property held before they began, and what their keys have made of it. */
  #typing: { readonly before: unknown; written: unknown } | undefined
  #isWriting = false

  /** @param report Called with a rule's reason, and with `''` once that input is written or another field's replaces it. */
  constructor(model: GObject, spec: ParamSpec, report: Input['report']) {
    this.#model = model
    this.#spec = spec
    this.#report = report
  }

  get isWaiting(): boolean {
    return this.#input !== undefined && waitingInputs.get(this.#model)!.has(this.#input)
  }

  /** @param defersRetry Other fields are about to write too, so all that waits is tried again only after them. */
  write(value: unknown, defersRetry = false): void {
    const [model, property] = [this.#model, this.#property]
    this.withdraw()
    if (!internalsOf(model).isGuarded) return model.setProperty(property.key, value)
    const waiting = waitingInputs.get(model) ?? new WaitingInputs(model)
    waitingInputs.set(model, waiting)
    waiting.offer((this.#input = { property, value, report: this.#report }))
    if (!defersRetry) waiting.retry()
  }

  /** `write`, for input that the user may not be done with. */
  type(value: unknown): void {
    const before = this.#held()
    const typing = (this.#typing ??= { before, written: before })
    this.#isWriting = true
    try {
      this.write(value)
    } finally {
      this.#isWriting = false
      typing.written = this.#held()
    }
  }

  /** Call it when the property notifies. After a write from elsewhere, `finish` no longer reverts the value. */
  noteChange(): void {
    if (!this.#isWriting && !this.#holdsTyped()) this.#typing = undefined
  }

  /** The user is done. If their input is refused, the property must not keep a valid start of it, as 7000 of 70000. */
  finish(isRefused: boolean): void {
    const { before } = this.#typing ?? {}
    const reverts = isRefused && this.#holdsTyped() && this.#spec.isValid(before)
    this.#typing = undefined
    if (!reverts || this.#spec.equals(this.#held(), before)) return
    this.isReverting = true
    try {
      this.#model.setProperty(this.#property.key, before)
    } catch (error) {
      // The rest of the model has moved on, and no longer allows the old value.
      if (!(error instanceof RuleError)) throw error
    } finally {
      this.isReverting = false
    }
  }

  /** Forgets the input that waits, if any. */
  withdraw(): void {
    if (this.#input) waitingInputs.get(this.#model)!.remove(this.#input)
    this.#input = undefined
  }

  /** Looked up late: the editor also makes a writer for a draft's array, and never writes through it. */
  get #property(): Property {
    return internalsOf(this.#model).property(this.#spec.name)
  }

  #held(): unknown {
    return this.#property.peek(this.#model)
  }

  #holdsTyped(): boolean {
    return this.#typing !== undefined && this.#spec.equals(this.#held(), this.#typing.written)
  }
}
