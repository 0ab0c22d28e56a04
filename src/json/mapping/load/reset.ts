// Which properties a load puts back to their defaults.
import { SKIP, type GObject } from '../../../core.js'
import { mappingOf, type Member } from '../class-mapping.js'
import type { Serializable } from '../hooks.js'
import { Writer } from '../save/writer.js'

/** Asks both hooks about the current value. Defaults are written too, so that a `SKIP` is the hook's own. */
function isSkippedByHook(object: Serializable, member: Member): boolean {
  try {
    const json = new Writer({ allValues: true }).writeProperty(object, member, true)
    if (json === SKIP) return true
    return object.deserializeProperty(member.spec, json, () => object.getProperty(member.key)) === SKIP
  } catch {
    // A hook that fails on the value did not skip it, and the reset is about to replace that value.
    return false
  }
}

/** Whether the absence of a member stands for the property's default. */
export function isResettable(object: GObject, member: Member): boolean {
  const { options, $isRequired, $isUnsaved } = member.spec
  if (member.isReadOnly || member.isConstructOnly || options.writeOnly || $isRequired || $isUnsaved)
    return false
  if (!mappingOf(object.gtype).hasHooks) return true
  const isDefault = member.hasFixedDefault && Object.is(object.getProperty(member.key), member.defaultValue)
  return isDefault || !isSkippedByHook(object as Serializable, member)
}
