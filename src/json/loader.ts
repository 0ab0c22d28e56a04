import { GObjectError, type ErrorCode } from '../base/errors.js'
import { runAll } from '../base/failures.js'
import { unknownName } from '../base/names.js'
import { isPlainObject } from '../base/plain.js'
import { show } from '../base/show.js'
import { batch, GObject, GType, SKIP } from '../core.js'
import type {
  ClassOf,
  ParamSpec,
  ParamSpecEnum,
  ParamSpecFlags,
  ParamSpecObject,
  ParamSpecVariant,
} from '../core.js'
import { ListStore, type ParamSpecList } from '../list/index.js'
import { JsonError, messageOf, type JsonProblem } from './error.js'
import { codecOf, missingCodec, type Serializable } from './hooks.js'
import { readEnum, readFlags } from './members.js'
import { planOf, type Member, type Plan, type Shape } from './plan.js'
import { stringifyJson } from './stringify.js'
import { resolveTag, TAG, type TypeTags } from './tags.js'
import { MAX_DEPTH, setMember, type JsonValue } from './value.js'
import { variantFromData } from './variant.js'
import { Writer } from './writer.js'

/** How objects are read. */
export interface DeserializeOptions {
  /** Refuses unknown and read-only members instead of skipping them. */
  strict?: boolean
  /** Follows `$type` members. */
  typeTags?: TypeTags
  /** For an existing object: gives the writable properties that the JSON leaves out their defaults. */
  reset?: boolean
}

/** Stands in for a value that had a problem, so that the walk can go on and find the others. */
const FAILED = Symbol()

