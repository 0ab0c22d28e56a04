import { isPlainObject } from '../base/plain.js'
import { show } from '../base/show.js'
import { addBuiltInType, GType } from '../types/gtype.js'
import type { Kind } from './kinds.js'
import type { ParamOptions } from './options.js'
import { checkSpec, ParamSpec } from './paramspec.js'
import { sameEntries } from './same-in-order.js'

/** The value of a `param.record`. */
export type RecordOf<T> = { readonly [key: string]: T }

let recordType: GType | undefined

// `Object.fromEntries` defines its keys, so `__proto__` stays one.
const mapValues = <T, U>(record: RecordOf<T>, map: (value: T) => U): RecordOf<U> =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value)]))

/** A plain object whose values one spec guards. It is stored as a frozen copy, so every change is a write. */
export class ParamSpecRecord<T = unknown> extends ParamSpec<RecordOf<T>> {
  readonly elementSpec: ParamSpec<T>

  constructor(elementSpec: ParamSpec<T>, options?: ParamOptions<RecordOf<T>>) {
    super((recordType ??= addBuiltInType('GHashTable', GType.BOXED)), options, { nullable: 'boolean' })
    checkSpec('param.record()', elementSpec)
    this.elementSpec = elementSpec
    this.$allowNullIfAsked()
  }

  /** @internal */
  override get $kind(): Kind {
    return 'record'
  }

  /** @internal */
  override get $copiesOnRead(): boolean {
    return this.elementSpec.$copiesOnRead
  }

  /** @internal */
  override $printed(value: unknown): unknown {
    return this.elementSpec.$printed(value)
  }

  get expectation(): string {
    return `a plain object${this.$orNull}, each value ${this.elementSpec.expectation}`
  }

  protected holds(value: unknown): boolean {
    return isPlainObject(value) && Object.values(value).every((item) => this.elementSpec.$holds(item))
  }

  protected zero(): RecordOf<T> {
    return {}
  }

  protected override allows(value: RecordOf<T>): boolean {
    return Object.values(value).every((item) => this.elementSpec.isValid(item))
  }

  protected override nearest(value: unknown): unknown {
    return isPlainObject(value) ? mapValues(value, (item) => this.elementSpec.$nearest(item)) : value
  }

  protected override own(value: RecordOf<T>): RecordOf<T> {
    return Object.freeze(mapValues(value, (item) => this.elementSpec.$own(item)))
  }

  protected override same(a: RecordOf<T>, b: RecordOf<T>): boolean {
    return sameEntries(a, b, (one, other) => this.elementSpec.equals(one, other))
  }

  /** @internal */
  override $complaint(value: unknown): string {
    const entries = isPlainObject(value) ? Object.entries(value) : []
    const invalid = entries.find(([, item]) => !this.elementSpec.isValid(item))
    return invalid
      ? `at key ${show(invalid[0])} ${this.elementSpec.$complaint(invalid[1])}`
      : super.$complaint(value)
  }
}
