// Which properties a load puts back to their defaults.
import { SKIP, type GObject } from '../../../core.js'
import { construct } from '../../../document/construct.js'
import { ListModel } from '../../../list/index.js'
import { transact } from '../../../transaction/transact.js'
import { mappingOf, type Member } from '../class-mapping.js'
import type { Serializable } from '../hooks.js'
import { Writer } from '../save/writer.js'

/** What the saving hook gives; null if that fails, as it does with a codec that only loads. */
function written(object: Serializable, member: Member) {
  try {
    return new Writer({ allValues: true }).writeProperty(object, member, true)
  } catch {
    return null
  }
}

/** Asks both hooks about the current value. Defaults are written too, so that a `SKIP` is the hook's own. */
function isSkippedByHook(object: Serializable, member: Member): boolean {
  try {
    const json = written(object, member)
    if (json === SKIP) return true
    return object.deserializeProperty(member.spec, json, () => object.getProperty(member.key)) === SKIP
  } catch {
    // A hook that fails on the value did not skip it, and the reset is about to replace that value.
    return false
  }
}

/** Whether a load fills what the property holds, and does not replace it. */
export const isFilled = ({ form, isOwned, isLoadable }: Member): boolean =>
  isLoadable && (isOwned || form === 'list')

/** Whether a member that the JSON leaves out is reset to the value that a new object has. */
export function isResettable(object: GObject, member: Member, isTrusted = false): boolean {
  const { options, $isRequired, $isUnsaved } = member.spec
  if (options.writeOnly || $isRequired || $isUnsaved) return false
  if (member.isConstructOnly) return isFilled(member)
  if (member.isReadOnly && !isFilled(member)) {
    // A list here is one that the constructor made, and no load could make it again.
    if (!isTrusted || !member.needsTrust || member.property.peek(object) instanceof ListModel) return false
  }
  if (!mappingOf(object.gtype).hasHooks) return true
  const isDefault = member.hasFixedDefault && Object.is(object.getProperty(member.key), member.defaultValue)
  return isDefault || !isSkippedByHook(object as Serializable, member)
}

/** A new object of the same class, to show what its lists and children start with. Undefined if none can be made. */
export function freshLike(object: GObject): GObject | undefined {
  const mapping = mappingOf(object.gtype)
  const needed = mapping.readable.filter(
    (member) => member.spec.$isRequired || (member.isConstructOnly && !isFilled(member)),
  )
  try {
    const values = Object.fromEntries(needed.map(({ key }) => [key, object.getProperty(key)]))
    // Made apart from the load's own objects, so that its broken rules do not fail the load.
    const fresh = transact(() => construct(mapping.class, values), { checksIn: 'constructor' })
    return fresh === object ? undefined : fresh
  } catch {
    return undefined
  }
}