type Values = Record<string, unknown>
type Store = ListStore<GObject>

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
  #cause: unknown

  constructor(options: DeserializeOptions) {
    this.#options = options
  }

  create(objectClass: ClassOf<GObject>, json: unknown): GObject {
    const object = this.#object(objectClass.gtype, json)
    this.#throwProblems()
    return object as GObject
  }

  update(object: GObject, json: unknown): void {
    let apply: (() => void) | undefined
    if (object instanceof ListStore) {
      const items = this.#items((object as Store).itemClass, json)
      apply = () => replaceItems(object as Store, items as GObject[])
    } else {
      const type = this.#typeOf(object.gtype, json)
      if (type === object.gtype) apply = this.#prepareUpdate(object, json as Values)
      else if (type !== FAILED) this.#problem(`An existing ${object.gtype.name} cannot become a ${type.name}`)
    }
    this.#throwProblems()
    batch(apply!)
  }

  #throwProblems(): void {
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
    plan: Plan,
    json: Values,
    values: Values,
    isNew: boolean,
  ): Deferred[] | undefined {
    let deferred: Deferred[] | undefined
    // V8 reads `json[name]` without a lookup, and allocates nothing, only in exactly this form of loop.
    for (const name in json) {
      if (!Object.prototype.hasOwnProperty.call(json, name)) continue
      const given = json[name]
      if (name === TAG || given === undefined) continue
      const member = plan.find(name)
      this.#path.push(name)
      if (!member || !member.isLoadable) {
        if (this.#options.strict) this.#refuseMember(type, plan, name, member)
      } else if (Object.hasOwn(values, member.key) || isAmong(deferred, member)) {
        this.#problem(`${type.name}.${member.key} is given twice, in different spellings`)
      } else if (needsObject(plan, member, isNew)) {
        ;(deferred ??= []).push({ member, name })
      } else {
        values[member.key] = this.#admit(member, this.#value(member, given))
      }
      this.#path.pop()
    }
    return deferred
  }

  #refuseMember(type: GType, plan: Plan, name: string, member: Member | undefined): void {
    const names = plan.members.map((each) => each.name)
    if (member) this.#problem(`${type.name}.${member.key} is read-only`, 'read-only')
    else this.#problem(`${type.name} has no property ${unknownName(name, names)}`, 'unknown-property')
  }

  #object(declared: GType, json: unknown): unknown {
    const type = this.#typeOf(declared, json)
    if (type === FAILED) return FAILED
    if (type.isAbstract)
      return this.#problem(`${type.name} is abstract: the object needs a type tag`, 'abstract-type')
    const plan = planOf(type)
    const known = this.#problems.length
    const values: Values = {}
    const deferred = this.#readMembers(type, plan, json as Values, values, true)
    if (this.#problems.length > known) {
      // Hooks need the object, but lists can still tell of their problems.
      for (const { member, name } of plan.hasHooks ? [] : (deferred ?? [])) {
        this.#path.push(name)
        this.#value(member, (json as Values)[name])
        this.#path.pop()
      }
      return FAILED
    }
    const object = this.#construct(plan.class, values)
    if (object === FAILED || !deferred) return object
    const apply = this.#readDeferred(object, deferred, json as Values, {})
    return this.#problems.length > known || this.#attempt(apply) === FAILED ? FAILED : object
  }

  // Apart from `#attempt`, whose closure would be an allocation for each object.
  #construct(objectClass: typeof GObject, values: Values): GObject | typeof FAILED {
    try {
      return new objectClass(values)
    } catch (error) {
      return this.#caught(error)
    }
  }

  #prepareUpdate(object: GObject, json: Values): () => void {
    const plan = planOf(object.gtype)
    const values: Values = {}
    const deferred = this.#readMembers(object.gtype, plan, json, values, false) ?? []
    const resets: Member[] = []
    const given = new Set(Object.keys(json).map((name) => plan.find(name)))
    for (const member of this.#options.reset ? plan.members : []) {
      if (given.has(member) || member.isReadOnly || member.isConstructOnly || member.spec.options.writeOnly)
        continue
      if (member.form === 'list') resets.push(member)
      else values[member.key] = member.spec.defaultValue
    }
    for (const { key, spec, name, isConstructOnly } of plan.members) {
      if (!isConstructOnly || !Object.hasOwn(values, key)) continue
      const value = values[key]
      delete values[key]
      if (value === FAILED || hasValue(object, spec, value)) continue
      this.#path.push(name)
      this.#problem(`${object.gtype.name}.${key} can be set only in the constructor`, 'construct-only')
      this.#path.pop()
    }
    const refills = resets.map(({ key, spec }) => refill(object, key, spec.defaultValue))
    return this.#readDeferred(object, deferred, json, values, refills)
  }

  /** Returns the function that stores `values` and the deferred members. */
  #readDeferred(
    object: GObject,
    deferred: readonly Deferred[],
    json: Values,
    values: Values,
    refills: (() => void)[] = [],
  ): () => void {
    const { hasHooks } = planOf(object.gtype)
    for (const { member, name } of deferred) {
      this.#path.push(name)
      const read = hasHooks
        ? this.#hooked(object as Serializable, member, json[name])
        : this.#value(member, json[name])
      const value = read === SKIP ? FAILED : this.#admit(member, read)
      if (value !== FAILED && member.form === 'list') refills.push(refill(object, member.key, value))
      else if (value !== FAILED) values[member.key] = value
      this.#path.pop()
    }
    return () => {
      object.set(values)
      runAll(refills, (each) => each())
    }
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
  #value({ form, kind, element }: Shape, json: unknown): unknown {
    if (json === null && form !== 'list') return null
    switch (form) {
      case 'scalar':
        return json
      case 'number':
        return typeof json === 'bigint' ? Number(json) : json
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
        return readEnum((kind as ParamSpecEnum).enumeration, json)
      case 'flags':
        return readFlags((kind as ParamSpecFlags).enumeration, json)
      case 'gtype':
        return GType.fromName(json as string) ?? json
      case 'array':
        return Array.isArray(json)
          ? this.#each(json, (item) => this.#admit(element!, this.#value(element!, item)))
          : json
      case 'variant':
        return variantFromData((kind as ParamSpecVariant).variantType, json)
      case 'list':
        return this.#list((kind as ParamSpecList<GObject>).itemClass, json)
      case 'object':
        return this.#nested(kind as ParamSpecObject, json)
      case 'boxed': {
        const codec = codecOf(kind.valueType)
        if (!codec) return this.#problem(missingCodec(kind.valueType), 'unserializable')
        const data = this.#data(json)
        return data === FAILED
          ? FAILED
          : this.#attempt(() => codec.deserialize(data as NonNullable<JsonValue>))
      }
      default:
        return this.#data(json)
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

/** Hooks are methods, and a list that is not replaced is refilled. */
function needsObject(plan: Plan, member: Member, isNew: boolean): boolean {
  if (member.form === 'list' && (member.isReadOnly || !isNew)) return true
  return plan.hasHooks && !member.isConstructOnly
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
