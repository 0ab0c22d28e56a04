import { isContainer, isPlainObject } from '../../../base/plain.js'
import { show } from '../../../base/show.js'
import {
  GObject,
  GType,
  type ClassOf,
  type ParamSpecEnum,
  type ParamSpecFlags,
  type ParamSpecObject,
  type ParamSpecVariant,
} from '../../../core.js'
import { ListModel, ListStore, type ParamSpecList } from '../../../list/index.js'
import { asKind } from '../../../paramspec/kinds.js'
import type { JsonValue } from '../../value.js'
import { leafOf, type Shape } from '../class-mapping.js'
import { readDate } from '../dates.js'
import { readEnum, readFlags } from '../enums.js'
import { codecOf, missingCodec } from '../hooks.js'
import { unquoteBoolean, unquoteNumber } from '../lenient.js'
import { hasMember, ID, ITEMS, needsOption, REF } from '../references.js'
import { unquoteVariant, variantFromData } from '../variant.js'
import { VERSION } from '../versions.js'
import { FAILED, ON_LEFT_OUT, type Values, type Walk } from './walk.js'

const LEFT_OUT = Symbol()

/** Gives the object that `json` spells, or `FAILED`. */
type ReadObject = (declared: GType, json: unknown) => unknown

/** What a load with `references` or `merge` knows of the document. */
export interface Links {
  isReference(json: unknown): boolean
  /** Gives the target of a `param.ref`, or `FAILED`. */
  target(declared: GType, json: unknown): unknown
  /** Whether `json` is a reference, or an object or list that has been outlined. */
  knows(json: unknown): boolean
  /** Whether a list that was read is the very list to hold, and not just the rows for another. */
  isWhole(store: unknown): boolean
  /** The child that `json` spells is skipped, so nothing inside it may be loaded into an existing object. */
  leaveOut(json: unknown): void
}

/** Reads the value of each form. */
export class ValueReader {
  readonly #walk: Walk
  readonly #readObject: ReadObject
  readonly #links: Links | undefined

  constructor(walk: Walk, readObject: ReadObject, links?: Links) {
    this.#links = links
    this.#walk = walk
    this.#readObject = readObject
  }

  /** The value that `json` spells. Where it spells none, `json` itself, for validation to refuse in its words. */
  read(shape: Shape, given: unknown): unknown {
    const { form, kind, element } = shape
    if (given === null && form !== 'list') return null
    const { lenient } = this.#walk.options
    const json = lenient ? unquote(shape, given) : given
    switch (form) {
      case 'string':
      case 'boolean':
        return json
      case 'number':
        return typeof json === 'bigint' ? this.#unlessOverflown(Number(json), json) : json
      case 'bigint':
        if (Number.isSafeInteger(json)) return BigInt(json as number)
        return Number.isInteger(json)
          ? this.#walk.problem(`${show(json)} may have been rounded: give all its digits`)
          : json
      case 'unichar':
        return Number.isInteger(json) && Number(json) >= 0 && Number(json) <= 0x10ffff
          ? String.fromCodePoint(json as number)
          : json
      case 'enum':
      case 'flags':
        return this.#named(shape, json)
      case 'gtype':
        return GType.fromName(json as string) ?? json
      case 'array':
        return Array.isArray(json)
          ? this.#walk.each(json, (item) => this.#walk.admit(element!, this.read(element!, item)))
          : json
      case 'record':
        return isPlainObject(json) ? this.#record(element!, json) : json
      case 'date':
        return json instanceof Date ? json : this.#walk.attempt(() => readDate(json, shape.unit, lenient))
      case 'variant':
        return this.#unlessOverflown(variantFromData((kind as ParamSpecVariant).variantType, json), json)
      case 'list':
        return json instanceof ListStore ? json : this.#list((kind as ParamSpecList<GObject>).itemClass, json)
      case 'object':
        if (json instanceof GObject) return json
        if (!shape.isReference) return this.#nested(kind as ParamSpecObject, json)
        return this.#links
          ? this.#links.target(kind.valueType, json)
          : this.#walk.problem('A reference in a class that no property declares needs the option "merge"')
      case 'boxed': {
        if (isInstance(json) && kind.$holds(json)) return json
        const codec = codecOf(kind.valueType)
        if (!codec) return this.#walk.obstacle(missingCodec(kind.valueType), 'unserializable')
        const data = this.#data(json)
        if (data === FAILED) return FAILED
        const value = this.#walk.attempt(() => codec.deserialize(data as NonNullable<JsonValue>))
        // `new Date(text)` does not throw for text that is no date.
        const isInvalidDate = value instanceof Date && Number.isNaN(value.getTime())
        return isInvalidDate && kind.isValid(value) ? this.#unsavable(json, value) : value
      }
      case 'data':
        return this.#data(json, asKind('schema', kind) !== undefined)
    }
  }

  readItems({ gtype }: ClassOf<GObject>, json: unknown): unknown[] | typeof FAILED {
    if (json instanceof ListModel) return this.#rows(gtype, json.toArray())
    if (!this.#walk.isWrappedList(json)) return this.#rows(gtype, json)
    this.#passOverOthers(json)
    this.#walk.path.push(ITEMS)
    const items = this.#rows(gtype, json[ITEMS])
    this.#walk.path.pop()
    return items
  }

  newList(itemClass: ClassOf<GObject>, json: unknown): unknown {
    const items = this.readItems(itemClass, json)
    return items === FAILED ? FAILED : new ListStore(itemClass, items as GObject[])
  }

  /** An entry is a member too, so `onInvalid` leaves out just that, unless it may hold objects. */
  #record(element: Shape, json: Values): unknown {
    const walk = this.#walk
    const { form, isReference } = leafOf(element)
    const mayLeaveOut = walk.options.onInvalid && (isReference || (form !== 'object' && form !== 'list'))
    const record = walk.eachMember(json, (item) => {
      const known = walk.problemCount
      const value = walk.admit(element, this.read(element, item))
      return mayLeaveOut && walk.problemCount > known && walk.excuse(known) ? LEFT_OUT : value
    })
    if (!mayLeaveOut || record === FAILED) return record
    const entries = Object.entries(record)
    for (const [name, value] of entries) if (value === LEFT_OUT) walk.options[ON_LEFT_OUT]?.(json, name)
    return Object.fromEntries(entries.filter(([, value]) => value !== LEFT_OUT))
  }

