import { fail } from '../base/errors.js'
import { show } from '../base/show.js'
import type { SignalSpec } from './signal.js'

/** A signal of one class, with or without a detail: what a name such as `notify::target` resolves to. */
export class Channel {
  readonly typeName: string
  readonly signal: SignalSpec
  readonly detail: string | undefined
  /** Where a table keeps its handlers: an index if the class knows the channel in advance, else a name. */
  readonly key: number | string
  /** The same signal without the detail, whose handlers hear this channel too. */
  readonly general: Channel | undefined
  /** The method that this class has for the signal. */
  readonly classHandler: string | undefined

  constructor(
    typeName: string,
    signal: SignalSpec,
    classHandler: string | undefined,
    key: number | string,
    general?: Channel,
    detail?: string,
  ) {
    this.typeName = typeName
    this.signal = signal
    this.detail = detail
    this.key = key
    this.general = general
    this.classHandler = classHandler
  }

  withDetail(detail: string, index?: number): Channel {
    const key = index ?? `${this.signal.name}::${detail}`
    return new Channel(this.typeName, this.signal, this.classHandler, key, this, detail)
  }

  /** For messages: `Thermostat "notify::target"`. */
  get label(): string {
    const { typeName, signal, detail } = this
    return `${typeName} ${show(detail === undefined ? signal.name : `${signal.name}::${detail}`)}`
  }

  /** Checks an emission's arguments, and replaces each with what its spec would store. */
  admit(args: unknown[]): void {
    const { params } = this.signal
    if (args.length !== params.length) {
      const expected = `${params.length} argument${params.length === 1 ? '' : 's'}`
      fail('invalid-argument', `${this.label} expects ${expected}, got ${args.length}`)
    }
    for (let i = 0; i < params.length; i++) {
      const spec = params[i]!
      const value = args[i]
      args[i] = spec.isValid(value)
        ? spec.stored(value)
        : spec.admit(value, `Argument ${i + 1} of ${this.label}`)
    }
  }

  /** Checks what a handler or an accumulator returned. */
  admitResult(value: unknown): unknown {
    const spec = this.signal.returns!
    return spec.isValid(value) ? spec.stored(value) : spec.admit(value, `The result of ${this.label}`)
  }
}
