import { fail } from '../base/errors.js'
import { show } from '../base/show.js'
import { registerTransform } from '../types/conversions.js'
import { addBuiltInType, GType } from '../types/gtype.js'
import type { Kind } from './kinds.js'
import type { RangeOptions } from './numbers.js'
import { ParamSpec } from './paramspec.js'

let dateType: GType | undefined

function createDateType(): GType {
  const type = addBuiltInType('GDateTime', GType.BOXED)
  registerTransform(type, GType.STRING, (date: Date) => date.toISOString())
  return type
}

/** The time of a Date, also of one from another realm. NaN for an Invalid Date and for anything else. */
function timeOf(value: unknown): number {
  try {
    return Date.prototype.getTime.call(value)
  } catch {
    return NaN
  }
}

/** A valid Date, compared by its time. A Date can be changed, so each write and each read makes a copy. */
export class ParamSpecDate extends ParamSpec<Date> {
  private readonly earliest: number
  private readonly latest: number

  constructor(options: RangeOptions<Date> = {}) {
    super((dateType ??= createDateType()), options, { min: 'any', max: 'any', nullable: 'boolean' })
    const { min, max } = options
    this.earliest = min === undefined ? -Infinity : timeOf(min)
    this.latest = max === undefined ? Infinity : timeOf(max)
    if (!(this.earliest <= this.latest))
      fail(
        'invalid-definition',
        `min and max are valid Dates in rising order, got ${show(min)} and ${show(max)}`,
      )
    this.$allowNullIfAsked()
  }

  /** @internal */
  override get $kind(): Kind {
    return 'date'
  }

  /** @internal */
  override get $copiesOnRead(): boolean {
    return true
  }

  /** The earliest valid date, if there is one. */
  get min(): Date | undefined {
    return Number.isFinite(this.earliest) ? new Date(this.earliest) : undefined
  }

  /** The latest valid date, if there is one. */
  get max(): Date | undefined {
    return Number.isFinite(this.latest) ? new Date(this.latest) : undefined
  }

  get expectation(): string {
    const { min, max } = this
    return `a Date${min ? ` from ${show(min)}` : ''}${max ? ` up to ${show(max)}` : ''}${this.$orNull}`
  }

  protected holds(value: unknown): boolean {
    return !Number.isNaN(timeOf(value))
  }

  // No date is a natural default, so this one is refused with a request for a default.
  protected zero(): Date {
    return null as never
  }

  protected override allows(value: Date): boolean {
    return timeOf(value) >= this.earliest && timeOf(value) <= this.latest
  }

  protected override nearest(value: unknown): unknown {
    return timeOf(value) < this.earliest ? this.min : timeOf(value) > this.latest ? this.max : value
  }

  protected override own(value: Date): Date {
    return new Date(timeOf(value))
  }

  protected override same(a: Date, b: Date): boolean {
    return timeOf(a) === timeOf(b)
  }

  override compare(a: Date, b: Date): number {
    return a === null || b === null ? super.compare(a, b) : Math.sign(timeOf(a) - timeOf(b))
  }
}
