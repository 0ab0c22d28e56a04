// The ids that JSON spells: in an object's own member, and in a reference.
import { isPlainObject } from '../../../base/plain.js'
import type { GType } from '../../../core.js'
import { asId, type Id } from '../../../document/identity.js'
import { mappingOf, type Member } from '../class-mapping.js'
import { identifierIn } from '../ids.js'
import { unquoteNumber } from '../lenient.js'
import type { DeserializeOptions } from '../options.js'
import type { Values } from './walk.js'

/** How `json` spells the name of a member, if it has it. */
export function nameIn(json: Values, type: GType, member: Member, isLenient = false): string | undefined {
  const { dashedName } = member
  if (json[dashedName] !== undefined && Object.hasOwn(json, dashedName)) return dashedName
  const mapping = mappingOf(type)
  const names = Object.keys(json).filter((name) => json[name] !== undefined)
  return (
    names.find((name) => mapping.find(name) === member) ??
    (isLenient ? names.find((name) => mapping.findLoosely(name)[0] === member) : undefined)
  )
}

/** The id of a `type` that `json` is or, as an object, has. */
export function readId(type: GType, json: unknown, { lenient }: DeserializeOptions): Id | undefined {
  const member = identifierIn(type)?.member
  if (!member) return undefined
  let id = json
  if (isPlainObject(json)) {
    const name = nameIn(json, type, member, lenient)
    id = name && json[name]
  }
  if (lenient && member.form !== 'string') id = unquoteNumber(id)
  if (member.form === 'bigint' && Number.isSafeInteger(id)) id = BigInt(id as number)
  return id !== undefined && member.kind.$holds(id) ? asId(id) : undefined
}
