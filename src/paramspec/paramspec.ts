import { checkOptions, refuseArgument, type OptionKinds } from '../base/arguments.js'
import { brand, refuseForeign } from '../base/copies.js'
import { fail, GObjectError } from '../base/errors.js'
import { camelCase, checkName, dashed, isValidName } from '../base/names.js'
import { show } from '../base/show.js'
import { findConversion, typeOfValue, type ValueKind } from '../types/conversions.js'
import { enumerationOf } from '../types/define.js'
import type { GType } from '../types/gtype.js'
import { DataList } from '../types/qdata.js'
import { quark, quarkToString, type Quark } from '../types/quark.js'
import { ParamFlags } from './flags.js'
import { noShortcut, type Shortcut } from './shortcut.js'

/** The options that every kind of ParamSpec takes. */
export interface ParamOptions<T> {
  /** Without one, the default is the valid value nearest to zero or empty. */
  default?: T
  /** Makes a default for each instance. */
  createDefault?(this: void): T
  /** A short label for people. */
  nick?: string
  /** A sentence of help for people. */
  blurb?: string
  /** Only the class writes it, through `setOwnProperty`. */
  readOnly?: boolean
  /** Makes the property computed: read-only, given by the class's getter, and notifying when that changes. */
  dependsOn?: readonly string[]
  writeOnly?: boolean
  /** Only the constructor writes it. */
  constructOnly?: boolean
  /** Warns at the first use. A string is added to the warning. */
  deprecated?: boolean | string
  /** Clamps a value that is out of range instead of throwing. */
  lax?: boolean
  /** Notifies on every write, not only on a change. */
  alwaysNotify?: boolean
  /** Decides whether a write is a change. It never sees null. */
  equals?(this: void, a: NonNullable<T>, b: NonNullable<T>): boolean
  /** A further rule: returns true, or the reason for refusing. It never sees null. */
  check?(this: void, value: NonNullable<T>): boolean | string
}

export const commonOptions: OptionKinds = {
  default: 'any',
  createDefault: 'function',
  nick: 'string',
  blurb: 'string',
  readOnly: 'boolean',
  dependsOn: 'any',
  writeOnly: 'boolean',
  constructOnly: 'boolean',
  deprecated: 'any',
  lax: 'boolean',
  alwaysNotify: 'boolean',
  equals: 'function',
  check: 'function',
}

/** A value that a ParamSpec refused. */
export class ValidationError extends GObjectError {
  override name = 'ValidationError'
  readonly property: ParamSpec
  readonly value: unknown

  constructor(message: string, property: ParamSpec, value: unknown) {
    super('invalid-value', message)
    this.property = property
    this.value = value
    // Keeps the whole spec out of the printout of an uncaught error.
    Object.defineProperty(this, 'property', { enumerable: false })
  }
}

function computedOptions(dependsOn: unknown): { dependsOn: readonly string[]; readOnly: true } | undefined {
  if (dependsOn === undefined) return undefined
  if (!Array.isArray(dependsOn) || !dependsOn.every((name) => typeof name === 'string')) {
    refuseArgument('The option "dependsOn"', 'an array of property names', dependsOn)
  }
  return { dependsOn: Object.freeze([...dependsOn]), readOnly: true }
}

function flagsOf<T>(options: ParamOptions<T>): number {
  const { readOnly, writeOnly, constructOnly, lax, alwaysNotify, deprecated } = options
  if (readOnly && (writeOnly || constructOnly)) {
    fail(
      'invalid-definition',
      `A readOnly property cannot be ${writeOnly ? 'writeOnly' : 'constructOnly'} too`,
    )
  }
  return (
    (writeOnly ? 0 : ParamFlags.READABLE) +
    (readOnly ? 0 : ParamFlags.WRITABLE) +
    (constructOnly ? ParamFlags.CONSTRUCT_ONLY : 0) +
    (lax ? ParamFlags.LAX_VALIDATION : 0) +
    (alwaysNotify ? 0 : ParamFlags.EXPLICIT_NOTIFY) +
    (deprecated ? ParamFlags.DEPRECATED : 0)
  )
}

const qdata = new WeakMap<ParamSpec, DataList>()

