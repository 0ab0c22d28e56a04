import { checkOptions, refuseInstance, type OptionKinds } from '../base/arguments.js'
import { brand, refuseForeign } from '../base/copies.js'
import { fail, GObjectError } from '../base/errors.js'
import { keepGettersFromJest } from '../base/jest.js'
import { camelCase, checkName, dashed, isValidName } from '../base/names.js'
import { withoutTracking } from '../base/reading.js'
import { show } from '../base/show.js'
import { findConversion, typeOfValue } from '../types/conversions.js'
import { enumerationOf } from '../types/define.js'
import type { GType } from '../types/gtype.js'
import { DataList } from '../types/qdata.js'
import { quark, quarkToString, type Quark } from '../types/quark.js'
import { arbitraryOrderOf } from './arbitrary-order.js'
import { flagsOf } from './flags.js'
import type { Kind } from './kinds.js'
import { readOptions, type JsonParamOptions, type ParamOptions } from './options.js'
import { redact } from './redact.js'
import { noShortcut, type Shortcut } from './shortcut.js'
import { ValidationError } from './validation-error.js'

const qdata = new WeakMap<ParamSpec, DataList>()

/**
 * Describes and guards the values of a property, a signal's parameter or its result.
 * A kind of your own implements `expectation`, `holds` and `zero`, and overrides the other
 * protected methods as needed. Names that start with `$` are the library's.
 */
export abstract class ParamSpec<T = unknown> {
  /** The canonical name, `serial-number`. Empty until the spec is declared as a property. */
  readonly name: string = ''
  /** The name in JavaScript, `serialNumber`. */
  readonly key: string = ''
  /** The class or interface that declared the property. */
  readonly ownerType: GType | undefined
  /** For `param.override`, the spec that first declared the property. */
  readonly redirectTarget: ParamSpec<T> | undefined
  readonly valueType: GType
  /** A mask of {@link ParamFlags}. */
  readonly flags: number
  /** The options that the spec was made with. */
  readonly options: Readonly<ParamOptions<T>>
  /** @internal */
  $shortcut: Shortcut = noShortcut
  /** @internal */
  declare readonly $isRequired: boolean
  /** @internal */
  declare readonly $isTransient: boolean
  /** @internal */
  declare $isIdentifier?: boolean
  /** @internal The option `json`, not yet checked. */
  declare readonly $json: JsonParamOptions | undefined
  /** @internal It has `computed: true`. */
  declare readonly $isTracked: boolean
  /** @internal It is tracked, and was not declared read-only. */
  declare readonly $mayGainSetter: boolean
  /** @internal Null is valid, although the methods of the kind know nothing of it. */
  $addsNull = false

  static {
    brand(this.prototype)
    keepGettersFromJest(this.prototype)
  }

  /** @param ownOptions The `typeof` of each option that this kind adds to the common ones. */
  constructor(valueType: GType, options: ParamOptions<T> = {}, ownOptions: OptionKinds = {}) {
    this.valueType = valueType
    this.options = readOptions('A ParamSpec', options, ownOptions)
    this.flags = flagsOf(this.options)
    // A kind of the user's may have an option of the same name, with a meaning of its own.
    this.$isRequired = !ownOptions.required && Boolean(options.required)
    this.$isTransient = !ownOptions.transient && Boolean(options.transient)
    this.$isTracked = !ownOptions.computed && Boolean(options.computed)
    if (!ownOptions.json) this.$json = options.json
    this.$mayGainSetter = this.$isTracked && !options.readOnly
  }

  /** Whether `name` can name a property or a signal. */
  static isValidName(this: void, name: string): boolean {
    return isValidName(name)
  }

  /** The valid values in words, to follow "expects": `a number from 5 to 30`. */
  abstract get expectation(): string

  /** Whether the value is of the right kind, in range or not. */
  protected abstract holds(value: unknown): boolean

  /** The default when the options give none. */
  protected abstract zero(): T

  /** Whether a value of the right kind is in range. */
  protected allows(_value: T): boolean {
    return true
  }

  /** The nearest value in range, or `value` itself where there is none. */
  protected nearest(value: unknown): unknown {
    return value
  }

  /** What to store for a valid value: the value itself, or a copy. */
  protected own(value: T): T {
    return value
  }

  /** Whether two different references, neither null, stand for the same value. */
  protected same(_a: T, _b: T): boolean {
    return false
  }

  get nameQuark(): Quark {
    return quark(this.name)
  }

  /** The label for people; the name, unless one was given. */
  get nick(): string {
    return this.options.nick ?? this.name
  }

  get blurb(): string | undefined {
    return this.options.blurb
  }

