// Input that a rule refuses is not wrong by itself, so it waits for the rest of the object to suit it.
import { runAll, runThen } from '../../base/failures.js'
import { batch, RuleError, type GObject, type ParamSpec } from '../../core.js'
import { internalsOf } from '../../object/storage/values.js'
import { NOT_ALLOWED } from '../../paramspec/message.js'

interface Input {
  readonly name: string
  readonly value: unknown
  /** Hears a rule's reason, or `''` once the input waits no more. */
  readonly report: (reason: string) => void
}

/** Each further input doubles the combinations. */
const MOST_COMBINED = 8

/** Each input alone, then each combination of the latest few, smallest first, and then all of them. */
function combinations(inputs: Input[]): Input[][] {
  let sets: Input[][] = [[]]
  for (const input of inputs.slice(-MOST_COMBINED)) sets = sets.flatMap((set) => [set, [...set, input]])
  const several = sets.filter((set) => set.length > 1).sort((a, b) => a.length - b.length)
  return [...inputs.map((input) => [input]), ...several, ...(inputs.length > MOST_COMBINED ? [inputs] : [])]
}

/** The input for one object with rules that is not written yet: the latest for each property. */
class WaitingInputs {
  readonly #model: GObject
  readonly #inputs = new Map<string, Input>()
  #stopListening: (() => void) | undefined
  #isRetrying = false
  #isRetryDue = false

  constructor(model: GObject) {
    this.#model = model
  }

  has(input: Input): boolean {
    return this.#inputs.get(input.name) === input
  }

  /** Writes the input, or keeps it. */
  offer(input: Input): void {
    const earlier = this.#inputs.get(input.name)
    this.#inputs.delete(input.name)
    earlier?.report('')
    const reason = this.#attempt([input])
    if (!reason) return
    this.#inputs.set(input.name, input)
    if (!this.#stopListening) {
      const handler = this.#model.connect('notify', () => this.retrySoon())
      this.#stopListening = () => this.#model.disconnect(handler)
    }
    input.report(reason)
  }

  remove(input: Input): void {
    if (this.has(input)) this.#inputs.delete(input.name)
    if (this.#inputs.size > 0) return
    this.#stopListening?.()
    this.#stopListening = undefined
  }

  /** Code that changes the object gets to finish first, or old input could make its next write fail. */
  retrySoon(): void {
    if (this.#isRetrying || this.#isRetryDue) return
    this.#isRetryDue = true
    queueMicrotask(() => {
      if (this.#isRetryDue) this.retry()
    })
  }

  retry(): void {
    if (this.#isRetrying) return
    this.#isRetryDue = false
    this.#isRetrying = true
    try {
      while (combinations([...this.#inputs.values()]).some((inputs) => this.#retryTogether(inputs)));
    } finally {
      this.#isRetrying = false
    }
  }

  #retryTogether(inputs: Input[]): boolean {
    if (!inputs.every((input) => this.has(input))) return false
    const reason = runThen(
      () => this.#attempt(inputs),
      () => runAll(inputs, (input) => this.has(input) || input.report('')),
    )
    if (reason && inputs.length === 1 && this.has(inputs[0]!)) inputs[0]!.report(reason)
    return !reason
  }

  /** Returns a rule's reason, or `''`. */
  #attempt(inputs: Input[]): string {
    // Handlers run when the batch ends, so a RuleError of theirs is not taken for a refusal.
    return batch(() => {
      try {
        this.#model.set(Object.fromEntries(inputs.map(({ name, value }) => [name, value])))
      } catch (error) {
        if (error instanceof RuleError) return error.reason || NOT_ALLOWED
        for (const input of inputs) this.remove(input)
        throw error
      }
      for (const input of inputs) this.remove(input)
      return ''
    })
  }
}

const waitingInputs = new WeakMap<GObject, WaitingInputs>()

/** Writes one field's input to a property. What a rule refuses is tried again when the object changes. */
export class InputWriter {
  readonly #model: GObject
  readonly #name: string
  readonly #report: Input['report']
  readonly #waiting: WaitingInputs | undefined
  #input: Input | undefined

  /** @param report Hears a rule's reason, and `''` once that input is written or another field's replaces it. */
  constructor(model: GObject, spec: ParamSpec, report: Input['report']) {
    this.#model = model
    this.#name = spec.name
    this.#report = report
    if (!internalsOf(model).isGuarded) return
    this.#waiting = waitingInputs.get(model) ?? new WaitingInputs(model)
    waitingInputs.set(model, this.#waiting)
  }

  get isWaiting(): boolean {
    return this.#input !== undefined && this.#waiting!.has(this.#input)
  }

  /** @param hasCompany Other fields are about to write too, so all that waits is tried again only after them. */
  write(value: unknown, hasCompany = false): void {
    const waiting = this.#waiting
    if (!waiting) return this.#model.setProperty(this.#name, value)
    this.withdraw()
    waiting.offer((this.#input = { name: this.#name, value, report: this.#report }))
    if (hasCompany) waiting.retrySoon()
    else waiting.retry()
  }

  /** Forgets the input that waits, if any. */
  withdraw(): void {
    if (this.#input) this.#waiting!.remove(this.#input)
    this.#input = undefined
  }
}
