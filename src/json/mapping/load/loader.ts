import { GObjectError, type ErrorCode } from '../../../base/errors.js'
import { finishConstruction } from '../../../object/instance/late-values.js'
import { runAll } from '../../../base/failures.js'
import { nearestName, unknownName } from '../../../base/names.js'
import { isPlainObject } from '../../../base/plain.js'
import { show } from '../../../base/show.js'
import { batch, GObject, GType, SKIP } from '../../../core.js'
import type {
  ClassOf,
  ParamSpec,
  ParamSpecEnum,
  ParamSpecFlags,
  ParamSpecObject,
  ParamSpecVariant,
} from '../../../core.js'
import { ListStore, type ParamSpecList } from '../../../list/index.js'
import { isFillable, ownedChild, sampleChild } from '../children.js'
import { JsonError, messageOf, type JsonProblem } from '../../error.js'
import { codecOf, missingCodec, type Serializable } from '../hooks.js'
import { ambiguity, unquoteBoolean, unquoteNumber } from '../lenient.js'
import { readEnum, readFlags } from '../enums.js'
import { mappingOf, type Member, type ClassMapping, type Shape } from '../class-mapping.js'
import { isResettable } from './reset.js'
import { stringifyJson } from '../../text/stringify.js'
import { resolveTag, TAG, type TypeTags } from '../tags.js'
import { formatPath, MAX_DEPTH, setMember, type JsonValue } from '../../value.js'
import { unquoteVariant, variantFromData } from '../variant.js'
import { Writer } from '../writer.js'

/** How objects are read. */
export interface DeserializeOptions {
  /** Refuses unknown and read-only members instead of skipping them. */
  strict?: boolean
  /** Follows `$type` members. */
  typeTags?: TypeTags
  /** For an existing object: gives the writable properties that the JSON leaves out their defaults. */
  reset?: boolean
  /**
   * Reads what people type: comments, trailing commas, names and enum members in any case and with any
   * separators, and numbers and booleans in quotes. An exact name wins, and anything ambiguous is refused.
   */
  lenient?: boolean
  /** Hears each member that is skipped, with a path such as `$.editor.fontsise` and the name that may be meant. */
  onUnknown?(this: void, path: string, suggestion: string | undefined): void
}

/** Stands in for a value that had a problem, so that the walk can go on and find the others. */
const FAILED = Symbol()

type Values = Record<string, unknown>
type Store = ListStore<GObject>
/** A change that has been validated and waits for the end of the walk. */
type Change = () => void

/** Where an object that is loaded in place stands. */
interface Place {
  /** Its parent was made by this load. */
  readonly isNew: boolean
  /** It is reached through a read-only property, so its parent alone decides how it is constructed. */
  readonly isReadOnly: boolean
}

const EXISTING: Place = { isNew: false, isReadOnly: false }
const NEW: Place = { isNew: true, isReadOnly: false }

/** A member that is read once the object exists. */
interface Deferred {
  readonly member: Member
  readonly name: string
}

/** One walk from a JSON value to objects. It changes an existing object only after finding no problem. */
export class Loader {
  readonly #options: DeserializeOptions
  readonly #path: (string | number)[] = []
  readonly #problems: JsonProblem[] = []
  readonly #skipped: [path: string, suggestion: string | undefined][] = []
  #cause: unknown

  constructor(options: DeserializeOptions) {
    this.#options = options
  }

  create(objectClass: ClassOf<GObject>, json: unknown): GObject {
    const object = this.#object(objectClass.gtype, json)
    this.#report()
    return object as GObject
  }

  update(object: GObject, json: unknown): void {
    const change = this.#inPlace(object, json, EXISTING)
    this.#report()
    batch(change!)
  }

  /** Tells of the members that were skipped, and throws the problems. */
  #report(): void {
    const { onUnknown } = this.#options
    for (const [path, suggestion] of this.#skipped) onUnknown?.(path, suggestion)
    const [first] = this.#problems
    if (!first) return
    throw new JsonError(first.code, first.message, {
      path: first.path,
      problems: this.#problems,
      cause: this.#cause,
    })
  }

