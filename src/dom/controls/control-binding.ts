import { runThen } from '../../base/failures.js'
import { SKIP, type GObject, type ParamSpec } from '../../core.js'
import type { Defer } from '../shared/lifetime.js'
import type { Binding, Control, FormControl } from './control.js'
import { InputWriter } from './input-writer.js'
import { isEditable } from './pick-control.js'
import { readInput } from './refusals.js'
import { breaksConstraint, setRefusal } from './validity.js'

// The browser unchecks a radio button without an event, so those bound one by one tell each other.
const radioBindings = new WeakMap<GObject, Set<ControlBinding>>()

/** Moves a value between a property and a control, and decides when the user's input has to be left alone. */
export class ControlBinding implements Binding {
  /** Counts the notifications, to tell whether the model changed while something else was pending. */
  #revision = 0
  readonly #initial: unknown
  readonly #model: GObject
  readonly #spec: ParamSpec
  readonly #elements: readonly FormControl[]
  readonly #control: Control
  readonly #writer: InputWriter
  #composition: { text: string; revision: number } | undefined
  #isRefused = false
  /** Whether the control holds the user's input rather than what `show` put there. */
  #showsUserInput = false
  /** Whether the field's own `required`, `pattern` or the like has kept that input from the model. */
  #isHeldBack = false
  #hasEnded = false

  constructor(model: GObject, spec: ParamSpec, elements: readonly FormControl[], control: Control) {
    this.#model = model
    this.#spec = spec
    this.#elements = elements
    this.#control = control
    this.#initial = this.value
    this.#writer = new InputWriter(model, spec, (reason) =>
      reason ? this.#showRefusal(reason) : this.refresh(),
    )
  }

  get value(): unknown {
    return this.#model.getProperty(this.#spec.name)
  }

  attachTo(defer: Defer): void {
    const model = this.#model
    defer(() => this.#end())
    const handler = model.connect(`notify::${this.#spec.name}`, () => {
      this.#revision++
      this.#writer.noteChange()
      if (!this.#writer.isReverting) this.refresh()
    })
    defer(() => model.disconnect(handler))
    if (this.#elements[0]!.type === 'radio') {
      const radios = radioBindings.get(model) ?? new Set()
      radioBindings.set(model, radios.add(this))
      defer(() => radios.delete(this))
    }
    this.show()
  }

  /** Shows the model's value in its usual spelling. */
  show(): void {
    if (this.#hasEnded || this.#composition) return
    this.#showsUserInput = this.#isHeldBack = false
    this.#control.show(this.value)
    this.#setRefusal('')
  }

  /** Shows the model's value, unless the user is typing it in another spelling: `1.` or `1.50`. */
  refresh(): void {
    this.#writer.withdraw()
    if (this.#hasEnded || this.#composition) return
    if (this.#showsUserInput && this.#control.isTyped && this.#spells(this.value)) this.#setRefusal('')
    else this.show()
  }

  edit(how: { isFinal: boolean; write: boolean }): void {
    runThen(
      () => this.#takeInput(how),
      () => how.isFinal && this.finish(),
    )
    const radios = radioBindings.get(this.#model)
    if (!radios?.has(this) || !how.write || this.#isRefused) return
    for (const other of radios) if (other.#spec === this.#spec) other.show()
  }

  finish(): void {
    if (!this.#hasEnded) this.#writer.finish(this.#isRefused || this.#isHeldBack)
  }

  #takeInput({ isFinal, write }: { isFinal: boolean; write: boolean }): void {
    if (this.#hasEnded || this.#composition) return
    const spec = this.#spec
    if (!isEditable(spec)) return this.show()
    this.#showsUserInput = true
    const { value, message } = readInput(this.#control, spec, this.value, isFinal)
    this.#setRefusal(message)
    this.#isHeldBack = false
    if (message || value === SKIP || !write) return
    // The browser shows its own message for `required`, `pattern`, `step` and the like.
    this.#isHeldBack = this.#control.isTyped && breaksConstraint(this.#elements[0]!) && spec.isValid(value)
    if (this.#isHeldBack) return
    // A handler may put the old value back, or an accessor ignore the write, and then nothing notifies.
    runThen(
      () =>
        this.#differs(value) &&
        (this.#control.isTyped ? this.#writer.type(value) : this.#writer.write(value)),
      () => this.#writer.isWaiting || (isFinal ? this.show() : this.refresh()),
    )
  }

  startComposition(): void {
    this.#composition = { text: this.#elements[0]!.value, revision: this.#revision }
  }

  endComposition(write: boolean): void {
    const started = this.#composition
    this.#composition = undefined
    if (!started) return
    if (started.text !== this.#elements[0]!.value) this.edit({ isFinal: false, write })
    else if (started.revision !== this.#revision) this.refresh()
  }

  prepareReset(): () => void {
    const revision = this.#revision
    // A value that a script writes right after `form.reset()` wins over the reset.
    return () => this.#reset(this.#revision === revision ? this.#initial : this.value)
  }

  /** Gives the model `value` where it can be written, and drops whatever the control holds. */
  #reset(value: unknown): void {
    if (this.#hasEnded) return
    this.#composition = undefined
    this.#writer.withdraw()
    this.#writer.finish(false)
    runThen(
      () => isEditable(this.#spec) && this.#differs(value) && this.#writer.write(value, true),
      () => (this.#writer.isWaiting ? this.#control.show(value) : this.show()),
    )
  }

  /** The user may be in mid-input, as when the path comes to lead to another object. */
  #end(): void {
    const isRefused = this.#isRefused || this.#isHeldBack
    this.#hasEnded = true
    this.#setRefusal('')
    this.#writer.finish(isRefused)
  }

  // An edit arrives as both `input` and `change`, and an `alwaysNotify` property should hear of it once.
  #differs(value: unknown): boolean {
    return !this.#spec.equals(this.value, this.#spec.admit(value))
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

  /** Shows why the present input is refused, if it is, and drops any earlier input that still waits. */
  #setRefusal(message: string): void {
    this.#writer.withdraw()
    this.#showRefusal(message)
  }

  #showRefusal(message: string): void {
    if (message === '' && !this.#isRefused) return
    this.#isRefused = message !== ''
    for (const element of this.#elements) setRefusal(element, message)
  }
}
