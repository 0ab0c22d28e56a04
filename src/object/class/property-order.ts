import type { ParamSpec } from '../../paramspec/paramspec.js'
import { GType } from '../../types/gtype.js'
import type { ClassInfo } from './class-info.js'

const byName = (a: ParamSpec, b: ParamSpec): number => (a.name < b.name ? -1 : 1)

/** GLib's order: the properties of interfaces by name, then those of classes from the root down. */
export function listProperties({ type, members }: ClassInfo): ParamSpec[] {
  if (type.fundamental === GType.INTERFACE)
    return members.specs.filter((spec) => spec.ownerType === type).sort(byName)
  const fromInterface = (spec: ParamSpec): boolean =>
    (spec.redirectTarget ?? spec).ownerType!.fundamental === GType.INTERFACE
  const adopted = members.specs.filter(fromInterface).sort(byName)
  return [...adopted, ...members.specs.filter((spec) => !fromInterface(spec))]
}