  /** The value of a new instance. With `createDefault`, each read makes another. */
  get defaultValue(): T {
    const { createDefault, default: given } = this.options
    const value = createDefault
      ? withoutTracking(createDefault)
      : given !== undefined
        ? given
        : this.$addsNull
          ? null
          : this.zero()
    if (this.isValid(value)) return this.$own(value)
    const hint = createDefault || given !== undefined ? '' : ': give it a default, or required: true'
    throw this.$refusal(value, `The default of ${this.$label}`, hint)
  }

  isValid(value: unknown): value is T {
    if (value === null && this.$addsNull) return true
    return this.holds(value) && this.allows(value as T) && this.$verdict(value as T) === true
  }

  /** The nearest valid value: `value` itself, `value` clamped, or else the default. */
  validate(value: unknown): T {
    const nearest = this.nearest(value)
    return this.isValid(nearest) ? this.$own(nearest) : this.defaultValue
  }

  isDefault(value: unknown): boolean {
    return !this.$isRequired && this.isValid(value) && this.equals(this.$own(value), this.defaultValue)
  }

  /** Whether writing `b` over `a` changes nothing. */
  equals(a: T, b: T): boolean {
    if (a === b) return true
    if (a === null || a === undefined || b === null || b === undefined) return false
    const { equals } = this.options
    return equals ? equals(a, b) : Object.is(a, b) || this.same(a, b)
  }

  /** -1, 0 or 1, with null first. Unequal values without a natural order get an arbitrary, fixed one. */
  compare(a: T, b: T): number {
    if (this.equals(a, b)) return 0
    if (a === null || b === null) return a === null ? -1 : 1
    const isOrdered = typeof a === typeof b && ['number', 'bigint', 'string', 'boolean'].includes(typeof a)
    if (isOrdered) return a! < b! || Number.isNaN(a) ? -1 : 1
    return arbitraryOrderOf(a) < arbitraryOrderOf(b) ? -1 : 1
  }

  /**
   * Converts a value of another type and clamps it. `from` names that type where the value does not show it.
   * Throws if there is no conversion or, under `strict`, if the result is out of range.
   */
  convert(value: unknown, options: { strict?: boolean; from?: GType } = {}): T {
    checkOptions('convert()', options, { strict: 'boolean', from: 'object' })
    const { strict, from } = options
    if ((!from || (value === null && this.$addsNull)) && this.isValid(value)) return this.$own(value)
    const valueType = from ?? typeOfValue(value)
    const conversion = findConversion({ valueType, enumeration: enumerationOf(valueType) }, this.$resolved)
    if (!conversion && (from || !this.holds(value))) {
      fail(
        'inconvertible',
        `${this.$label} expects ${this.expectation}, and no ${valueType.name} converts to it`,
      )
    }
    const converted = conversion ? conversion(value) : value
    const result = strict ? converted : this.nearest(converted)
    if (!this.isValid(result)) throw this.$refusal(converted)
    return this.$own(result)
  }

  getQdata<D>(key: Quark<D>): D | undefined {
    return qdata.get(this)?.get(quarkToString(key)) as D | undefined
  }

  /** Attaches data to the spec. Replacing it, or removing it with undefined, runs `destroy`. */
  setQdata<D>(key: Quark<D>, value: NoInfer<D> | undefined, destroy?: (value: D) => void): void {
    if (!qdata.has(this)) qdata.set(this, new DataList())
    qdata.get(this)!.set(quarkToString(key), value, destroy)
  }

  /** Removes and returns the data without running `destroy`. */
  stealQdata<D>(key: Quark<D>): D | undefined {
    return qdata.get(this)?.steal(quarkToString(key)) as D | undefined
  }

  /**
   * What a write of `value` would store. Throws a {@link ValidationError} if it would be refused.
   * @param subject What the message calls the receiver; the property by default.
   */
  admit(value: unknown, subject?: string): T {
    if (this.isValid(value)) return this.$own(value)
    if (this.options.lax && this.holds(value)) return this.$fit(value, subject)
    throw this.$refusal(value, subject)
  }

  /** @internal Like `admit`, but always clamps: a binding's way of writing. */
  $fit(value: unknown, subject?: string): T {
    const nearest = this.isValid(value) ? value : this.nearest(value)
    if (this.isValid(nearest)) return this.$own(nearest)
    throw this.$refusal(value, subject)
  }

  /** @internal Throws if the default is invalid. It leaves `createDefault`, which may need later classes. */
  $checkDefault(): void {
    if (this.options.createDefault || this.$isComputed || this.$isRequired) return
    const value = this.admit(this.defaultValue)
    if (typeof this.options.default !== 'object') return
    // The caller still holds the array or boxed value that it passed, and may change it.
    Object.assign(this, { options: Object.freeze({ ...this.options, default: value }) })
  }

  /** @internal `holds`, for the specs that wrap this one. */
  $holds(value: unknown): boolean {
    return (value === null && this.$addsNull) || this.holds(value)
  }

  /** @internal For the constructors of the kinds that take `nullable` and are not null by default. */
  $allowNullIfAsked(): void {
    this.$addsNull = (this.options as { nullable?: boolean }).nullable === true
  }

