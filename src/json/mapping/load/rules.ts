// Finds all the rules that a loaded object breaks, where a write stops at the first.
import type { GObject } from '../../../core.js'
import { followsRules, NOT_YET, ruleErrorOf } from '../../../object/instance/rules.js'
import { mappingOf, type ClassMapping, type Member } from '../class-mapping.js'
import type { Values } from './walk.js'

export interface BrokenRule {
  /** A `RuleError`, or what the rule threw. */
  readonly error: unknown
  readonly reads: ReadonlySet<Member>
}

/** @param read Throws `NOT_YET` for a value that is not known, and the rule that asked is passed over. */
function judge(mapping: ClassMapping, read: (member: Member) => unknown): BrokenRule[] {
  let reads: Set<Member>
  const values: Values = {}
  for (const member of mapping.members) {
    const get = (): unknown => (reads.add(member), read(member))
    Object.defineProperty(values, member.key, { get, enumerable: true })
  }
  const broken: BrokenRule[] = []
  for (const { name, check } of mapping.rules) {
    reads = new Set()
    try {
      const verdict = check(values)
      if (verdict === true) continue
      const secrets = [...reads].filter(({ property }) => !property.isReadable).map(read)
      throw ruleErrorOf(mapping.class.$class, name, verdict, secrets)
    } catch (error) {
      if (error !== NOT_YET) broken.push({ error, reads })
    }
  }
  return broken
}

export function brokenRules(object: GObject, isUnknown?: (member: Member) => boolean): BrokenRule[] {
  if (!isUnknown && followsRules(object)) return []
  return judge(mappingOf(object.gtype), (member) => {
    if (isUnknown?.(member)) throw NOT_YET
    return member.property.read(object)
  })
}

/** For an object that its constructor refused. A rule that reads a getter cannot be judged without the object. */
export function rulesBrokenBy(mapping: ClassMapping, values: Values): BrokenRule[] {
  return judge(mapping, ({ key, spec, property }) => {
    if (Object.hasOwn(values, key)) return values[key]
    if (property.isKeptElsewhere) throw NOT_YET
    return spec.defaultValue
  })
}