  #problem(message: string, code: ErrorCode = 'invalid-value'): typeof FAILED {
    this.#problems.push({ code, path: [...this.#path], message })
    return FAILED
  }

  /** Runs users' code, and turns what it throws into a problem. */
  #attempt<T>(action: () => T): T | typeof FAILED {
    try {
      return action()
    } catch (error) {
      return this.#caught(error)
    }
  }

  #caught(error: unknown): typeof FAILED {
    if (error instanceof JsonError && error.code === 'json-limit') throw error
    if (this.#problems.length === 0) this.#cause = error
    return this.#problem(messageOf(error), error instanceof GObjectError ? error.code : 'invalid-value')
  }

  /** A value that contains itself ends here too. */
  #checkDepth(): void {
    if (this.#path.length < MAX_DEPTH) return
    throw new JsonError('json-limit', `Values nest deeper than ${MAX_DEPTH}`, { path: this.#path })
  }

  #typeOf(declared: GType, json: unknown): GType | typeof FAILED {
    if (!isPlainObject(json)) return this.#problem(`${declared.name} expects an object, got ${show(json)}`)
    this.#checkDepth()
    if (!Object.hasOwn(json, TAG)) return declared
    const type = resolveTag(json[TAG], declared, this.#options.typeTags)
    return typeof type === 'string' ? this.#problem(type, 'unknown-type') : type
  }

  /** Reads members into `values`, and returns those that must wait for the object. */
  #readMembers(
    type: GType,
    mapping: ClassMapping,
    json: Values,
    values: Values,
    isNew: boolean,
  ): Deferred[] | undefined {
    let deferred: Deferred[] | undefined
    let exact: Set<Member | undefined> | undefined
    // V8 reads `json[name]` without a lookup, and allocates nothing, only in exactly this form of loop.
    for (const name in json) {
      if (!Object.prototype.hasOwnProperty.call(json, name)) continue
      const given = json[name]
      if (name === TAG || given === undefined) continue
      this.#path.push(name)
      const member =
        mapping.find(name) ??
        this.#guess(type, name, this.#options.lenient ? (exact ??= exactMembers(mapping, json)) : undefined)
      if (!member) {
        // `#guess` has dealt with it.
      } else if (!member.isLoadable) {
        this.#skipReadOnly(type, member)
      } else if (Object.hasOwn(values, member.key) || isAmong(deferred, member)) {
        this.#problem(`${type.name}.${member.key} is given twice, in different spellings`)
      } else if (needsObject(mapping, member, isNew)) {
        ;(deferred ??= []).push({ member, name })
      } else {
        values[member.key] = this.#admit(member, this.#value(member, given))
      }
      this.#path.pop()
    }
    return deferred
  }

  /** The member that a name of no exact spelling means. Without one, the name is skipped or refused. */
  #guess(type: GType, name: string, exact: ReadonlySet<Member | undefined> | undefined): Member | undefined {
    const { lenient, strict, onUnknown } = this.#options
    const mapping = mappingOf(type)
    const matches = lenient ? mapping.findLoosely(name) : []
    const [match] = matches
    if (matches.length > 1) {
      this.#problem(
        ambiguity(
          show(name),
          matches.map((each) => each.name),
        ),
        'unknown-property',
      )
    } else if (match && !exact?.has(match)) return match
    else if (strict || onUnknown) {
      const names = mapping.members.map((each) => each.name)
      if (strict)
        this.#problem(`${type.name} has no property ${unknownName(name, names)}`, 'unknown-property')
      else this.#skip(nearestName(name, names))
    }
    return undefined
  }

  #skip(suggestion?: string): void {
    if (this.#options.onUnknown) this.#skipped.push([formatPath(this.#path), suggestion])
  }

  #skipReadOnly(type: GType, member: Member): void {
    if (this.#options.strict) this.#problem(`${type.name}.${member.key} is read-only`, 'read-only')
    else this.#skip()
  }

  #object(declared: GType, json: unknown): unknown {
    const type = this.#typeOf(declared, json)
    if (type === FAILED) return FAILED
    if (type.isAbstract)
      return this.#problem(`${type.name} is abstract: the object needs a type tag`, 'abstract-type')
    const mapping = mappingOf(type)
    const known = this.#problems.length
    const values: Values = {}
    const deferred = this.#readMembers(type, mapping, json as Values, values, true)
    if (this.#problems.length > known) {
      // Hooks need the object, but lists and children can still tell of their problems.
      for (const { member, name } of mapping.hasHooks ? [] : (deferred ?? [])) {
        this.#path.push(name)
        const given = (json as Values)[name]
        if (!member.isOwned) this.#value(member, given)
        else if (given !== null && isFillable(sampleChild(member)))
          this.#inPlace(sampleChild(member)!, given, { isNew: true, isReadOnly: true })
        this.#path.pop()
      }
      return FAILED
    }
    const object = this.#construct(mapping.class, values)
    if (object === FAILED || !deferred) return object
    const apply = this.#readDeferred(object, deferred, json as Values, {}, NEW)
    return this.#problems.length > known || this.#attempt(apply) === FAILED ? FAILED : object
  }

  // Apart from `#attempt`, whose closure would be an allocation for each object.
  #construct(objectClass: typeof GObject, values: Values): GObject | typeof FAILED {
    try {
      return finishConstruction(new objectClass(values))
    } catch (error) {
      return this.#caught(error)
    }
  }

  /** Reads `json` for an object that exists, and changes nothing yet. */
  #inPlace(object: GObject, json: unknown, place: Place): Change | undefined {
    if (object instanceof ListStore) {
      const items = this.#items((object as Store).itemClass, json)
      return () => replaceItems(object as Store, items as GObject[])
    }
    const type = this.#typeOf(object.gtype, json)
    if (type === object.gtype) return this.#prepareUpdate(object, json as Values, place)
    if (type !== FAILED) this.#problem(`An existing ${object.gtype.name} cannot become a ${type.name}`)
    return undefined
  }

  #prepareUpdate(object: GObject, json: Values, place: Place): Change {
    const mapping = mappingOf(object.gtype)
    const values: Values = {}
    const deferred = this.#readMembers(object.gtype, mapping, json, values, false) ?? []
    const given = new Map<Member | undefined, string>()
    for (const name of Object.keys(json)) {
      const member = mapping.find(name) ?? (this.#options.lenient ? mapping.findLoosely(name)[0] : undefined)
      if (!given.has(member) || mapping.find(name)) given.set(member, name)
    }
    const refills: Change[] = []
    for (const member of mapping.members) {
      const { key, spec } = member
      if (member.isConstructOnly && Object.hasOwn(values, key)) {
        this.#path.push(given.get(member)!)
        this.#expectCurrent(object, member, values[key], place)
        this.#path.pop()
        delete values[key]
      }
      // A save leaves out the spec's default, which need not be what a new parent gave its child.
      const isReset = place.isNew ? member.hasFixedDefault : this.#options.reset
      if (!isReset || given.has(member) || !isResettable(object, member)) continue
      if (member.form === 'list') refills.push(refill(object, key, spec.defaultValue))
      else values[key] = spec.defaultValue
    }
    return this.#readDeferred(object, deferred, json, values, place, refills)
  }

  /** A construct-only property cannot take another value. */
  #expectCurrent(object: GObject, { key, spec }: Member, value: unknown, place: Place): void {
    if (value === FAILED || hasValue(object, spec, value)) return
    if (place.isReadOnly && !this.#options.strict) this.#skip()
    else this.#problem(`${object.gtype.name}.${key} can be set only in the constructor`, 'construct-only')
  }

  /** Returns the function that stores `values` and the deferred members. */
  #readDeferred(
    object: GObject,
    deferred: readonly Deferred[],
    json: Values,
    values: Values,
    place: Place,
    refills: Change[] = [],
  ): Change {
    const { hasHooks } = mappingOf(object.gtype)
    for (const { member, name } of deferred) {
      this.#path.push(name)
      if (member.isOwned) {
        const change =
          hasHooks && !member.isConstructOnly
            ? this.#hookedChild(object as Serializable, member, json[name], place)
            : this.#child(object, member, json[name], place)
        if (change) refills.push(change)
      } else {
        const read = hasHooks
          ? this.#hooked(object as Serializable, member, json[name])
          : this.#value(member, json[name])
        const value = read === SKIP ? FAILED : this.#admit(member, read)
        if (value !== FAILED && member.form === 'list') refills.push(refill(object, member.key, value))
        else if (value !== FAILED) values[member.key] = value
      }
      this.#path.pop()
    }
    return () => {
      object.set(values)
      runAll(refills, (each) => each())
    }
  }

  /** Where there is no child to fill, or null to fill it with, the property is like any other of its flags. */
  #child(parent: GObject, member: Member, json: unknown, place: Place): Change | undefined {
    const child = this.#attempt(() => ownedChild(parent, member))
    if (child === FAILED) return undefined
    if (child && !(json === null && member.kind.isValid(null)))
      return this.#inPlace(child, json, member.isReadOnly ? { ...place, isReadOnly: true } : place)
    if (member.isReadOnly) this.#skipReadOnly(parent.gtype, member)
    else this.#expectCurrent(parent, member, this.#admit(member, this.#value(member, json)), place)
    return undefined
  }

  /** `standard` gives the child, still unchanged. Another object from the hook is copied into the child. */
  #hookedChild(parent: Serializable, member: Member, json: unknown, place: Place): Change | undefined {
    let change: Change | undefined
    const standard = (other: unknown = json): unknown => {
      // A form of the saving hook's own, such as an id, says nothing that could fill the child.
      if (typeof other === 'object') change = this.#child(parent, member, other, place)
      else this.#skipReadOnly(parent.gtype, member)
      return change ? parent.getProperty(member.key) : SKIP
    }
    const read = this.#attempt(() => parent.deserializeProperty(member.spec, json as JsonValue, standard))
    if (read === SKIP || this.#admit(member, read) === FAILED) return undefined
    if (read === parent.getProperty(member.key)) return change
    const writer = new Writer({ allValues: true, typeTags: this.#options.typeTags ?? false })
    const state = this.#attempt(() => writer.writeValue(member, read))
    return state === FAILED ? undefined : this.#child(parent, member, state, place)
  }

  #hooked(object: Serializable, member: Member, json: unknown): unknown {
    const standard = (other: unknown = json): unknown => {
      const value = this.#value(member, other)
      return value === FAILED ? SKIP : value
    }
    return this.#attempt(() => object.deserializeProperty(member.spec, json as JsonValue, standard))
  }

  #admit({ kind }: Shape, value: unknown): unknown {
    try {
      return value === FAILED || kind.isValid(value) ? value : kind.admit(value)
    } catch (error) {
      return this.#caught(error)
    }
  }

  /** A load must not accept what a save cannot write. An invalid value is left for validation to refuse. */
  #savable(shape: Shape, value: unknown, json: unknown): unknown {
    try {
      if (value !== FAILED && shape.kind.isValid(value)) new Writer({}).writeValue(shape, value)
      return value
    } catch (error) {
      if (this.#problems.length === 0) this.#cause = error
      const cause = error instanceof JsonError ? error.problems[0]!.message : messageOf(error)
      return this.#problem(`${show(json)} gives a value that could not be saved: ${cause}`)
    }
  }

  #each(json: readonly unknown[], read: (item: unknown) => unknown): unknown[] | typeof FAILED {
    this.#checkDepth()
    const known = this.#problems.length
    const items: unknown[] = []
    for (let index = 0; index < json.length; index++) {
      this.#path.push(index)
      items.push(read(json[index]))
      this.#path.pop()
    }
    return this.#problems.length > known ? FAILED : items
  }

  #items({ gtype }: ClassOf<GObject>, json: unknown): unknown[] | typeof FAILED {
    if (!Array.isArray(json))
      return this.#problem(`A list of ${gtype.name} expects an array, got ${show(json)}`)
    return this.#each(json, (item) => this.#object(gtype, item))
  }

  /** A copy of plain data, so that the object shares nothing with the caller's value. */
  #data(json: unknown): unknown {
    if (Array.isArray(json)) return this.#each(json, (item) => this.#data(item))
    if (json === null || ['string', 'boolean', 'bigint'].includes(typeof json) || Number.isFinite(json))
      return json
    if (!isPlainObject(json)) return this.#problem(`${show(json)} is no JSON value`)
    this.#checkDepth()
    const known = this.#problems.length
    const copy: Values = {}
    for (const name of Object.keys(json)) {
      this.#path.push(name)
      setMember(copy, name, this.#data(json[name]))
      this.#path.pop()
    }
    return this.#problems.length > known ? FAILED : copy
  }

  /** The value that `json` spells. Where it spells none, `json` itself, for validation to refuse in its words. */
  #value(shape: Shape, given: unknown): unknown {
    const { form, kind, element } = shape
    if (given === null && form !== 'list') return null
    const { lenient } = this.#options
    const json = lenient ? unquote(shape, given) : given
    switch (form) {
      case 'string':
      case 'boolean':
        return json
      case 'number': {
        const value = typeof json === 'bigint' ? Number(json) : json
        return Number.isFinite(value) ? value : this.#savable(shape, value, json)
      }
      case 'bigint':
        if (Number.isSafeInteger(json)) return BigInt(json as number)
        return Number.isInteger(json)
          ? this.#problem(`${show(json)} may have been rounded: give all its digits`)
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
          ? this.#each(json, (item) => this.#admit(element!, this.#value(element!, item)))
          : json
      case 'variant':
        return this.#savable(shape, variantFromData((kind as ParamSpecVariant).variantType, json), json)
      case 'list':
        return this.#list((kind as ParamSpecList<GObject>).itemClass, json)
      case 'object':
        return this.#nested(kind as ParamSpecObject, json)
      case 'boxed': {
        const codec = codecOf(kind.valueType)
        if (!codec) return this.#problem(missingCodec(kind.valueType), 'unserializable')
        const data = this.#data(json)
        if (data === FAILED) return FAILED
        return this.#savable(
          shape,
          this.#attempt(() => codec.deserialize(data as NonNullable<JsonValue>)),
          json,
        )
      }
      default:
        return this.#data(json)
    }
  }

  #named({ form, kind }: Shape, json: unknown): unknown {
    try {
      return form === 'enum'
        ? readEnum((kind as ParamSpecEnum).enumeration, json, this.#options.lenient)
        : readFlags((kind as ParamSpecFlags).enumeration, json, this.#options.lenient)
    } catch (error) {
      return this.#caught(error)
    }
  }

  #list(itemClass: ClassOf<GObject>, json: unknown): unknown {
    const items = this.#items(itemClass, json)
    return items === FAILED ? FAILED : new ListStore(itemClass, items as GObject[])
  }

  #nested(kind: ParamSpecObject, json: unknown): unknown {
    if (!Array.isArray(json) || !ListStore.gtype.isA(kind.valueType) || kind.valueType === GObject.gtype) {
      return this.#object(kind.valueType, json)
    }
    const sample = kind.nullable && !kind.options.createDefault ? null : kind.defaultValue
    if (sample instanceof ListStore) return this.#list((sample as Store).itemClass, json)
    return this.#problem(
      'The class of the items is unknown: declare the property with ListStore.param()',
      'unserializable',
    )
  }
}

