// Checks what `with` was given against the parent, and merges it with what is inherited.
import { checkOptions, refuseArgument } from '../base/arguments.js'
import { refuseForeign } from '../base/copies.js'
import { fail } from '../base/errors.js'
import { isPlainObject } from '../base/plain.js'
import { checkSpec, type ParamSpec } from '../paramspec/paramspec.js'
import { SignalSpec } from '../signals/signal.js'
import { GType } from '../types/gtype.js'
import type { ClassInfo } from './class-info.js'
import { dependenciesOf } from './computed.js'
import type { Declarations } from './inference.js'

export type RawDeclarations = Declarations<unknown, unknown, unknown>

/** What one call of `with` adds to its parent. */
export interface Layer {
  readonly parent: ClassInfo
  /** All properties and signals. Those without an `ownerType` are new, and wait for the class to claim them. */
  readonly specs: readonly ParamSpec[]
  readonly signals: readonly SignalSpec[]
  /** What the class implements, or the interface requires, that its parent does not. */
  readonly conformsTo: readonly ClassInfo[]
}

const sameName = (a: { name: string; key: string }, b: { name: string; key: string }): boolean =>
  a.name === b.name || a.key === b.key

function entriesOf(option: string, table: unknown = {}): [string, unknown][] {
  if (!isPlainObject(table)) refuseArgument(`The option "${option}"`, 'a plain object', table)
  return Object.entries(table)
}

export function refuseFinal(parent: ClassInfo): void {
  const { name, isFinal, fundamental } = parent.type
  if (isFinal) fail('final-type', `${name} is final and cannot be extended`)
  if (fundamental === GType.INTERFACE && parent.type !== fundamental) {
    fail(
      'invalid-definition',
      `${name} is an interface: name it in "implements" or "requires" instead of extending it`,
    )
  }
}

export function declareLayer(
  parent: ClassInfo,
  declarations: RawDeclarations,
  infoOf: (value: unknown) => ClassInfo,
): Layer {
  refuseFinal(parent)
  const isInterface = parent.type === GType.INTERFACE
  const option = isInterface ? 'requires' : 'implements'
  checkOptions(`${parent.type.name}.with()`, declarations, {
    properties: 'any',
    signals: 'any',
    [option]: 'any',
  })
  const listed = declarations[option] ?? []
  if (!Array.isArray(listed)) refuseArgument(`The option "${option}"`, 'an array', listed)
  const conformsTo = [...new Set(listed.map(infoOf))].filter(({ type }) => !parent.type.isA(type))
  if (isInterface) checkRequirements(conformsTo)
  else checkImplementations(parent, conformsTo)

  const specs = [...parent.members.specs]
  const signals = [...parent.members.signals]
  for (const { members } of conformsTo) {
    for (const spec of members.specs) adoptProperty(specs, spec, parent)
    for (const signal of members.signals) if (!signals.includes(signal)) addSignal(signals, signal)
  }
  for (const [name, spec] of entriesOf('properties', declarations.properties)) {
    checkSpec(`The property "${name}"`, spec)
    addProperty(specs, (spec as ParamSpec).$declareAs(name), parent)
  }
  for (const [name, signal] of entriesOf('signals', declarations.signals)) {
    refuseForeign(`The signal "${name}"`, signal)
    if (!(signal instanceof SignalSpec))
      refuseArgument(`The signal "${name}"`, 'a result of signal()', signal)
    addSignal(signals, signal.$declareAs(name))
  }
  for (const spec of specs) dependenciesOf(spec, specs)
  return { parent, specs, signals, conformsTo }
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
    if (type.parent !== GType.INTERFACE)
      fail('invalid-definition', `${type.name} is no interface: extend it instead`)
    for (const required of type.prerequisites()) {
      if (parent.type.isA(required) || interfaces.some((other) => other.type === required)) continue
      const fix = required.fundamental === GType.INTERFACE ? 'add it to "implements"' : 'extend it'
      fail('invalid-definition', `${type.name} requires ${required.name}: ${fix}`)
    }
  }
}

/** An interface's property. As in GLib, one that is already there serves if it has the type and the access. */
function adoptProperty(specs: ParamSpec[], spec: ParamSpec, parent: ClassInfo): void {
  const present = specs.find((other) => sameName(other, spec))
  if (!present) return appendProperty(specs, spec, parent)
  if (present.$kind === spec.$kind) return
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

function addProperty(specs: ParamSpec[], spec: ParamSpec, parent: ClassInfo): void {
  spec.$checkDefault()
  const index = specs.findIndex((other) => sameName(other, spec))
  const present = specs[index]
  if (spec.redirectTarget) {
    if (present?.$kind !== spec.redirectTarget || present.key !== spec.key) {
      fail(
        'invalid-definition',
        `"${spec.key}" overrides ${spec.redirectTarget.$label}, which it does not inherit by that name`,
      )
    }
    specs[index] = spec
  } else if (present) {
    const owner = present.ownerType?.name
    const fix = owner ? `use param.override(${owner}.findProperty('${present.key}'))` : 'keep one spelling'
    fail('invalid-definition', `${present.$label} is already declared: ${fix}`)
  } else {
    appendProperty(specs, spec, parent)
  }
}

function appendProperty(specs: ParamSpec[], spec: ParamSpec, parent: ClassInfo): void {
  if (spec.key in parent.class.prototype || spec.key === 'vfuncNotify') {
    fail(
      'invalid-name',
      `The property "${spec.key}" would hide a member of ${parent.type.name}: rename the property`,
    )
  }
  specs.push(spec)
}

function addSignal(signals: SignalSpec[], signal: SignalSpec): void {
  const present = signals.find((other) => sameName(other, signal))
  if (present) {
    const owner = present.ownerType ? ` by ${present.ownerType.name}` : ''
    fail('invalid-definition', `The signal "${signal.name}" is already declared${owner}: rename it`)
  }
  signals.push(signal)
}
