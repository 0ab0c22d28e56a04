import { refuseArgument } from '../base/arguments.js'
import { fail } from '../base/errors.js'
import { isPlainObject, sameData } from '../base/plain.js'
import { printableLine } from '../base/printable.js'
import { withoutTracking } from '../base/reading.js'
import { show } from '../base/show.js'
import { addBuiltInType, GType } from '../types/gtype.js'
import type { Kind } from './kinds.js'
import type { ParamOptions } from './options.js'
import { ParamSpec } from './paramspec.js'
import { sameInOrder } from './same-in-order.js'

interface Issue {
  readonly message: string
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined
}

type Result = { readonly value: unknown; readonly issues?: undefined } | { readonly issues: readonly Issue[] }

/** The part of a Standard Schema that `param.schema` uses, restated so that users need not install its types. */
export interface DataSchema<Output = unknown> {
  readonly '~standard': {
    readonly version: 1
    readonly vendor: string
    readonly validate: (value: unknown) => Result | Promise<Result>
    readonly types?: { readonly output: Output } | undefined
  }
}

/** What to store, or why the value is refused. */
type Outcome = { readonly data: unknown; readonly reason?: undefined } | { readonly reason: string }

const MAX_DEPTH = 128

class NotPlain extends Error {}

/** Members that are undefined are left out, as JSON would. */
function frozenCopy(value: unknown, depth = 0): unknown {
  if (value === null || ['boolean', 'number', 'string'].includes(typeof value)) return value
  if (depth === MAX_DEPTH) throw new NotPlain(`it nests deeper than ${MAX_DEPTH} levels, or contains itself`)
  if (Array.isArray(value)) return Object.freeze(Array.from(value, (item) => frozenCopy(item, depth + 1)))
  if (!isPlainObject(value)) throw new NotPlain(`${show(value)} is no plain data`)
  const members = Object.entries(value).filter(([, item]) => item !== undefined)
  return Object.freeze(Object.fromEntries(members.map(([key, item]) => [key, frozenCopy(item, depth + 1)])))
}

function describeIssue({ message, path = [] }: Issue): string {
  const keys = path.map((step) => String(typeof step === 'object' ? step.key : step))
  return printableLine(keys.length > 0 ? `${keys.join('.')}: ${message}` : message)
}

let dataType: GType | undefined

/** Plain data that a Standard Schema accepts. What is stored is a frozen copy of the schema's output. */
export class ParamSpecSchema<T = unknown> extends ParamSpec<T> {
  readonly schema: DataSchema
  /** Frozen outputs, which need not be checked again. */
  private readonly stored = new WeakSet<object>()

  constructor(schema: DataSchema, options?: ParamOptions<T>) {
    super((dataType ??= addBuiltInType('GPlainData', GType.POINTER)), options)
    if (typeof schema?.['~standard']?.validate !== 'function')
      refuseArgument('param.schema()', 'a Standard Schema, as from Zod or Valibot', schema)
    this.schema = schema
  }

  /** @internal */
  override get $kind(): Kind {
    return 'schema'
  }

  get expectation(): string {
    return 'plain data that its schema accepts'
  }

  protected holds(value: unknown): boolean {
    return value !== undefined && this.parse(value).reason === undefined
  }

  // A schema has no natural default, so this one is refused with a request for a default.
  protected zero(): T {
    return undefined as T
  }

  protected override own(value: T): T {
    const outcome = this.parse(value)
    return outcome.reason === undefined ? (outcome.data as T) : value
  }

  protected override same(a: T, b: T): boolean {
    return sameInOrder(a, b)
  }

  /** @internal */
  override $reason(value: unknown): string | undefined {
    return value === undefined ? undefined : (this.parse(value).reason ?? super.$reason(value))
  }

  /** @internal `check` sees what would be stored. */
  override $verdict(value: T): boolean | string {
    return !this.options.check || super.$verdict(this.own(value))
  }

  private parse(value: unknown): Outcome {
    if (this.stored.has(value as object)) return { data: value }
    const first = this.run(value)
    if (first.reason !== undefined) return first
    // The stored value is validated again when it is copied, bound or loaded.
    const second = this.run(first.data)
    if (second.reason !== undefined || !sameData(first.data, second.data)) {
      // A spec without a key may guard the items of a write-only array or record.
      const mayQuote = this.key !== '' && !this.options.writeOnly
      const fault =
        second.reason === undefined
          ? 'changes it again'
          : `refuses it${mayQuote ? ` (${second.reason})` : ''}`
      fail(
        'invalid-definition',
        `The schema of ${this.$label} gives ${mayQuote ? show(first.data) : 'a value'} and then ${fault}: its output must pass unchanged`,
      )
    }
    if (typeof first.data === 'object' && first.data !== null) this.stored.add(first.data)
    return first
  }

  private run(value: unknown): Outcome {
    const result = withoutTracking(() => this.schema['~standard'].validate(value))
    if ('then' in result) {
      result.then(undefined, () => {})
      fail(
        'invalid-definition',
        `The schema of ${this.$label} is async, or threw, but a write cannot wait for it`,
      )
    }
    if (result.issues) return { reason: result.issues.slice(0, 3).map(describeIssue).join('; ') }
    try {
      return { data: frozenCopy(result.value) }
    } catch (error) {
      if (error instanceof NotPlain) return { reason: error.message }
      throw error
    }
  }
}
