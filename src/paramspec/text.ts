import { refuseArgument } from '../base/arguments.js'
import { fail } from '../base/errors.js'
import { GType } from '../types/gtype.js'
import type { Kind } from './kinds.js'
import type { ParamOptions } from './options.js'
import { ParamSpec } from './paramspec.js'

/** The options of `param.string`. Lengths count code points. */
export interface StringOptions<T = string | null> extends ParamOptions<T> {
  /** Allows null, and makes it the default. */
  nullable?: boolean
  /** Its value tells the objects of the class and its subclasses apart. A class has one such property at most. */
  identifier?: boolean
  minLength?: number
  maxLength?: number
  /** Must match somewhere in the string: anchor it to match the whole. */
  pattern?: RegExp
}

export function checkLengths(min: number, max: number): void {
  if (Number.isInteger(min) && min >= 0 && min <= max && (Number.isInteger(max) || max === Infinity)) return
  fail('invalid-definition', `minLength and maxLength are counts in rising order, got ${min} and ${max}`)
}

/** ` of 1 to 5 items`, or nothing for any length. */
export function describeLengths(min: number, max: number, unit: string): string {
  const count = (n: number): string => `${n} ${unit}${n === 1 ? '' : 's'}`
  if (max === Infinity) return min ? ` of at least ${count(min)}` : ''
  if (min === max) return ` of ${count(max)}`
  return min ? ` of ${min} to ${count(max)}` : ` of at most ${count(max)}`
}

/** The offset after `count` code points. It is past the end if the text has fewer. */
function offsetAfter(text: string, count: number): number {
  let offset = 0
  for (let left = count; left > 0 && offset <= text.length; left--) {
    offset += text.codePointAt(offset)! > 0xffff ? 2 : 1
  }
  return offset
}

/** A string, or also null when `nullable`. */
export class ParamSpecString<T extends string | null = string | null> extends ParamSpec<T> {
  readonly nullable: boolean
  readonly minLength: number
  readonly maxLength: number
  readonly pattern: RegExp | undefined

  constructor(options: StringOptions<T> = {}) {
    super(GType.STRING, options, {
      nullable: 'boolean',
      minLength: 'number',
      maxLength: 'number',
      pattern: 'any',
      identifier: 'boolean',
    })
    const { nullable = false, minLength = 0, maxLength = Infinity, pattern } = options
    checkLengths(minLength, maxLength)
    if (pattern !== undefined && !(pattern instanceof RegExp)) {
      refuseArgument('The option "pattern"', 'a RegExp', pattern)
    }
    this.$isIdentifier = options.identifier === true
    this.nullable = nullable
    this.minLength = minLength
    this.maxLength = maxLength
    // A global or sticky RegExp would remember where its last match ended.
    this.pattern = pattern && new RegExp(pattern.source, pattern.flags.replace(/[gy]/g, ''))
  }

  /** @internal */
  override get $kind(): Kind {
    return 'string'
  }

  get expectation(): string {
    const length = describeLengths(this.minLength, this.maxLength, 'character')
    const pattern = this.pattern ? ` matching ${String(this.pattern)}` : ''
    return `a string${length}${pattern}${this.nullable ? ' or null' : ''}`
  }

  protected holds(value: unknown): boolean {
    return typeof value === 'string' || (value === null && this.nullable)
  }

  protected zero(): T {
    return (this.nullable ? null : '') as T
  }

  protected override allows(value: T): boolean {
    if (value === null) return true
    return (
      offsetAfter(value, this.minLength) <= value.length &&
      (value.length <= this.maxLength || offsetAfter(value, this.maxLength) >= value.length) &&
      (this.pattern === undefined || this.pattern.test(value))
    )
  }

  protected override nearest(value: unknown): unknown {
    return typeof value === 'string' ? value.slice(0, offsetAfter(value, this.maxLength)) : value
  }

  /** By code point, which is the order of GLib's UTF-8. `<` would put an emoji before U+FF5E. */
  override compare(a: T, b: T): number {
    const order = super.compare(a, b)
    if (order === 0 || typeof a !== 'string' || typeof b !== 'string') return order
    let index = 0
    while (index < a.length && a[index] === b[index]) index++
    return (a.codePointAt(index) ?? -1) < (b.codePointAt(index) ?? -1) ? -1 : 1
  }
}

/** One Unicode character, held as a string. The default is `'\0'`. */
export class ParamSpecUnichar extends ParamSpec<string> {
  constructor(options?: ParamOptions<string>) {
    super(GType.UNICHAR, options)
  }

  /** @internal */
  override get $kind(): Kind {
    return 'unichar'
  }

  get expectation(): string {
    return 'one character'
  }

  protected holds(value: unknown): boolean {
    return typeof value === 'string' && /^\P{Surrogate}$/u.test(value)
  }

  protected zero(): string {
    return '\0'
  }

  override compare(a: string, b: string): number {
    return Math.sign(a.codePointAt(0)! - b.codePointAt(0)!)
  }
}
