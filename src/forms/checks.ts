// The checks of a draft: for each property, the one that is running or has answered for its present value.
import type { AbortSignalLike } from '../base/lifetime.js'
import type { Property } from '../object/instance/property.js'
import type { Source } from '../tracking/source.js'
import { problemOf, type Problem } from './problem.js'
import { Reviewer } from './reviewer.js'
import type { Check } from './types.js'

declare const AbortController: new () => { readonly signal: AbortSignalLike; abort(): void }

interface Run {
  readonly value: unknown
  readonly controller: InstanceType<typeof AbortController>
  /** Follows what the check has read before its first `await`, such as another field. */
  readonly reads: Reviewer
  state: 'running' | 'answered' | 'failed'
  problem?: Problem | undefined
}

export class RunningChecks {
  readonly #checks: ReadonlyMap<Property, Check<unknown>>
  readonly #runs = new Map<Property, Run>()
  readonly #onAnswer: () => void
  readonly #isDraftStatus: (source: Source) => boolean

  /** @param isDraftStatus Tells the sources that an answer changes, such as `isValid`. Following one would loop. */
  constructor(
    checks: ReadonlyMap<Property, Check<unknown>>,
    onAnswer: () => void,
    isDraftStatus: (source: Source) => boolean,
  ) {
    this.#isDraftStatus = isDraftStatus
    this.#checks = checks
    this.#onAnswer = onAnswer
  }

  get isRunning(): boolean {
    return [...this.#runs.values()].some(({ state }) => state === 'running')
  }

  get problems(): Problem[] {
    return [...this.#checks.keys()].flatMap((property) => this.#runs.get(property)?.problem ?? [])
  }

  /** Starts the check of each of these values that has none yet, and aborts all others. */
  update(values: ReadonlyMap<Property, unknown>): void {
    for (const [property, check] of this.#checks) {
      const run = this.#runs.get(property)
      const value = values.has(property) ? property.admit(values.get(property)) : undefined
      if (run && values.has(property) && property.spec.equals(run.value, value)) continue
      this.#drop(property)
      if (values.has(property)) this.#start(property, check, value)
    }
  }

  /** A check that has thrown gave no answer, so the next `update` starts it again. */
  forgetFailures(): void {
    for (const [property, { state }] of this.#runs) if (state === 'failed') this.#drop(property)
  }

  #drop(property: Property): void {
    const run = this.#runs.get(property)
    this.#runs.delete(property)
    run?.reads.stop()
    if (run?.state === 'running') run.controller.abort()
  }

  #start(property: Property, check: Check<unknown>, value: unknown): void {
    const reads = new Reviewer(() => (this.#drop(property), this.#onAnswer()))
    const run: Run = { value, reads, controller: new AbortController(), state: 'running' }
    const end = (state: Run['state'], outcome: unknown): void => {
      if (this.#runs.get(property) !== run) return
      run.state = state
      if (state === 'failed' || outcome !== true) run.problem = problemOf(outcome, property.key)
      this.#onAnswer()
    }
    this.#runs.set(property, run)
    void new Promise((resolve) =>
      reads.follow(() => resolve(check(value, { signal: run.controller.signal as never }))),
    ).then(
      (answer) => end('answered', answer),
      (error: unknown) => end('failed', error),
    )
    reads.ignore(this.#isDraftStatus)
  }
}
