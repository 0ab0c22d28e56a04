import { fail } from '../base/errors.js'
import { show } from '../base/show.js'
import type { Shortcut } from '../paramspec/shortcut.js'
import type { SignalSpec } from './signal.js'

/** A signal of one class, with or without a detail: what a name such as `notify::target` resolves to. */
export class Channel {
  // Declared, since V8 takes a field for a constant only if it is written once.
  declare readonly typeName: string
  declare readonly signal: SignalSpec
  declare readonly detail: string | undefined
  /** Where a table keeps its handlers: an index if the class knows the channel in advance, else a name. */
  declare readonly key: number | string
  /** The same signal without the detail, whose handlers hear this channel too. */
  declare readonly general: Channel | undefined
  /** The method that this class has for the signal. */
  declare readonly classHandler: string | undefined
  /** It has neither a class handler nor a result. */
  declare readonly isSimple: boolean
  readonly #shortcuts: readonly Shortcut[]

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
    this.isSimple = classHandler === undefined && signal.returns === undefined
    this.#shortcuts = general ? general.#shortcuts : signal.params.map((spec) => spec.$shortcut)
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
    const shortcuts = this.#shortcuts
    if (args.length !== shortcuts.length) {
      const expected = `${shortcuts.length} argument${shortcuts.length === 1 ? '' : 's'}`
      fail('invalid-argument', `${this.label} expects ${expected}, got ${args.length}`)
    }
    for (let i = 0; i < args.length; i++) {
      if (!shortcuts[i]!.passes(args[i])) args[i] = this.#admitArgument(i, args[i])
    }
  }

  #admitArgument(index: number, value: unknown): unknown {
    const spec = this.signal.params[index]!
    return spec.isValid(value)
      ? spec.$own(value)
      : spec.admit(value, `Argument ${index + 1} of ${this.label}`)
  }
}
