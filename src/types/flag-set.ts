import { refuseArgument } from '../base/arguments.js'
import { fail } from '../base/errors.js'
import { show } from '../base/show.js'
import { spellFlags } from '../base/spell-flags.js'
import { Enumeration, readMembers, type EnumMember, type MemberSource } from './enumeration.js'

/** The members of a flags type. */
export class FlagSet extends Enumeration<number> {
  /** All the members' bits. */
  readonly mask: number = this.members.reduce((mask, { value }) => (mask | value) >>> 0, 0)

  /** The members that make up `value`. Of two that share a bit, the earlier one is taken. */
  split(value: number): EnumMember<number>[] {
    if (value === 0) return this.members.filter((member) => member.value === 0).slice(0, 1)
    let rest = value
    return this.members.filter((member) => {
      const isSet = member.value !== 0 && (member.value & ~rest) === 0
      if (isSet) rest &= ~member.value
      return isSet
    })
  }

  /** @internal */
  override $spell(value: number): string {
    return this.split(value).length > 0 ? spellFlags(this, value, 'name') : String(value >>> 0)
  }
}

/** Like {@link readMembers}, but a list of names gets one bit each. */
export function readFlags(where: string, source: MemberSource): EnumMember<number>[] {
  return readMembers(where, source).map(({ name, nick, value }, index) => {
    if (Array.isArray(source) && index === 32) {
      fail(
        'invalid-argument',
        `${where} takes at most 32 flags, got ${source.length}: no bit is left for ${show(name)}`,
      )
    }
    const bits = Array.isArray(source) ? 2 ** index : value
    // `1 << 31` is negative in JavaScript.
    if (typeof bits !== 'number' || bits < -(2 ** 31) || bits >= 2 ** 32) {
      refuseArgument(`The member ${show(name)} of ${where}`, 'a 32-bit mask', bits)
    }
    return { name, nick, value: bits >>> 0 }
  })
}
