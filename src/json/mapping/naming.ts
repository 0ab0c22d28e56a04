// The names of members, and the option `json` of a property.
import { checkOptions, refuseArgument } from '../../base/arguments.js'
import { fail } from '../../base/errors.js'
import { show } from '../../base/show.js'
import type { ParamSpec } from '../../core.js'
import { asKind } from '../../paramspec/kinds.js'
import type { JsonParamOptions } from '../../paramspec/options.js'

export type Unit = JsonParamOptions['unit']

/** A member's name in each spelling that a save can choose. All are the same where the property fixes the name. */
export interface Spellings {
  readonly dashedName: string
  readonly camelName: string
  readonly snakeName: string
  readonly hasExactName: boolean
}

const NO_OPTIONS: JsonParamOptions = {}

export const elementOf = (spec: ParamSpec): ParamSpec | undefined =>
  (asKind('array', spec) ?? asKind('record', spec))?.elementSpec

export const jsonOptionOf = (spec: ParamSpec): JsonParamOptions => spec.$resolved.$json ?? NO_OPTIONS

function holdsDates(spec: ParamSpec): boolean {
  const element = elementOf(spec)
  return element ? holdsDates(element) : asKind('date', spec) !== undefined
}

/** The core only stores the option, so that programs without JSON do not pay for this. */
export function checkJsonOption(property: ParamSpec): void {
  const where = `The option "json" of ${property.$label}`
  for (let spec: ParamSpec | undefined = property; spec; spec = elementOf(spec)) {
    checkOptions(where, jsonOptionOf(spec), { name: 'any', unit: 'any' })
    const { name, unit } = jsonOptionOf(spec)
    if (name !== undefined && (typeof name !== 'string' || ['', '$type', '__proto__'].includes(name)))
      refuseArgument(where, 'a name other than "", "$type" and "__proto__"', name)
    if (name !== undefined && spec !== property)
      fail('invalid-definition', `${where} names an element: give the name to the property itself`)
    if (unit === undefined) continue
    if (unit !== 'seconds' && unit !== 'milliseconds')
      refuseArgument(where, 'the unit "seconds" or "milliseconds"', unit)
    if (!holdsDates(spec)) fail('invalid-definition', `${where} has a unit, which is only for a param.date`)
  }
}

export function spellingsOf(spec: ParamSpec): Spellings {
  const { name } = jsonOptionOf(spec)
  return {
    dashedName: name ?? spec.name,
    camelName: name ?? spec.key,
    snakeName: name ?? spec.name.replaceAll('-', '_'),
    hasExactName: name !== undefined,
  }
}

/** The name that a save with these options writes. */
export const writtenName = (
  member: Spellings,
  { camelCase, snakeCase }: { camelCase?: boolean; snakeCase?: boolean },
): string => (camelCase ? member.camelName : snakeCase ? member.snakeName : member.dashedName)

export const allSpellings = ({ dashedName, camelName, snakeName }: Spellings): string[] => [
  dashedName,
  camelName,
  snakeName,
]

/** The members that have an exact name, by that name. Throws if a save could write two members under one name. */
export function byExactName<M extends Spellings & { readonly spec: ParamSpec }>(
  className: string,
  members: readonly M[],
): Map<string, M> {
  const saved = members.filter(({ spec }) => !spec.$isUnsaved)
  const found = new Map<string, M>()
  for (const member of saved.filter(({ hasExactName }) => hasExactName)) {
    const name = member.dashedName
    const rival = saved.find((other) => other !== member && allSpellings(other).includes(name))
    if (rival) {
      const both = `${className}.${member.spec.key} and ${className}.${rival.spec.key}`
      fail('invalid-definition', `${both} are both ${show(name)} in JSON: give one another json.name`)
    }
    found.set(name, member)
  }
  return found
}
