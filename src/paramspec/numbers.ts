import { fail } from '../base/errors.js'
import { show } from '../base/show.js'
import { truncate } from '../types/conversions.js'
import { GType } from '../types/gtype.js'
import type { Kind } from './kinds.js'
import type { ParamOptions } from './options.js'
import { ParamSpec } from './paramspec.js'

/** The options of the numeric kinds. Both bounds are inclusive. */
export interface RangeOptions<T> extends ParamOptions<T> {
  min?: T
  max?: T
  /** For an integer: it tells the objects of the class and its subclasses apart. A class has one such property at most. */
  identifier?: boolean
}

/** What the ten numeric kinds share: a range. */
export abstract class ParamSpecNumeric<T extends number | bigint = number | bigint> extends ParamSpec<T> {
  readonly min: T
  readonly max: T

  constructor(valueType: GType, lowest: T, highest: T, options: RangeOptions<T> = {}) {
    super(valueType, options, { min: 'any', max: 'any', nullable: 'boolean', identifier: 'boolean' })
    this.$isIdentifier = options.identifier === true
    const { min = lowest, max = highest } = options
    for (const bound of [min, max]) {
      if (this.holds(bound) && bound >= lowest && bound <= highest) continue
      const range = `a ${typeof lowest} from ${lowest} to ${highest} that the type can hold`
      fail('invalid-definition', `A bound of a ${valueType.name} is ${range}, got ${show(bound)}`)
    }
    if (min > max) fail('invalid-definition', `min (${min}) is greater than max (${max})`)
    this.min = this.own(min)
    this.max = this.own(max)
    this.$allowNullIfAsked()
  }

  /** @internal */
  override get $kind(): Kind {
    return 'numeric'
  }

  protected abstract get noun(): string

  get expectation(): string {
    const { noun, min, max, $orNull } = this
    if (max === Infinity) return (min === -Infinity ? noun : `${noun} of at least ${min}`) + $orNull
    return (min === -Infinity ? `${noun} of at most ${max}` : `${noun} from ${min} to ${max}`) + $orNull
  }

  protected zero(): T {
    return this.nearest(typeof this.min === 'bigint' ? 0n : 0) as T
  }

  protected override allows(value: T): boolean {
    return value >= this.min && value <= this.max
  }

  protected override nearest(value: unknown): unknown {
    if (typeof value !== typeof this.min) return value
    return (value as T) < this.min ? this.min : (value as T) > this.max ? this.max : value
  }
}

abstract class ParamSpecInteger extends ParamSpecNumeric<number> {
  protected get noun(): string {
    return 'an integer'
  }

  protected holds(value: unknown): boolean {
    return Number.isInteger(value)
  }

  protected override nearest(value: unknown): unknown {
    return typeof value === 'number' ? super.nearest(truncate(value)) : value
  }

  // An integer has no negative zero.
  protected override own(value: number): number {
    return value + 0
  }
}

abstract class ParamSpecBigInt extends ParamSpecNumeric<bigint> {
  protected get noun(): string {
    return 'a bigint'
  }

  protected holds(value: unknown): boolean {
    return typeof value === 'bigint'
  }
}

abstract class ParamSpecReal extends ParamSpecNumeric<number> {
  /** `compare` takes values this close for equal. Change detection does not. */
  abstract readonly epsilon: number

  protected get noun(): string {
    return 'a number'
  }

  protected holds(value: unknown): boolean {
    return typeof value === 'number' && !Number.isNaN(value)
  }

  override compare(a: number, b: number): number {
    if (a === null || b === null) return super.compare(a, b)
    // NaN is neither before nor after anything, as in GLib.
    return Math.abs(a - b) > this.epsilon ? super.compare(this.own(a), this.own(b)) : 0
  }
}

const FLOAT_MAX = 3.4028234663852886e38
const INT64_MAX = 0x7fffffffffffffffn
const UINT64_MAX = 0xffffffffffffffffn

/** An integer from -128 to 127. */
export class ParamSpecChar extends ParamSpecInteger {
  constructor(options?: RangeOptions<number>) {
    super(GType.CHAR, -0x80, 0x7f, options)
  }
}

/** An integer from 0 to 255. */
export class ParamSpecUChar extends ParamSpecInteger {
  constructor(options?: RangeOptions<number>) {
    super(GType.UCHAR, 0, 0xff, options)
  }
}

/** A signed 32-bit integer. */
export class ParamSpecInt extends ParamSpecInteger {
  constructor(options?: RangeOptions<number>) {
    super(GType.INT, -0x80000000, 0x7fffffff, options)
  }
}

/** An unsigned 32-bit integer. */
export class ParamSpecUInt extends ParamSpecInteger {
  constructor(options?: RangeOptions<number>) {
    super(GType.UINT, 0, 0xffffffff, options)
  }
}

/** A signed 64-bit bigint, as C's `long` is on 64-bit Unix. */
export class ParamSpecLong extends ParamSpecBigInt {
  constructor(options?: RangeOptions<bigint>) {
    super(GType.LONG, -INT64_MAX - 1n, INT64_MAX, options)
  }
}

/** An unsigned 64-bit bigint, as C's `unsigned long` is on 64-bit Unix. */
export class ParamSpecULong extends ParamSpecBigInt {
  constructor(options?: RangeOptions<bigint>) {
    super(GType.ULONG, 0n, UINT64_MAX, options)
  }
}

/** A signed 64-bit bigint. */
export class ParamSpecInt64 extends ParamSpecBigInt {
  constructor(options?: RangeOptions<bigint>) {
    super(GType.INT64, -INT64_MAX - 1n, INT64_MAX, options)
  }
}

/** An unsigned 64-bit bigint. */
export class ParamSpecUInt64 extends ParamSpecBigInt {
  constructor(options?: RangeOptions<bigint>) {
    super(GType.UINT64, 0n, UINT64_MAX, options)
  }
}

/** A finite number, stored in single precision. */
export class ParamSpecFloat extends ParamSpecReal {
  readonly epsilon = 1e-30

  constructor(options?: RangeOptions<number>) {
    super(GType.FLOAT, -FLOAT_MAX, FLOAT_MAX, options)
  }

  protected override allows(value: number): boolean {
    return super.allows(Math.fround(value))
  }

  protected override nearest(value: unknown): unknown {
    return super.nearest(typeof value === 'number' ? Math.fround(value) : value)
  }

  protected override own(value: number): number {
    return Math.fround(value)
  }
}

/** Any number but NaN. */
export class ParamSpecDouble extends ParamSpecReal {
  readonly epsilon = 1e-90

  constructor(options?: RangeOptions<number>) {
    super(GType.DOUBLE, -Infinity, Infinity, options)
  }
}