  /** @internal Its class's getter makes the value, by `computed` or by `dependsOn`. */
  get $isComputed(): boolean {
    return this.$isTracked || this.options.dependsOn !== undefined
  }

  /** @internal Whether saves and loads pass it over. */
  get $isUnsaved(): boolean {
    return this.$isTransient || this.$isTracked
  }

  /** @internal The class that declares the property has written a setter for it. */
  $gainSetter(): void {
    if (!this.$mayGainSetter) return
    const options = Object.freeze({ ...this.options, readOnly: false })
    Object.assign(this, { options, flags: flagsOf(options) })
  }

  /** @internal The end of an `expectation`. */
  get $orNull(): string {
    return this.$addsNull ? ' or null' : ''
  }

  /** @internal Whether a stored value could be changed from outside, so that readers get a copy. */
  get $copiesOnRead(): boolean {
    return this.redirectTarget?.$copiesOnRead ?? false
  }

  /** @internal `nearest`, for the specs that wrap this one. */
  $nearest(value: unknown): unknown {
    return this.nearest(value)
  }

  /** @internal `own`, for callers that have already validated. */
  $own(value: T): T {
    return value === null && this.$addsNull ? value : this.own(value)
  }

  /** @internal The spec that says what values are: this one, or the one that it overrides. */
  get $resolved(): ParamSpec<T> {
    return this.redirectTarget ?? this
  }

  /** @internal */
  get $kind(): Kind {
    return this.redirectTarget?.$kind ?? 'custom'
  }

  /** @internal */
  get $label(): string {
    if (!this.key) return `a ${this.valueType.name} ParamSpec`
    return this.ownerType ? `${this.ownerType.name}.${this.key}` : `"${this.key}"`
  }

  /** @internal Why the `check` refuses a value that is otherwise valid. */
  $reason(value: unknown): string | undefined {
    if (!this.holds(value) || !this.allows(value as T)) return undefined
    const verdict = this.$verdict(value as T)
    return typeof verdict === 'string' ? verdict : ''
  }

  /** @internal A value of the wrong kind in words, to follow "got". */
  $show(value: unknown): string {
    return show(value)
  }

  /** @internal What `toJSON` gives for a value. */
  $printed(value: unknown): unknown {
    return value
  }

  /** @internal Why a value is not valid, as the end of a sentence. */
  $complaint(value: unknown): string {
    const reason = this.$reason(value)
    if (reason === undefined) return `expects ${this.expectation}, got ${this.$show(value)}`
    return `refuses ${show(value)}: ${reason || 'its check failed'}`
  }

  /** @internal */
  $refusal(value: unknown, subject = this.$label, hint = ''): ValidationError {
    refuseForeign(subject, value)
    const reason = this.$resolved.$reason(value)
    if (!this.options.writeOnly)
      return new ValidationError(`${subject} ${this.$complaint(value)}${hint}`, this, value, reason)
    const redacted = reason && redact(reason, value)
    const complaint =
      redacted === undefined
        ? `expects ${this.expectation}, got another value (write-only, so not shown)`
        : `refuses the value: ${redacted || 'its check failed'}`
    return new ValidationError(`${subject} ${complaint}${hint}`, this, value, redacted)
  }

  /** @internal This spec as the named property: itself the first time, a copy when it is reused. */
  $declareAs(name: string): this {
    checkName(name, 'property')
    const spec = this.name ? this.$copy() : this
    return Object.assign(spec, { name: dashed(name), key: camelCase(name), ownerType: undefined })
  }

  private $copy(): this {
    const prototype = Object.getPrototypeOf(this) as object
    const copy = Object.create(prototype, Object.getOwnPropertyDescriptors(this)) as this
    const sample = this.options.default ?? this.zero()
    try {
      copy.isValid(sample)
    } catch (error) {
      if (error instanceof GObjectError) throw error
      fail('invalid-definition', `${this.$label} has #private fields and cannot be reused: make another spec`)
    }
    return copy
  }

  /** @internal */
  $verdict(value: T): boolean | string {
    const { check } = this.options
    return check === undefined || value === null || runCheck(this, check, value as NonNullable<T>)
  }

  /** @internal Vue wraps no tagged object in a proxy. */
  get [Symbol.toStringTag](): string {
    return 'ParamSpec'
  }
}

function runCheck<T>(spec: ParamSpec, check: (value: T) => boolean | string, value: T): boolean | string {
  const verdict: unknown = withoutTracking(() => check(value))
  if (!(verdict instanceof Promise)) return verdict as boolean | string
  verdict.catch(() => {})
  return fail('invalid-definition', `The check of ${spec.$label} is async, but a write cannot wait for it`)
}

export function checkSpec(where: string, value: unknown): void {
  if (!(value instanceof ParamSpec)) refuseInstance(where, 'a ParamSpec such as param.int()', value)
}
