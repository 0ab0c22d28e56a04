// Adding a property or a signal to those that a class already has.
import { fail } from '../../base/errors.js'
import type { ParamSpec } from '../../paramspec/paramspec.js'
import type { SignalSpec } from '../../signals/signal.js'
import type { ClassInfo } from './class-info.js'
import { classesByType } from './lookup.js'

export const sameName = (a: { name: string; key: string }, b: { name: string; key: string }): boolean =>
  a.name === b.name || a.key === b.key

/** Code to paste, so it has the property's own key, and the name of the class rather than that of its type. */
function howToOverride({ key, ownerType }: ParamSpec): string {
  if (!ownerType) return 'keep one spelling'
  const override = `param.override(${classesByType.get(ownerType)!.name}.findProperty('${key}'))`
  return `write ${key}: ${override}, or declare a new property under another name`
}

export function addProperty(specs: ParamSpec[], spec: ParamSpec, parent: ClassInfo): void {
  spec.$checkDefault()
  const index = specs.findIndex((other) => sameName(other, spec))
  const present = specs[index]
  if (spec.redirectTarget) {
    if (present?.$resolved !== spec.redirectTarget || present.key !== spec.key) {
      const inherited = present ?? specs.find((other) => other.$resolved === spec.redirectTarget)
      const fix = inherited ? howToOverride(inherited) : 'declare it without param.override'
      fail(
        'invalid-definition',
        `"${spec.key}" overrides ${spec.redirectTarget.$label}, which it does not inherit by that name: ${fix}`,
      )
    }
    specs[index] = spec
  } else if (present) {
    fail('invalid-definition', `${present.$label} is already declared: ${howToOverride(present)}`)
  } else {
    appendProperty(specs, spec, parent)
  }
}

export function appendProperty(specs: ParamSpec[], spec: ParamSpec, parent: ClassInfo): void {
  if (spec.key in parent.class.prototype || spec.key === 'vfuncNotify') {
    fail(
      'invalid-name',
      `The property "${spec.key}" would hide a member of ${parent.type.name}: rename the property`,
    )
  }
  specs.push(spec)
}

export function addSignal(signals: SignalSpec[], signal: SignalSpec): void {
  const present = signals.find((other) => sameName(other, signal))
  if (present) {
    const owner = present.ownerType ? ` by ${present.ownerType.name}` : ''
    fail('invalid-definition', `The signal "${signal.name}" is already declared${owner}: rename it`)
  }
  signals.push(signal)
}