/**
 * Describes and guards the values of a property, a signal's parameter or its result.
 * A kind of your own implements `expectation`, `holds` and `zero`, and overrides the other
 * protected methods as needed.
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
  shortcut: Shortcut = noShortcut

  static {
    brand(this.prototype)
  }

  /** @param ownOptions The `typeof` of each option that this kind adds to the common ones. */
  constructor(valueType: GType, options: ParamOptions<T> = {}, ownOptions: OptionKinds = {}) {
    checkOptions(`A ${valueType.name} ParamSpec`, options, { ...commonOptions, ...ownOptions })
    if (options.default !== undefined && options.createDefault) {
      fail('invalid-definition', 'A ParamSpec takes default or createDefault, not both')
    }
    this.valueType = valueType
    this.options = Object.freeze({ ...options, ...computedOptions(options.dependsOn) })
    this.flags = flagsOf(this.options)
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
    const value = createDefault ? createDefault() : given === undefined ? this.zero() : given
    if (this.isValid(value)) return this.own(value)
    const hint = createDefault || given !== undefined ? '' : ': give it a default'
    throw this.refusal(value, `The default of ${this.label}`, hint)
  }

  isValid(value: unknown): value is T {
    return this.holds(value) && this.allows(value as T) && this.verdict(value as T) === true
  }

  /** The nearest valid value: `value` itself, `value` clamped, or else the default. */
  validate(value: unknown): T {
    const nearest = this.nearest(value)
    return this.isValid(nearest) ? this.own(nearest) : this.defaultValue
  }

  isDefault(value: unknown): boolean {
    return this.isValid(value) && this.equals(this.own(value), this.defaultValue)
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
    if (isOrdered) return a! < b! ? -1 : 1
    return rankOf(a) < rankOf(b) ? -1 : 1
  }

  /**
   * Converts a value of another type and clamps it. `from` names that type where the value does not show it.
   * Throws if there is no conversion or, under `strict`, if the result is out of range.
   */
  convert(value: unknown, options: { strict?: boolean; from?: GType } = {}): T {
    checkOptions('convert()', options, { strict: 'boolean', from: 'object' })
    const { strict, from } = options
    if (!from && this.isValid(value)) return this.own(value)
    const valueType = from ?? typeOfValue(value)
    const conversion = findConversion({ valueType, enumeration: enumerationOf(valueType) }, this.kind)
    if (!conversion && (from || !this.holds(value))) {
      fail(
        'inconvertible',
        `${this.label} expects ${this.expectation}, and no ${valueType.name} converts to it`,
      )
    }
    const converted = conversion ? conversion(value) : value
    const result = strict ? converted : this.nearest(converted)
    if (!this.isValid(result)) throw this.refusal(converted)
    return this.own(result)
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
    if (this.isValid(value)) return this.own(value)
    if (this.options.lax && this.holds(value)) return this.fit(value, subject)
    throw this.refusal(value, subject)
  }

  /** @internal Like `admit`, but always clamps: a binding's way of writing. */
  fit(value: unknown, subject?: string): T {
    const nearest = this.isValid(value) ? value : this.nearest(value)
    if (this.isValid(nearest)) return this.own(nearest)
    throw this.refusal(value, subject)
  }

  /** @internal Throws if the default is invalid. It leaves `createDefault`, which may need later classes. */
  checkDefault(): void {
    if (this.options.createDefault || this.options.dependsOn) return
    const value = this.admit(this.defaultValue)
    if (typeof this.options.default !== 'object') return
    // The caller still holds the array or boxed value that it passed, and may change it.
    Object.assign(this, { options: Object.freeze({ ...this.options, default: value }) })
  }

  /** @internal `holds`, for the specs that wrap this one. */
  isOfKind(value: unknown): boolean {
    return this.holds(value)
  }

  /** @internal `nearest`, for the specs that wrap this one. */
  clamp(value: unknown): unknown {
    return this.nearest(value)
  }

  /** @internal `own`, for callers that have already validated. */
  stored(value: T): T {
    return this.own(value)
  }

  /** @internal */
  get kind(): ValueKind {
    return this.redirectTarget ?? this
  }

  /** @internal */
  get label(): string {
    if (!this.key) return `a ${this.valueType.name} ParamSpec`
    return this.ownerType ? `${this.ownerType.name}.${this.key}` : `"${this.key}"`
  }

  /** @internal Why a value is not valid, as the end of a sentence. */
  complaint(value: unknown): string {
    if (!this.holds(value) || !this.allows(value as T))
      return `expects ${this.expectation}, got ${show(value)}`
    const verdict = this.verdict(value as T)
    return `refuses ${show(value)}: ${typeof verdict === 'string' ? verdict : 'its check failed'}`
  }

  /** @internal */
  refusal(value: unknown, subject = this.label, hint = ''): ValidationError {
    refuseForeign(subject, value)
    return new ValidationError(`${subject} ${this.complaint(value)}${hint}`, this, value)
  }

  /** @internal This spec as the named property: itself the first time, a copy when it is reused. */
  declareAs(name: string): this {
    checkName(name, 'property')
    const spec = this.name ? this.copy() : this
    return Object.assign(spec, { name: dashed(name), key: camelCase(name), ownerType: undefined })
  }

  private copy(): this {
    const prototype = Object.getPrototypeOf(this) as object
    const copy = Object.create(prototype, Object.getOwnPropertyDescriptors(this)) as this
    const sample = this.options.default ?? this.zero()
    try {
      copy.isValid(sample)
    } catch {
      fail('invalid-definition', `${this.label} has #private fields and cannot be reused: make another spec`)
    }
    return copy
  }

  private verdict(value: T): boolean | string {
    const { check } = this.options
    return check === undefined || value === null || value === undefined || check(value)
  }
}

export function checkSpec(where: string, value: unknown): void {
  if (value instanceof ParamSpec) return
  refuseForeign(where, value)
  refuseArgument(where, 'a ParamSpec such as param.int()', value)
}

const ranks = new WeakMap<object, number>()
let lastRank = 0

/** Stands in for the address by which GLib orders pointers. Primitives come first, by their `typeof`. */
function rankOf(value: unknown): number {
  if (Object(value) !== value)
    return -1 - ['symbol', 'string', 'number', 'bigint', 'boolean'].indexOf(typeof value)
  if (!ranks.has(value as object)) ranks.set(value as object, ++lastRank)
  return ranks.get(value as object)!
}
