import { checkOptions } from '../base/arguments.js'
import { fail } from '../base/errors.js'
import type { AbortSignalLike } from '../base/lifetime.js'
import type { SKIP } from '../base/skip.js'
import type { ParamSpec } from '../paramspec/paramspec.js'
import { findConversion, type Conversion } from '../types/conversions.js'
import { GType } from '../types/gtype.js'

/** The options of a binding from a property holding `S` to one holding `T`. */
export interface BindingOptions<S = unknown, T = unknown> {
  /** Changes of the target flow back to the source. */
  bidirectional?: boolean
  /** Copies the source's value at once. True by default. */
  syncCreate?: boolean
  /** Negates the value between two boolean properties. */
  invertBoolean?: boolean
  transformTo?: (value: S) => T | typeof SKIP
  /** Needs `bidirectional`. */
  transformFrom?: (value: T) => S | typeof SKIP
  /** After each transfer, the sender takes the value that the receiver ended with. Needs `bidirectional`. */
  reconcile?: boolean
  /** Lets the target be collected while it is bound. */
  weak?: boolean
  /** Unbinds when it aborts. */
  signal?: AbortSignalLike
}

export function checkBindingOptions(options: BindingOptions): void {
  checkOptions('A binding', options, {
    bidirectional: 'boolean',
    syncCreate: 'boolean',
    invertBoolean: 'boolean',
    transformTo: 'function',
    transformFrom: 'function',
    reconcile: 'boolean',
    weak: 'boolean',
    signal: 'object',
  })
  for (const option of ['transformFrom', 'reconcile'] as const) {
    if (options[option] && !options.bidirectional)
      fail('invalid-argument', `A binding with ${option} needs bidirectional: true`)
  }
  if (options.invertBoolean && (options.transformTo || options.transformFrom)) {
    fail('invalid-argument', 'A binding takes invertBoolean or transforms, not both')
  }
}

const switches = {
  bidirectional: false,
  syncCreate: true,
  invertBoolean: false,
  reconcile: false,
  weak: false,
}
const sharedOptions = new Map<string, Readonly<BindingOptions>>()

/** A frozen copy with every switch spelled out. Bindings that have only switches share theirs. */
export function completeOptions(options: BindingOptions): Readonly<BindingOptions> {
  const given = Object.entries(options).filter(([, value]) => value !== undefined)
  const complete = Object.freeze({ ...switches, ...Object.fromEntries(given) })
  if (given.some(([key]) => !(key in switches))) return complete
  const key = Object.values(complete).join()
  if (!sharedOptions.has(key)) sharedOptions.set(key, complete)
  return sharedOptions.get(key)!
}

export function switchesOf(options: Readonly<BindingOptions>): Readonly<BindingOptions> {
  const { transformTo, transformFrom, signal, ...rest } = options
  return transformTo || transformFrom || signal ? completeOptions(rest) : options
}

const invert: Conversion = (value) => (value === null ? null : !value)

/** Conversions know nothing of the null that `nullable` adds. It stays null, or becomes empty text. */
function passingNull(convert: Conversion, to: ParamSpec): Conversion {
  const empty = to.valueType === GType.STRING && !to.$holds(null) ? '' : null
  return (value) => (value === null ? empty : convert(value))
}

const BOTH_TRANSFORMS = 'a transformTo and a transformFrom'

/** What a binding applies to the values that go one way. */
export function chooseTransform(
  from: ParamSpec,
  to: ParamSpec,
  options: BindingOptions,
  direction: 'transformTo' | 'transformFrom',
): Conversion {
  if (options.invertBoolean) {
    const other = [from, to].find((spec) => spec.valueType !== GType.BOOLEAN)
    if (!other) return invert
    const problem = `invertBoolean needs booleans, but ${other.$label} is a ${other.valueType.name}`
    fail(
      'inconvertible',
      `${problem}: use ${options.bidirectional ? BOTH_TRANSFORMS : 'a transformTo'} instead`,
    )
  }
  const transform = options[direction]
  if (transform) return transform
  const convert = findConversion(from.$resolved, to.$resolved)
  if (convert) return from.$resolved.$addsNull ? passingNull(convert, to) : convert
  const lacksBoth =
    options.bidirectional && !options.transformFrom && !findConversion(to.$resolved, from.$resolved)
  // Enums that are listed in place share one type, whose name would explain nothing.
  const describe = (spec: ParamSpec): string =>
    `${spec.$label} (${from.valueType === to.valueType ? spec.expectation : spec.valueType.name})`
  const isBack = direction === 'transformFrom'
  const needed = lacksBoth && !isBack ? BOTH_TRANSFORMS : `a ${direction}`
  return fail(
    'inconvertible',
    `Cannot convert ${describe(from)} ${isBack ? 'back to' : 'to'} ${describe(to)}: give the binding ${needed}`,
  )
}
