import { refuseArgument } from '../base/arguments.js'
import { show } from '../base/show.js'
import { Enumeration, readMembers, type EnumValue, type MemberSource } from '../types/enumeration.js'
import { FlagSet, readFlags } from '../types/flag-set.js'
import { GType } from '../types/gtype.js'
import type { Kind } from './kinds.js'
import type { ParamOptions } from './options.js'
import { ParamSpec } from './paramspec.js'

const MOST_LISTED = 8

function listed(items: string[]): string {
  return items.slice(0, MOST_LISTED).join(', ') + (items.length > MOST_LISTED ? ', …' : '')
}

/** One member of an enum. The default is the member with the value 0, or else the first. */
export class ParamSpecEnum<T extends EnumValue = EnumValue> extends ParamSpec<T> {
  private readonly $defined: Enumeration<T>

  constructor(source: Enumeration | MemberSource, options?: ParamOptions<T>) {
    const enumeration =
      source instanceof Enumeration
        ? source
        : new Enumeration(GType.ENUM, readMembers('param.enum()', source))
    if (enumeration.gtype.isA(GType.FLAGS))
      refuseArgument('param.enum()', 'an enum (use param.flags)', source)
    super(enumeration.gtype, options, { nullable: 'boolean' })
    this.$defined = enumeration as Enumeration<T>
    this.$allowNullIfAsked()
  }

  /** @internal */
  override get $kind(): Kind {
    return 'enum'
  }

  /** The members that it accepts. */
  get enumeration(): Enumeration<T> {
    return this.$defined.$current
  }

  get expectation(): string {
    const { members } = this.enumeration
    return `one of ${listed(members.map(({ name, value }) => (typeof value === 'string' ? show(value) : `${value} (${name})`)))}${this.$orNull}`
  }

  protected holds(value: unknown): boolean {
    return this.enumeration.fromValue(value as EnumValue) !== undefined
  }

  protected zero(): T {
    return (this.$defined.fromValue(0) ?? this.$defined.members[0]!).value
  }

  /** Numbers compare by value, strings by their place in the list. */
  override compare(a: T, b: T): number {
    if (typeof a !== 'string' || b === null) return super.compare(a, b)
    const place = (value: T): number => this.enumeration.members.findIndex((member) => member.value === value)
    return Math.sign(place(a) - place(b))
  }
}

/** A combination of bits, stored unsigned. */
export class ParamSpecFlags extends ParamSpec<number> {
  private readonly $defined: FlagSet

  constructor(source: FlagSet | MemberSource, options?: ParamOptions<number>) {
    if (source instanceof Enumeration && !(source instanceof FlagSet)) {
      refuseArgument('param.flags()', 'flags (use param.enum)', source)
    }
    const enumeration =
      source instanceof FlagSet ? source : new FlagSet(GType.FLAGS, readFlags('param.flags()', source))
    super(enumeration.gtype, options)
    this.$defined = enumeration
  }

  /** @internal */
  override get $kind(): Kind {
    return 'flags'
  }

  /** The members that it accepts. */
  get enumeration(): FlagSet {
    return this.$defined.$current as FlagSet
  }

  get expectation(): string {
    return `a combination of ${listed(this.enumeration.members.map(({ name, value }) => `${value} (${name})`))}`
  }

  // `a | b` is negative in JavaScript when it has the top bit.
  protected holds(value: unknown): boolean {
    return typeof value === 'number' && (value === value >>> 0 || value === (value | 0))
  }

  protected zero(): number {
    return 0
  }

  protected override allows(value: number): boolean {
    return (value & ~this.enumeration.mask) === 0
  }

  protected override nearest(value: unknown): unknown {
    return Number.isInteger(value) ? (value as number) & this.enumeration.mask : value
  }

  protected override own(value: number): number {
    return value >>> 0
  }
}
