import { checkOptions } from '../base/arguments.js'
import { fail } from '../base/errors.js'
import { GType } from '../types/gtype.js'
import { commonOptions, type ParamOptions } from './options.js'
import { checkSpec, ParamSpec } from './paramspec.js'

/** What an override may change. The valid values and the access stay those of the overridden property. */
export type OverrideOptions<T> = Pick<ParamOptions<T>, 'default' | 'createDefault' | 'nick' | 'blurb'>

function mergeOptions<T>(overridden: ParamSpec<T>, changes: OverrideOptions<T>): ParamOptions<T> {
  checkSpec('param.override()', overridden)
  if (!overridden.name) fail('invalid-definition', 'param.override() expects a result of findProperty()')
  checkOptions('param.override()', changes, {
    default: 'any',
    createDefault: 'function',
    nick: 'string',
    blurb: 'string',
  })
  const inherited = Object.entries(overridden.options).filter(([key]) => Object.hasOwn(commonOptions, key))
  const marks = {
    required: overridden.$isRequired,
    transient: overridden.$isTransient,
    computed: overridden.$isTracked,
  }
  const isMeant = ([key]: [string, unknown]): boolean => marks[key as keyof typeof marks] !== false
  const changesDefault = changes.default !== undefined || changes.createDefault
  const cleared = changesDefault && { default: undefined, createDefault: undefined }
  const given = Object.entries(changes).filter(([, value]) => value !== undefined)
  return { ...Object.fromEntries(inherited.filter(isMeant)), ...cleared, ...Object.fromEntries(given) }
}

/** Redeclares a property of a parent or an interface. */
export class ParamSpecOverride<T = unknown> extends ParamSpec<T> {
  override readonly redirectTarget: ParamSpec<T>

  constructor(overridden: ParamSpec<T>, options: OverrideOptions<T> = {}) {
    super(GType.NONE, mergeOptions(overridden, options))
    this.redirectTarget = overridden.redirectTarget ?? overridden
    this.$shortcut = overridden.$shortcut
    // An object property finds its type late.
    Object.defineProperty(this, 'valueType', { get: () => overridden.valueType, enumerable: false })
  }

  get expectation(): string {
    return this.redirectTarget.expectation
  }

  protected holds(value: unknown): boolean {
    return this.redirectTarget.$holds(value)
  }

  protected zero(): T {
    return this.redirectTarget.defaultValue
  }

  protected override nearest(value: unknown): unknown {
    return this.redirectTarget.$nearest(value)
  }

  protected override own(value: T): T {
    return this.redirectTarget.$own(value)
  }

  override isValid(value: unknown): value is T {
    return this.redirectTarget.isValid(value)
  }

  override validate(value: unknown): T {
    // An array mends its items one by one, where other kinds fall back on this spec's default.
    const mendsItems = this.redirectTarget.valueType === GType.VALUE_ARRAY && Array.isArray(value)
    return mendsItems ? this.redirectTarget.validate(value) : super.validate(value)
  }

  override equals(a: T, b: T): boolean {
    return this.redirectTarget.equals(a, b)
  }

  override compare(a: T, b: T): number {
    return this.redirectTarget.compare(a, b)
  }

  /** @internal */
  override $complaint(value: unknown): string {
    return this.redirectTarget.$complaint(value)
  }
}