  #rows(gtype: GType, json: unknown): unknown[] | typeof FAILED {
    if (!Array.isArray(json))
      return this.#walk.problem(
        `A list of ${gtype.name} expects an array, got ${show(json)}${this.#hint(json)}`,
      )
    // Replacing each JSON row with its object in place avoids holding a large document twice.
    return this.#walk.each(
      json,
      (item) => this.#readObject(gtype, item),
      this.#walk.ownsJson ? json : undefined,
    )
  }

  /** Names the option without which `json` is no list. */
  #hint(json: unknown): string {
    const { references, version } = this.#walk.options
    if (version === undefined && hasMember(json, VERSION)) return `: ${needsOption(VERSION, 'version')}`
    const name = references ? undefined : [REF, ITEMS].find((each) => hasMember(json, each))
    return name ? `: ${needsOption(name, 'references')}` : ''
  }

  /** What stands beside the rows of a list is unknown, as it would be in an object. */
  #passOverOthers(list: Values): void {
    const { references, strict } = this.#walk.options
    for (const name of Object.keys(list)) {
      if (name === ITEMS || (name === ID && references) || list[name] === undefined) continue
      this.#walk.path.push(name)
      if (strict) this.#walk.problem(`A list has no member ${show(name)}`, 'unknown-property')
      else this.#walk.skip()
      this.#walk.path.pop()
    }
  }

  /**
   * A copy of plain data, so that the object shares nothing with the caller's value.
   * @param hasSchema Whether a validator judges the members that are undefined.
   */
  #data(json: unknown, hasSchema = false): unknown {
    if (Array.isArray(json)) return this.#walk.each(json, (item) => this.#data(item, hasSchema))
    if (json === null || ['string', 'boolean', 'bigint'].includes(typeof json) || Number.isFinite(json))
      return json
    if (!isPlainObject(json)) return this.#walk.problem(`${show(json)} is no JSON value`)
    return this.#walk.eachMember(json, (item) =>
      hasSchema && item === undefined ? item : this.#data(item, hasSchema),
    )
  }

  /** An integer may be too large for a double. Infinity is taken only where the caller gave it. */
  #unlessOverflown(value: unknown, json: unknown): unknown {
    return holdsInfinity(value) && !holdsInfinity(json) ? this.#unsavable(json, Infinity) : value
  }

  #unsavable(json: unknown, value: unknown): typeof FAILED {
    return this.#walk.problem(`${show(json)} gives a value that could not be saved: ${show(value)}`)
  }

  #named({ form, kind }: Shape, json: unknown): unknown {
    try {
      return form === 'enum'
        ? readEnum((kind as ParamSpecEnum).enumeration, json, this.#walk.options.lenient)
        : readFlags((kind as ParamSpecFlags).enumeration, json, this.#walk.options.lenient)
    } catch (error) {
      return this.#walk.caught(error)
    }
  }

  #list(itemClass: ClassOf<GObject>, json: unknown): unknown {
    return this.#links?.knows(json) ? this.#readObject(ListStore.gtype, json) : this.newList(itemClass, json)
  }

  #nested(kind: ParamSpecObject, json: unknown): unknown {
    if (!this.#walk.isList(json) || !takesStore(kind)) return this.#readObject(kind.valueType, json)
    const itemClass = itemClassOf(kind)
    if (itemClass) return this.#list(itemClass, json)
    return this.#walk.obstacle(
      'The class of the items is unknown: declare the property with ListStore.param()',
      'unserializable',
    )
  }
}

const isInstance = (json: unknown): boolean =>
  isContainer(json) && !Array.isArray(json) && !isPlainObject(json)

function holdsInfinity(data: unknown): boolean {
  const parts = new Set([data])
  for (const part of parts) if (isContainer(part)) for (const item of Object.values(part)) parts.add(item)
  return parts.has(Infinity) || parts.has(-Infinity)
}

/** Whether a caller has put an object of the right class in place of its JSON. */
export const isLive = (json: unknown, declared: GType): json is GObject =>
  json instanceof GObject && json.gtype.isA(declared)

const takesStore = ({ valueType }: ParamSpecObject): boolean =>
  ListStore.gtype.isA(valueType) && valueType !== GObject.gtype

/** For a list in a plain object property, whose default alone can tell the class of the items. */
export function itemClassOf(kind: ParamSpecObject): ClassOf<GObject> | undefined {
  if (!takesStore(kind) || kind.$isRequired || (kind.nullable && !kind.options.createDefault))
    return undefined
  const sample = kind.defaultValue
  return sample instanceof ListStore ? (sample as ListStore<GObject>).itemClass : undefined
}

function unquote({ form, kind }: Shape, json: unknown): unknown {
  if (form === 'number' || form === 'bigint') return unquoteNumber(json)
  if (form === 'variant') return unquoteVariant((kind as ParamSpecVariant).variantType, json)
  return form === 'boolean' ? unquoteBoolean(json) : json
}
