// The ways in which a file may spell one name or one value.
import { isContainer } from '../../base/plain.js'
import type { ParamSpecEnum, ParamSpecFlags } from '../../core.js'
import type { ClassMapping, Member, Shape } from '../mapping/class-mapping.js'
import { flagNicks, readEnum, readFlags } from '../mapping/enums.js'
import { unquoteBoolean, unquoteNumber } from '../mapping/lenient.js'
import { readDate } from '../mapping/dates.js'
import type { JsonValue } from '../value.js'

/** The member that a load has read from each name, if any. */
export function membersOf(mapping: ClassMapping, names: readonly string[], isLenient: boolean) {
  const exact = names.map((name) => mapping.find(name))
  if (!isLenient) return exact
  return exact.map((member, position): Member | undefined => {
    const [loose] = member ? [] : mapping.findLoosely(names[position]!)
    return member ?? (exact.includes(loose) ? undefined : loose)
  })
}

export type NameStyle = (member: Member) => string

const NAME_STYLES: readonly NameStyle[] = [
  ({ camelName }) => camelName,
  ({ dashedName }) => dashedName,
  ({ snakeName }) => snakeName,
]

/** Undefined if the name does not tell, as one of a single word does not. */
export function styleOf(member: Member, name: string): NameStyle | undefined {
  return member.camelName === member.dashedName
    ? undefined
    : NAME_STYLES.find((style) => style(member) === name)
}

function meaningOf(shape: Shape | undefined, json: JsonValue, isLenient = false): unknown {
  try {
    switch (json === null ? undefined : shape?.form) {
      case 'enum':
        return readEnum((shape!.kind as ParamSpecEnum).enumeration, json, isLenient)
      case 'flags':
        return readFlags((shape!.kind as ParamSpecFlags).enumeration, json, isLenient)
      case 'date':
        return readDate(json, shape!.unit, isLenient).toISOString()
      case 'unichar':
        return typeof json === 'number' ? String.fromCodePoint(json) : json
      case 'number':
      case 'bigint':
        return isLenient ? unquoteNumber(json) : json
      case 'boolean':
        return isLenient ? unquoteBoolean(json) : json
      default:
        return json
    }
  } catch {
    // The load left it out as invalid.
    return json
  }
}

/** The same text for all spellings of a value. */
export function fingerprint(shape: Shape | undefined, json: JsonValue, isLenient = false): string {
  if (Array.isArray(json))
    return `[${json.map((item) => fingerprint(shape?.element, item, isLenient)).join()}]`
  if (isContainer(json)) {
    const names = Object.keys(json).sort()
    return `{${names.map((name) => JSON.stringify(name) + fingerprint(shape?.element, json[name]!, isLenient)).join()}}`
  }
  const meaning = meaningOf(shape, json, isLenient)
  return typeof meaning === 'string'
    ? JSON.stringify(meaning)
    : Object.is(meaning, -0)
      ? '-0'
      : String(meaning)
}

/** A written value, spelled in the manner of another. */
export function spellLike(shape: Shape | undefined, json: JsonValue, model: JsonValue): JsonValue {
  if (!shape || json === null || model === null) return json
  const isWord = typeof model === 'string'
  if (shape.form === 'date')
    return typeof json === 'string' && isWord && !/[.,]/.test(model) ? json.replace('.000Z', 'Z') : json
  const meaning = meaningOf(shape, json)
  if (shape.form === 'unichar' && isWord) return meaning as string
  if (typeof meaning !== 'number') return json
  if (shape.form === 'flags')
    return isWord ? flagNicks((shape.kind as ParamSpecFlags).enumeration, meaning) : meaning
  if (shape.form !== 'enum') return json
  const { enumeration } = shape.kind as ParamSpecEnum
  if (!isWord) return meaning
  const { name, nick } = enumeration.fromValue(meaning)!
  const isName = !enumeration.fromNick(model) && enumeration.fromName(model)
  return isName && readEnum(enumeration, name) === meaning ? name : nick
}
