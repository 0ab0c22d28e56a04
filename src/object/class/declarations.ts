// Checks what `with` was given against the parent, and merges it with what is inherited.
import { checkFunction, checkOptions, refuseArgument, refuseInstance } from '../../base/arguments.js'
import { fail } from '../../base/errors.js'
import { isPlainObject } from '../../base/plain.js'
import { checkSpec, type ParamSpec } from '../../paramspec/paramspec.js'
import type { Rule } from '../../rules/evaluate.js'
import { SignalSpec } from '../../signals/signal.js'
import { GType } from '../../types/gtype.js'
import type { Declarations } from '../inference/members.js'
import type { ClassInfo } from './class-info.js'
import { dependenciesOf } from './depends-on.js'
import type { InterfaceRules } from './interface-rules.js'
import { addProperty, addSignal } from './members.js'

export type RawDeclarations = Declarations<unknown, unknown, unknown> & { rules?: unknown }

/** What one call of `with` adds to its parent. */
export interface Layer {
  readonly parent: ClassInfo
  /** All properties and signals. Those without an `ownerType` are new, and wait for the class to claim them. */
  readonly specs: ParamSpec[]
  readonly signals: SignalSpec[]
  readonly rules: readonly Rule[]
  /** What the class implements, or the interface requires, that its parent does not. */
  readonly conformsTo: readonly ClassInfo[]
}

/** Reached through the interfaces themselves, so that a program without any does not bundle their rules. */
export function interfaceRulesOf({ parent, conformsTo }: Layer): InterfaceRules | undefined {
  return parent.members.interfaceRules ?? conformsTo[0]?.members.interfaceRules
}

function entriesOf(option: string, table: unknown = {}): [string, unknown][] {
  if (!isPlainObject(table)) refuseArgument(`The option "${option}"`, 'a plain object', table)
  return Object.entries(table)
}

function mergeRules(inheritedFrom: readonly ClassInfo[], declared: unknown): Rule[] {
  const rules = [...new Set(inheritedFrom.flatMap(({ members }) => members.rules))]
  for (const [name, check] of entriesOf('rules', declared)) {
    checkFunction(`The rule "${name}"`, check)
    if (rules.some((rule) => rule.name === name))
      fail('invalid-definition', `The rule "${name}" is inherited and cannot be replaced: rename the new one`)
    rules.push({ name, check: check as Rule['check'] })
  }
  return rules
}

export function refuseFinal({ type, members }: ClassInfo): void {
  if (type.isFinal) fail('final-type', `${type.name} is final and cannot be extended`)
  members.interfaceRules?.refuseExtending(type)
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
    rules: 'any',
    [option]: 'any',
  })
  const listed = declarations[option] ?? []
  if (!Array.isArray(listed)) refuseArgument(`The option "${option}"`, 'an array', listed)
  const conformsTo = [...new Set(listed.map(infoOf))].filter(({ type }) => !parent.type.$derivesFrom(type))
  const notInterface = isInterface
    ? undefined
    : conformsTo.find(({ type }) => type.parent !== GType.INTERFACE)
  if (notInterface) fail('invalid-definition', `${notInterface.type.name} is no interface: extend it instead`)

  const specs = [...parent.members.specs]
  const signals = [...parent.members.signals]
  const rules = mergeRules([parent, ...conformsTo], declarations.rules)
  const layer = { parent, specs, signals, rules, conformsTo }
  interfaceRulesOf(layer)?.adopt(layer)
  for (const [name, spec] of entriesOf('properties', declarations.properties)) {
    checkSpec(`The property "${name}"`, spec)
    addProperty(specs, (spec as ParamSpec).$declareAs(name), parent)
  }
  for (const [name, signal] of entriesOf('signals', declarations.signals)) {
    if (!(signal instanceof SignalSpec))
      refuseInstance(`The signal "${name}"`, 'a result of signal()', signal)
    addSignal(signals, signal.$declareAs(name))
  }
  for (const spec of specs) dependenciesOf(spec, specs)
  const [id, second] = specs.filter((spec) => spec.$resolved.$isIdentifier)
  if (
    second ||
    (id && (id.$isComputed || id.$isTransient || id.options.writeOnly || id.$resolved.$holds(0.5)))
  )
    fail(
      'invalid-definition',
      `"${(second ?? id)!.key}" is no identifier: a class has one, a stored string or integer`,
    )
  return layer
}
