// What implementing or requiring an interface demands of a class, and what it gives.
import { fail } from '../../base/errors.js'
import type { ParamSpec } from '../../paramspec/paramspec.js'
import { GType } from '../../types/gtype.js'
import type { ClassInfo, Descriptors } from './class-info.js'
import type { Layer } from './declarations.js'
import { addSignal, appendProperty, sameName } from './members.js'
import { listProperties } from './property-order.js'

export const interfaceRules = { adopt, chooseDefaults, listProperties, refuseExtending }
export type InterfaceRules = typeof interfaceRules

function refuseExtending(type: GType): void {
  if (type.parent !== GType.INTERFACE) return
  const fix = 'name it in "implements" or "requires" instead of extending it'
  fail('invalid-definition', `${type.name} is an interface: ${fix}`)
}

/** Checks the prerequisites, and adds the interfaces' properties and signals to the layer. */
function adopt({ parent, conformsTo, specs, signals }: Layer): void {
  if (parent.type === GType.INTERFACE) checkRequirements(conformsTo)
  else checkImplementations(parent, conformsTo)
  for (const { members } of conformsTo) {
    for (const spec of members.specs) adoptProperty(specs, spec, parent)
    for (const signal of members.signals) if (!signals.includes(signal)) addSignal(signals, signal)
  }
}

function checkRequirements(required: readonly ClassInfo[]): void {
  const types = required.flatMap(({ type }) => [type, ...type.prerequisites()])
  const classes = types.filter((type) => type.fundamental === GType.OBJECT).sort((a, b) => b.depth - a.depth)
  const unrelated = classes.find((type) => !classes[0]!.isA(type))
  if (unrelated)
    fail('invalid-definition', `No class can be both a ${classes[0]!.name} and a ${unrelated.name}`)
}

function checkImplementations(parent: ClassInfo, interfaces: readonly ClassInfo[]): void {
  for (const { type } of interfaces) {
    for (const required of type.prerequisites()) {
      const isListed = interfaces.some((other) => other.type.$original === required.$original)
      if (isListed || parent.type.isA(required)) continue
      const fix =
        required.fundamental === GType.INTERFACE ? 'add it to "implements"' : `extend ${required.name}`
      fail('invalid-definition', `${type.name} requires ${required.name}: ${fix}`)
    }
  }
}

/** An interface's property. As in GLib, one that is already there serves if it has the type and the access. */
function adoptProperty(specs: ParamSpec[], spec: ParamSpec, parent: ClassInfo): void {
  const present = specs.find((other) => sameName(other, spec))
  if (!present) return appendProperty(specs, spec, parent)
  if (present.$resolved === spec.$resolved) return
  const lacksAccess = (['readOnly', 'writeOnly', 'constructOnly'] as const).some(
    (limit) =>
      present.options[limit] && !spec.options[limit] && !(limit === 'constructOnly' && spec.options.readOnly),
  )
  if (lacksAccess || present.key !== spec.key || !present.valueType.isA(spec.valueType)) {
    fail(
      'invalid-definition',
      `${present.$label} does not suit ${spec.$label}: its type or its access differs`,
    )
  }
}

/** Whether a class has the member from anywhere but GObject or Object, whose `toString` an interface may replace. */
function definedBelowRoot(info: ClassInfo, key: PropertyKey): boolean {
  const chain: object[] = []
  for (let link: unknown = info.class.prototype; link; link = Object.getPrototypeOf(link))
    chain.push(link as object)
  return chain.slice(0, -2).some((prototype) => Object.hasOwn(prototype, key))
}

/**
 * The defaults that a class gets. What it inherits from its parent wins, and an interface wins over
 * one that it requires. Between unrelated interfaces, the class must decide in its body.
 */
function chooseDefaults({ conformsTo: interfaces, parent }: Layer, body: Descriptors): Descriptors {
  const chosen: Descriptors = new Map()
  for (const { type, members } of interfaces) {
    for (const [key, descriptor] of members.defaults) {
      if (definedBelowRoot(parent, key)) continue
      const rivals = interfaces.filter((other) => other.type !== type && other.members.defaults.has(key))
      if (rivals.some((rival) => rival.type.$derivesFrom(type))) continue
      const rival = rivals.find((other) => !type.$derivesFrom(other.type))
      if (rival && !body.has(key)) {
        fail(
          'invalid-definition',
          `${type.name} and ${rival.type.name} both have ${String(key)}: override it in the class that implements both`,
        )
      }
      chosen.set(key, descriptor)
    }
  }
  return chosen
}
