import { refuseArgument } from '../base/arguments.js'
import { refuseForeign } from '../base/copies.js'
import { fail } from '../base/errors.js'
import { dashed } from '../base/names.js'
import { show } from '../base/show.js'
import type { GType } from './gtype.js'

export type EnumValue = number | string

/** One member of an enum or flags type, such as `{ name: 'BIG_ENDIAN', nick: 'big-endian', value: 0 }`. */
export interface EnumMember<V extends EnumValue = EnumValue> {
  readonly name: string
  readonly nick: string
  readonly value: V
}

/** A list of strings, a TypeScript enum, or names mapped to a value or to `{ value, nick }`. */
export type MemberSource<V extends EnumValue = EnumValue> =
  | readonly (V & string)[]
  | { readonly [name: string]: V | string | { readonly value: V; readonly nick?: string } }

export function readMembers(where: string, source: MemberSource): EnumMember[] {
  if (typeof source !== 'object' || source === null)
    refuseArgument(where, 'a list or a table of members', source)
  refuseForeign(where, (source as { gtype?: unknown }).gtype)
  const members = Array.isArray(source) ? readList(where, source) : readTable(where, source)
  if (members.length === 0) fail('invalid-definition', `${where} needs at least one member`)
  for (const field of ['name', 'nick'] as const) {
    const values = new Map<string, EnumValue>()
    for (const { [field]: label, value } of members) {
      if (values.has(label) && (field === 'name' || values.get(label) !== value)) {
        fail('invalid-definition', `${where} has two members with the ${field} ${show(label)}`)
      }
      values.set(label, value)
    }
  }
  return members
}

function readList(where: string, list: readonly unknown[]): EnumMember[] {
  return Array.from(list, (value) =>
    typeof value === 'string' ? { name: value, nick: value, value } : refuseArgument(where, 'strings', value),
  )
}

function readTable(where: string, table: object): EnumMember[] {
  // A numeric TypeScript enum also maps each value back to its name.
  const isReverse = (key: string, entry: unknown): boolean =>
    typeof entry === 'string' && table[entry as keyof object] === Number(key)
  return Object.entries(table)
    .filter(([key, entry]) => !isReverse(key, entry))
    .map(([name, entry]: [string, unknown]) => {
      const { value, nick } = (typeof entry === 'object' && entry ? entry : { value: entry }) as EnumMember
      if (typeof value !== 'string' && !Number.isSafeInteger(value)) {
        refuseArgument(`The member ${show(name)} of ${where}`, 'an integer or a string', value)
      }
      if (nick !== undefined && typeof nick !== 'string') refuseArgument(where, 'a string as a nick', nick)
      return { name, nick: nick ?? (typeof value === 'string' ? value : dashed(name)), value }
    })
}

/** The members of an enum or flags type, with their lookups. */
export class Enumeration<V extends EnumValue = EnumValue> {
  /** `GType.ENUM` or `GType.FLAGS` where the members were listed in place rather than defined by name. */
  readonly gtype: GType
  readonly members: readonly EnumMember<V>[]
  readonly #byValue = new Map<unknown, EnumMember<V>>()
  /** Shared by all versions of a replaced type. */
  #versions: { newest: Enumeration<V> } = { newest: this }
  #widened: { by: Enumeration<V>; result: Enumeration<V> } | undefined

  /** @internal */
  constructor(gtype: GType, members: EnumMember<V>[]) {
    this.gtype = gtype
    this.members = Object.freeze(members.map((member) => Object.freeze(member)))
    for (const member of members.toReversed()) this.#byValue.set(member.value, member)
  }

  fromName(name: string): EnumMember<V> | undefined {
    return this.members.find((member) => member.name === name)
  }

  fromNick(nick: string): EnumMember<V> | undefined {
    return this.members.find((member) => member.nick === nick)
  }

  /** The first member with exactly this value. */
  fromValue(value: EnumValue): EnumMember<V> | undefined {
    return this.#byValue.get(value)
  }

  /** @internal Makes this the newest version of the type that `original` began. */
  $replace(original: Enumeration<V>): void {
    this.#versions = original.#versions
    this.#versions.newest = this
  }

  /** @internal These members, and those that the newest version of a replaced type adds to them. */
  get $current(): Enumeration<V> {
    const { newest } = this.#versions
    if (newest === this) return this
    if (this.#widened?.by !== newest) this.#widened = { by: newest, result: this.#widen(newest) }
    return this.#widened.result
  }

  #widen(newest: Enumeration<V>): Enumeration<V> {
    // A name or nick that stood for two values could not be read back.
    const added = newest.members.filter(
      ({ name, nick, value }) =>
        typeof value === typeof this.members[0]!.value && !this.fromName(name) && !this.fromNick(nick),
    )
    const Kind = this.constructor as typeof Enumeration<V>
    return added.length > 0 ? new Kind(this.gtype, [...this.members, ...added]) : this
  }

  /** @internal What a value converts to as a string. */
  $spell(value: V): string {
    return typeof value === 'string' ? value : (this.fromValue(value)?.name ?? String(value))
  }

  /** @internal Vue wraps no tagged object in a proxy. */
  get [Symbol.toStringTag](): string {
    return 'Enumeration'
  }
}
