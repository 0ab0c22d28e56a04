// Input that a rule refuses may become valid when another property changes, so it waits. It is tried again only when
// a plain edit changes something that the rule has read, and not after an undo or a peer's edit.
import { causes } from '../../base/cause.js'
import { runAll, runThen } from '../../base/failures.js'
import { asOneChange } from '../../base/settling.js'
import { batch, RuleError, type GObject } from '../../core.js'
import { Trial } from '../../forms/trial.js'
import type { Property } from '../../object/instance/property.js'
import { internalsOf } from '../../object/storage/values.js'
import { NOT_ALLOWED } from '../../paramspec/message.js'
import { Follower } from '../../tracking/follower.js'
import { Phase } from '../../tracking/scheduler.js'
import type { Source } from '../../tracking/source.js'

export interface Input {
  readonly property: Property
  readonly value: unknown
  /** Called with a rule's reason, or with `''` once the input stops waiting. */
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

/** Follows what the rules that refuse one input have read. */
class RefusalWatcher {
  readonly #model: GObject
  readonly #input: Input
  readonly #follower: Follower
  #sources: ReadonlySet<Source> = new Set()

  constructor(model: GObject, input: Input, onEdit: () => void) {
    this.#model = model
    this.#input = input
    this.#follower = new Follower(Phase.react, 'a control', () => {
      if (causes.current === undefined) onEdit()
      this.update()
    })
  }

  dependsOn({ property }: Input): boolean {
    return this.#sources.has(internalsOf(this.#model).observers()?.sources[property.slot] as Source)
  }

  /** Runs the rules again to learn what they read. If none refuses the input now, it keeps the earlier sources. */
  update(): void {
    const { property, value } = this.#input
    asOneChange(() => {
      const { brokenRuleSources } = new Trial(this.#model).run(new Map([[property, property.admit(value)]]))
      if (brokenRuleSources.size > 0) this.#sources = brokenRuleSources
      this.#follower.follow(() => this.#sources.forEach((source) => source.read()))
    })
  }

  stop(): void {
    this.#follower.stop()
  }
}

/** The input for one object that is not written yet: the latest for each property. */
export class WaitingInputs {
  readonly #model: GObject
  readonly #inputs = new Map<Input, RefusalWatcher>()
  /** Those that are new, or whose rules have read something that has changed since. */
  readonly #due = new Set<Input>()
  #isRetrying = false

  constructor(model: GObject) {
    this.#model = model
  }

  has(input: Input): boolean {
    return this.#inputs.has(input)
  }

  /** Writes the input, or keeps it. */
  offer(input: Input): void {
    for (const earlier of this.#inputs.keys()) {
      if (earlier.property !== input.property) continue
      this.remove(earlier)
      earlier.report('')
    }
    const reason = this.#attempt([input])
    if (!reason) return
    const watcher = new RefusalWatcher(this.#model, input, () => this.#makeDue(input))
    this.#inputs.set(input, watcher)
    watcher.update()
    // Another waiting input may be valid together with this one.
    if ([...this.#inputs].some(([other, each]) => other !== input && each.dependsOn(input)))
      this.#makeDue(input)
    input.report(reason)
  }

  remove(input: Input): void {
    this.#inputs.get(input)?.stop()
    this.#inputs.delete(input)
    this.#due.delete(input)
  }

  /** Writes each due input that the rules now accept, alone or with other inputs. */
  retry(): void {
    if (this.#isRetrying) return
    this.#isRetrying = true
    try {
      while (this.#due.size > 0) {
        const due = new Set(this.#due)
        this.#due.clear()
        for (const inputs of combinations([...this.#inputs.keys()]))
          if (inputs.some((input) => due.has(input))) this.#retryTogether(inputs)
      }
    } finally {
      this.#isRetrying = false
    }
  }

  /** Code that changes the model gets to finish first, or old input could make its next write fail. */
  #makeDue(input: Input): void {
    if (this.#due.size === 0) queueMicrotask(() => this.retry())
    this.#due.add(input)
  }

  #retryTogether(inputs: Input[]): void {
    if (!inputs.every((input) => this.has(input))) return
    const reason = runThen(
      () => this.#attempt(inputs),
      () => runAll(inputs, (input) => this.has(input) || input.report('')),
    )
    if (reason && inputs.length === 1 && this.has(inputs[0]!)) inputs[0]!.report(reason)
  }

  /** Returns a rule's reason, or `''`. */
  #attempt(inputs: Input[]): string {
    // Handlers run when the batch ends, so a RuleError of theirs is not taken for a refusal.
    return batch(() => {
      try {
        this.#model.set(Object.fromEntries(inputs.map(({ property, value }) => [property.key, value])))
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
