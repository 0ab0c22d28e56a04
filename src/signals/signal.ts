import { checkOptions, refuseArgument } from '../base/arguments.js'
import { brand } from '../base/copies.js'
import { fail } from '../base/errors.js'
import { camelCase, checkName, dashed } from '../base/names.js'
import { show } from '../base/show.js'
import type { Frame } from './cascade.js'
import type { ValueOf } from '../paramspec/inference.js'
import { checkSpec, type ParamSpec } from '../paramspec/paramspec.js'
import { GType } from '../types/gtype.js'
import { accumulators, type Accumulator } from './accumulators.js'
import { addHook, shareHooks } from './hooks.js'
import { accumulate } from './results.js'

/** The stages of an emission. Plain handlers run in `first`, after-handlers in `last`. */
export type Stage = 'first' | 'last' | 'cleanup'

/** The options of {@link signal}. */
export interface SignalOptions<
  Params extends readonly ParamSpec[] = readonly ParamSpec[],
  Returns extends ParamSpec | undefined = ParamSpec | undefined,
  Detailed extends boolean = boolean,
> {
  /** Guards the arguments of each emission. */
  params?: Params
  /** Guards what handlers return. Its default is the result when none runs. */
  returns?: Returns
  /** When the class handler runs; `'last'` by default. */
  run?: Stage
  /** Allows `name::detail`. */
  detailed?: Detailed
  /** Emitting it during its own emission restarts that emission instead of nesting. */
  noRecurse?: boolean
  /** Combines the handlers' values. Without one, the last value wins. */
  accumulator?: Accumulator<NoInfer<ValueOf<Returns>>>
  /** The name of a method that gets each emission's arguments. */
  classHandler?: string
}

/** Describes a signal. */
export class SignalSpec<
  Args extends readonly unknown[] = readonly unknown[],
  Result = unknown,
  Detailed extends boolean = boolean,
> {
  /** For inference only; it does not exist at run time. */
  declare readonly $types: { args: Args; result: Result }
  /** The canonical name, `items-changed`. */
  readonly name: string = ''
  /** The name in JavaScript, `itemsChanged`. */
  readonly key: string = ''
  /** The class or interface that declared the signal. */
  readonly ownerType: GType | undefined
  declare readonly params: readonly ParamSpec[]
  declare readonly returns: ParamSpec | undefined
  declare readonly run: Stage
  declare readonly detailed: Detailed
  declare readonly noRecurse: boolean
  declare readonly accumulator: Accumulator<unknown> | undefined
  declare readonly classHandler: string | undefined
  /** @internal Undefined unless it has `returns`. */
  declare readonly $accumulate: typeof accumulate | undefined
  /** @internal Undefined for `notify`. */
  declare $hooking: { readonly add: typeof addHook; readonly share: typeof shareHooks } | undefined
  /** @internal Undefined while there is no emission hook. */
  hooks: readonly ((frame: Frame, emitter: object, args: readonly unknown[]) => void)[] | undefined

  static {
    brand(this.prototype)
  }

  /** @internal */
  constructor(options: SignalOptions, $accumulate?: typeof accumulate) {
    this.params = Object.freeze([...(options.params ?? [])])
    this.returns = options.returns
    this.run = options.run ?? 'last'
    this.detailed = (options.detailed ?? false) as Detailed
    this.noRecurse = options.noRecurse ?? false
    this.accumulator = options.accumulator
    this.classHandler = options.classHandler
    this.$accumulate = $accumulate
  }

  /** @internal A copy under a name, so that one declaration can serve several signals. */
  $declareAs(name: string): SignalSpec {
    checkName(name, 'signal')
    return Object.assign(new SignalSpec(this, this.$accumulate), {
      name: dashed(name),
      key: camelCase(name),
      $hooking: this.$hooking,
    })
  }

  /** @internal Vue wraps no tagged object in a proxy. */
  get [Symbol.toStringTag](): string {
    return 'SignalSpec'
  }
}

/** Declares a signal, for the `signals` of `GObject.with`. */
export function signal<
  const Params extends readonly ParamSpec[] = [],
  Returns extends ParamSpec | undefined = undefined,
  Detailed extends boolean = false,
>(
  options?: SignalOptions<Params, Returns, Detailed>,
): NoInfer<
  SignalSpec<
    { -readonly [I in keyof Params]: ValueOf<Params[I]> },
    Returns extends undefined ? void : ValueOf<Returns>,
    Detailed
  >
>
export function signal(options: SignalOptions = {}): SignalSpec {
  checkOptions('signal()', options, {
    params: 'any',
    returns: 'any',
    run: 'string',
    detailed: 'boolean',
    noRecurse: 'boolean',
    accumulator: 'function',
    classHandler: 'string',
  })
  const { params = [], returns, run = 'last', accumulator } = options
  if (!Array.isArray(params)) refuseArgument('The option "params"', 'an array', params)
  for (const spec of params) checkSpec('The option "params"', spec)
  if (returns !== undefined) checkSpec('The option "returns"', returns)
  returns?.$checkDefault()
  if (!['first', 'last', 'cleanup'].includes(run)) {
    fail('invalid-definition', `A signal runs "first", "last" or "cleanup", got ${show(run)}`)
  }
  if (accumulator && !returns) fail('invalid-definition', 'A signal with an accumulator needs "returns"')
  if ((accumulator as unknown) === accumulators.trueHandled && returns?.valueType !== GType.BOOLEAN) {
    fail('invalid-definition', 'accumulators.trueHandled needs returns: param.boolean()')
  }
  return Object.assign(new SignalSpec(options, returns && accumulate), {
    $hooking: { add: addHook, share: shareHooks },
  })
}
