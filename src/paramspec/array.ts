import { GType } from '../types/gtype.js'
import type { Kind } from './kinds.js'
import type { ParamOptions } from './options.js'
import { checkSpec, ParamSpec } from './paramspec.js'
import { checkLengths, describeLengths } from './text.js'

/** The options of `param.array`. */
export interface ArrayOptions<T> extends ParamOptions<readonly T[]> {
  minLength?: number
  maxLength?: number
}

/** An array whose items one spec guards. It is stored as a frozen copy, so every change is a write. */
export class ParamSpecValueArray<T = unknown> extends ParamSpec<readonly T[]> {
  readonly elementSpec: ParamSpec<T>
  readonly minLength: number
  readonly maxLength: number

  constructor(elementSpec: ParamSpec<T>, options: ArrayOptions<T> = {}) {
    super(GType.VALUE_ARRAY, options, { minLength: 'number', maxLength: 'number', nullable: 'boolean' })
    checkSpec('param.array()', elementSpec)
    this.elementSpec = elementSpec
    this.minLength = options.minLength ?? 0
    this.maxLength = options.maxLength ?? Infinity
    checkLengths(this.minLength, this.maxLength)
    this.$allowNullIfAsked()
  }

  /** @internal */
  override get $copiesOnRead(): boolean {
    return this.elementSpec.$copiesOnRead
  }

  /** @internal */
  override get $kind(): Kind {
    return 'array'
  }

  /** @internal */
  override $printed(value: unknown): unknown {
    return this.elementSpec.$printed(value)
  }

  get expectation(): string {
    return `an array${describeLengths(this.minLength, this.maxLength, 'item')}${this.$orNull}, each ${this.elementSpec.expectation}`
  }

  protected holds(value: unknown): boolean {
    return Array.isArray(value) && value.findIndex((item) => !this.elementSpec.$holds(item)) < 0
  }

  protected zero(): readonly T[] {
    return this.nearest([]) as T[]
  }

  protected override allows(value: readonly T[]): boolean {
    return value.length >= this.minLength && value.length <= this.maxLength && this.firstInvalid(value) < 0
  }

  protected override nearest(value: unknown): unknown {
    if (!Array.isArray(value)) return value
    const items = Array.from(value.slice(0, this.maxLength), (item) => this.elementSpec.$nearest(item))
    // Items that are required have no default to pad with.
    while (items.length < this.minLength && !this.elementSpec.$isRequired)
      items.push(this.elementSpec.defaultValue)
    return items
  }

  override validate(value: unknown): readonly T[] {
    return super.validate(
      Array.isArray(value) ? Array.from(value, (item) => this.elementSpec.validate(item)) : value,
    )
  }

  protected override own(value: readonly T[]): readonly T[] {
    return Object.freeze(Array.from(value, (item) => this.elementSpec.$own(item)))
  }

  protected override same(a: readonly T[], b: readonly T[]): boolean {
    return a.length === b.length && a.every((item, index) => this.elementSpec.equals(item, b[index]!))
  }

  /** The shorter array comes first; arrays of one length compare item by item. */
  override compare(a: readonly T[], b: readonly T[]): number {
    if (a === null || b === null) return super.compare(a, b)
    let order = Math.sign(a.length - b.length)
    for (let i = 0; order === 0 && i < a.length; i++) order = this.elementSpec.compare(a[i]!, b[i]!)
    return order
  }

  /** @internal */
  override $complaint(value: unknown): string {
    const index = Array.isArray(value) ? this.firstInvalid(value) : -1
    if (index < 0) return super.$complaint(value)
    return `at index ${index} ${this.elementSpec.$complaint((value as unknown[])[index])}`
  }

  // Unlike `every`, `findIndex` also visits the holes of a sparse array.
  private firstInvalid(items: readonly unknown[]): number {
    return items.findIndex((item) => !this.elementSpec.isValid(item))
  }
}