function unquote({ form, kind }: Shape, json: unknown): unknown {
  if (form === 'number' || form === 'bigint') return unquoteNumber(json)
  if (form === 'variant') return unquoteVariant((kind as ParamSpecVariant).variantType, json)
  return form === 'boolean' ? unquoteBoolean(json) : json
}

function exactMembers(mapping: ClassMapping, json: Values): Set<Member | undefined> {
  return new Set(Object.keys(json).map((name) => mapping.find(name)))
}

/** Hooks are methods, and a list or child that is not replaced is refilled. */
function needsObject(mapping: ClassMapping, member: Member, isNew: boolean): boolean {
  if ((member.form === 'list' || member.isOwned) && (member.isReadOnly || !isNew)) return true
  return mapping.hasHooks && !member.isConstructOnly
}

/** A nested object is a new one each time it is read, so it is compared by its content. */
function hasValue(object: GObject, spec: ParamSpec, value: unknown): boolean {
  if (spec.options.writeOnly) return false
  const current = object.getProperty(spec.key)
  if (spec.equals(current, value)) return true
  const text = (content: unknown): string => stringifyJson(new Writer({}).write(content))
  const objectsOnly = (content: unknown): boolean => [content].flat().every((item) => item instanceof GObject)
  return objectsOnly(current) && objectsOnly(value) && text(current) === text(value)
}

function replaceItems(store: Store, items: GObject[]): void {
  store.splice(0, store.nItems, items)
}

/** A list keeps its identity, so that the views on it follow. */
function refill(object: GObject, key: string, source: unknown): () => void {
  return () => replaceItems(object.getProperty(key) as Store, (source as Store).toArray())
}

function isAmong(deferred: readonly Deferred[] | undefined, member: Member): boolean {
  if (deferred) for (const each of deferred) if (each.member === member) return true
  return false
}
