import { runThen } from '../../base/failures.js'
import { SKIP, type GObject, type ParamSpec } from '../../core.js'
import type { Control, FormControl } from './control.js'
import { expected, refusalOf } from './refusals.js'
import { isEditable } from './pick-control.js'
import { breaksConstraint, setRefusal } from './validity.js'

/** Moves a value between a property and a control, and decides when the user's input has to be left alone. */
export class ControlBinding {
  /** Counts the notifications, to tell whether the model changed while something else was pending. */
  revision = 0
  readonly #model: GObject
  readonly #spec: ParamSpec
  readonly #elements: readonly FormControl[]
  readonly #control: Control
  #composition: { text: string; revision: number } | undefined
  #isRefused = false
  /** Whether the control holds the user's input rather than what `show` put there. */
  #isDraft = false
  #hasEnded = false

  constructor(model: GObject, spec: ParamSpec, elements: readonly FormControl[], control: Control) {
    this.#model = model
    this.#spec = spec
    this.#elements = elements
    this.#control = control
  }

  get value(): unknown {
    return this.#model.getProperty(this.#spec.name)
  }

  /** Whether the control holds input that the property does not take. */
  get isRefused(): boolean {
    return this.#isRefused
  }

  /** Shows the model's value in its usual spelling. */
  show(): void {
    if (this.#hasEnded || this.#composition) return
    this.#isDraft = false
    this.#control.show(this.value)
    this.#setRefusal('')
  }

  /** Shows the model's value, unless the user is typing it in another spelling: `1.` or `1.50`. */
  refresh(): void {
    if (this.#hasEnded || this.#composition) return
    if (this.#isDraft && this.#control.isTyped && this.#spells(this.value)) this.#setRefusal('')
    else this.show()
  }

  /** Takes the user's input. `isFinal` tells that the user is done with it; `write: false` only validates. */
  edit({ isFinal, write }: { isFinal: boolean; write: boolean }): void {
    if (this.#hasEnded || this.#composition) return
    const spec = this.#spec
    if (!isEditable(spec)) return this.show()
    this.#isDraft = true
    let value: unknown
    try {
      value = this.#control.read(this.value)
    } catch (error) {
      return this.#setRefusal((error instanceof Error && error.message) || expected(spec))
    }
    if (value === SKIP) return this.#setRefusal('')
    // Clamping at every key would make it impossible to type 15 where the least is 5.
    const clamps = isFinal && spec.options.lax === true && value !== undefined
    const message = this.#judge(value, clamps)
    this.#setRefusal(message)
    if (message || !write) return
    // The browser shows its own message for `required`, `pattern`, `step` and the like.
    if (this.#control.isTyped && breaksConstraint(this.#elements[0]!) && spec.isValid(value)) return
    // A handler may put the old value back, or an accessor ignore the write, and then nothing notifies.
    runThen(
      () => this.#write(value),
      () => (isFinal ? this.show() : this.refresh()),
    )
  }

  startComposition(): void {
    this.#composition = { text: this.#elements[0]!.value, revision: this.revision }
  }

  endComposition(write: boolean): void {
    const started = this.#composition
    this.#composition = undefined
    if (!started) return
    if (started.text !== this.#elements[0]!.value) this.edit({ isFinal: false, write })
    else if (started.revision !== this.revision) this.refresh()
  }

  /** Gives the model `value` where it can be written, and drops whatever the control holds. */
  reset(value: unknown): void {
    if (this.#hasEnded) return
    this.#composition = undefined
    runThen(
      () => isEditable(this.#spec) && this.#write(value),
      () => this.show(),
    )
  }

  end(): void {
    this.#hasEnded = true
    this.#setRefusal('')
  }

  // An edit arrives as both `input` and `change`, and an `alwaysNotify` property should hear of it once.
  #write(value: unknown): void {
    const spec = this.#spec
    if (!spec.equals(this.value, spec.admit(value))) this.#model.setProperty(spec.name, value)
  }

  #judge(value: unknown, clamps: boolean): string {
    const spec = this.#spec
    if (value === undefined) return expected(spec)
    if (spec.isValid(value)) return ''
    // Where there is no refusal, the value is out of range and a lax property would clamp it.
    return refusalOf(spec, value) ?? (clamps ? '' : expected(spec))
  }

  #spells(value: unknown): boolean {
    const spec = this.#spec
    try {
      const shown = this.#control.read(value)
      return shown === SKIP || (spec.isValid(shown) && spec.equals(spec.admit(shown), value))
    } catch {
      return false
    }
  }

  #setRefusal(message: string): void {
    if (message === '' && !this.#isRefused) return
    this.#isRefused = message !== ''
    for (const element of this.#elements) setRefusal(element, message)
  }
}
