import { fail } from '../base/errors.js'
import { show } from '../base/show.js'
import { registerTransform, unchanged } from '../types/conversions.js'
import { addBuiltInType, GType } from '../types/gtype.js'
import type { Kind } from './kinds.js'
import type { ParamOptions } from './options.js'
import { ParamSpec } from './paramspec.js'

/** The options of `param.day`. */
export interface DayOptions extends ParamOptions<string> {
  min?: string
  max?: string
}

let dayType: GType | undefined

function createDayType(): GType {
  const type = addBuiltInType('GDate', GType.BOXED)
  registerTransform(type, GType.STRING, unchanged)
  registerTransform(GType.STRING, type, (text) => (text === '' ? null : text))
  return type
}

/** Whether it spells a day of the Gregorian calendar, in the years 1 to 9999. Such strings sort as their days do. */
function isDay(value: unknown): value is string {
  if (typeof value !== 'string' || !/^\d{4}-\d\d-\d\d$/.test(value)) return false
  const [year, month, day] = value.split('-').map(Number) as [number, number, number]
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0)
  const length = [31, isLeap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month - 1] ?? 0
  return year > 0 && day > 0 && day <= length
}

/** A calendar day without a zone, as the string `'2027-01-05'`. */
export class ParamSpecDay extends ParamSpec<string> {
  /** The earliest valid day, if there is one. */
  readonly min: string | undefined
  /** The latest valid day, if there is one. */
  readonly max: string | undefined

  constructor(options: DayOptions = {}) {
    super((dayType ??= createDayType()), options, { min: 'any', max: 'any', nullable: 'boolean' })
    const { min, max } = options
    if ([min, max].some((bound) => bound !== undefined && !isDay(bound)) || (min && max && min > max))
      fail(
        'invalid-definition',
        `min and max are days as YYYY-MM-DD in rising order, got ${show(min)} and ${show(max)}`,
      )
    this.min = min
    this.max = max
    this.$allowNullIfAsked()
  }

  /** @internal */
  override get $kind(): Kind {
    return 'day'
  }

  get expectation(): string {
    const { min, max } = this
    return `a calendar day (YYYY-MM-DD)${min ? ` from ${min}` : ''}${max ? ` up to ${max}` : ''}${this.$orNull}`
  }

  protected holds(value: unknown): boolean {
    return isDay(value)
  }

  // No day is a natural default, so this one is refused with a request for a default.
  protected zero(): string {
    return null as never
  }

  protected override allows(value: string): boolean {
    return value >= (this.min ?? value) && value <= (this.max ?? value)
  }

  protected override nearest(value: unknown): unknown {
    if (!isDay(value)) return value
    const { min = value, max = value } = this
    return value < min ? min : value > max ? max : value
  }
}
