// Finds the objects and lists of a document, and their ids, before any is made.
import { isPlainObject, sameData } from '../../../../base/plain.js'
import { show } from '../../../../base/show.js'
import { GObject, type ClassOf, type GType, type ParamSpecObject } from '../../../../core.js'
import { asId, idOf, type Id } from '../../../../document/identity.js'
import { ListStore, type ParamSpecList } from '../../../../list/index.js'
import type { JsonProblem } from '../../../error.js'
import { formatPath, type JsonPath } from '../../../value.js'
import { isFillable, sampleChild } from '../../children.js'
import { isLoaded, mappingOf, type ClassMapping, type Member, type Shape } from '../../class-mapping.js'
import { areSiblings, identifierIn, IdMap } from '../../ids.js'
import { hasMember, ID, ITEMS, REF, takenByReferences } from '../../references.js'
import { TAG, taggedType, tagIn } from '../../tags.js'
import { isHooked, type Deferred } from '../members.js'
import { nameIn, readId } from '../read-id.js'
import { itemClassOf } from '../values.js'
import { ON_COPY, type FAILED, type Scope, type Values, type Walk } from '../walk.js'
import { ByJson } from './by-json.js'
import type { Existing } from './existing.js'

const NONE: readonly never[] = []

/** An object or a list as the document spells it out. */
export class Body {
  /** The members that hold objects. */
  links: readonly Deferred[] = NONE
  /** Set for a list. */
  itemClass: ClassOf<GObject> | undefined
  rows: readonly unknown[] = NONE
  /** The body that each row is or refers to, once the document is outlined. */
  rowBodies: readonly (Body | undefined)[] | undefined
  /** The parent whose constructor makes it, and the property that holds it. */
  owner: { readonly body: Body; readonly member: Member } | undefined
  object: GObject | typeof FAILED | undefined
  /** Whether the load fills it by way of its parent's property, and not by itself. */
  isFilledByParent = false
  /** Another body for the same existing object. That one is loaded, and this one is skipped. */
  twin: Body | undefined
  /** False if its tag is refused. */
  isTypeSound = false
  /** Whether its members have been read, or that is planned. */
  isFilled = false
  /** Why it cannot be made. They count once it is read, where a read-only child may be skipped for them. */
  obstacles: readonly JsonProblem[] | undefined
  /** The position in the outline's `bodies` at which those inside it begin. */
  start = 0
  /** The value of its identifier, and the member that gives it. A save leaves out one that is the default. */
  id: Id | undefined
  idName: string | undefined
  /** Its key in a merge, once that has been read. */
  key: unknown

  json: Values
  type: GType
  readonly path: JsonPath
  readonly scope: Scope
  /** A hook or the parent may pass over it, so it is made only on demand. */
  isOptional: boolean

  constructor(json: object, type: GType, walk: Walk, isOptional: boolean) {
    this.json = json as Values
    this.type = type
    this.path = walk.path.slice()
    this.scope = walk.scope
    this.isOptional = isOptional
  }

  get idPath(): JsonPath {
    return this.idName === undefined ? this.path : [...this.path, this.idName]
  }
}

export const isId = (id: unknown): boolean => typeof id === 'string' || Number.isSafeInteger(id)
const givenTwice = (id: unknown, first: JsonPath): string =>
  `The id ${show(id)} is given twice, first at ${formatPath(first)}`
export const notAnId = (id: unknown): string => `An id is an integer or a string, got ${show(id)}`

/**
 * It follows the classes' properties, so a `$ref` in a record or in plain data stays data. What it cannot make
 * sense of is left for the readers to refuse. It copies the JSON, so that each place is a value of its own.
 */
export class Outline {
  /** Children ahead of their parents. */
  readonly bodies: Body[] = []
  /** The objects that the caller has put in place of JSON. */
  readonly live = new Map<GObject, JsonPath>()
  /** The bodies that have a value for their identifier, parents first. */
  readonly identified: Body[] = []
  /** What the object that is loaded into owns. */
  existing: Existing | undefined
  /** Set once the document itself is outlined. What is added later comes from hooks. */
  isComplete = false
  /** Whether nobody else can see the JSON, and no part stands in it twice. */
  readonly ownsJson: boolean
  readonly #walk: Walk
  readonly #byJson = new ByJson<Body>()
  readonly #byId = new Map<unknown, Body>()
  /** With the JSON as it was given, and the last place that had it. */
  readonly #byIdentifier = new IdMap<{ readonly body?: Body; readonly given: object; path: JsonPath }>()

  constructor(walk: Walk, ownsJson: boolean) {
    this.ownsJson = ownsJson
    this.#walk = walk
  }

  isReference(json: unknown): boolean {
    return this.#walk.options.references === true && hasMember(json, REF)
  }

  /** The body that stands here. */
  at(json: unknown): Body | undefined {
    return this.#byJson.guess(json) ?? (this.isReference(json) ? undefined : this.#byJson.get(json))
  }

  /** The body that stands here or is referred to. */
  find(json: unknown): Body | undefined {
    return this.at(json) ?? (this.isReference(json) ? this.#byId.get((json as Values)[REF]) : undefined)
  }

  rowBodiesOf(list: Body): readonly (Body | undefined)[] {
    return (list.rowBodies ??= this.findAll(list.rows))
  }

  findAll(rows: readonly unknown[]): readonly (Body | undefined)[] {
    return rows.map((row) => this.find(row))
  }

  withId(type: GType, id: Id): Body | undefined {
    return this.#byIdentifier.get(type, id)?.body
  }

  /** The body that a `param.ref` leads to. */
  targetOf(type: GType, json: unknown): Body | undefined {
    const id = readId(type, json, this.#walk.options)
    return this.find(json) ?? (id === undefined ? undefined : this.withId(type, id))
  }

  /** The bodies that a value is made of or refers to, without those inside them. */
  within({ element, isReference, kind }: Shape, json: unknown, found: Body[] = []): Body[] {
    const body = element ? undefined : isReference ? this.targetOf(kind.valueType, json) : this.find(json)
    if (body) found.push(body)
    else if (element && json && typeof json === 'object')
      for (const item of Object.values(json)) this.within(element, item, found)
    return found
  }

  addObject(declared: GType, given: unknown, isOptional: boolean): unknown {
    if (!isPlainObject(given)) {
      if (given instanceof GObject) this.#addLive(given)
      return given
    }
    if (this.isReference(given)) return given
    const { options } = this.#walk
    this.#walk.checkDepth()
    const tagged = taggedType(given, declared, options)
    const body = new Body(given, typeof tagged === 'string' ? declared : tagged, this.#walk, isOptional)
    body.isTypeSound = typeof tagged !== 'string'
    const same = this.#identify(body, given)
    if (same) return same.json
    const mapping = mappingOf(body.type)
    if (mapping.holdsObjects || !this.ownsJson || this.isComplete) body.json = { ...given }
    const { json } = this.#begin(body)
    options[ON_COPY]?.(json, given)
    const rival = options.references && mapping.rivalOfReferences
    if (rival) this.#walk.problem(takenByReferences(rival.spec.$label, rival.dashedName), 'invalid-argument')
    if (mapping.holdsObjects) this.#addLinks(body, mapping)
    this.bodies.push(body)
    return json
  }

  #addLinks(body: Body, mapping: ClassMapping): void {
    const { json, isOptional } = body
    const { options } = this.#walk
    for (const name of Object.keys(json)) {
      const member = mapping.find(name) ?? (options.lenient ? this.#loosely(body, name) : undefined)
      if (!member || !isLoaded(member, options) || !member.field.holdsObjects || json[name] === undefined)
        continue
      const sample = member.isOwned && member.isReadOnly ? sampleChild(member) : undefined
      const hasHook = isHooked(mapping, member)
      const mayBeSkipped = isOptional || hasHook || (sample !== undefined && !isFillable(sample))
      const outer = this.#walk.enter(name, member)
      json[name] =
        sample &&
        isFillable(sample) &&
        !(options.trusted && tagIn(json[name], member.kind.valueType, options))
          ? this.addExisting(sample, json[name], mayBeSkipped)
          : this.#addValue(member, json[name], mayBeSkipped)
      this.#walk.leave(outer)
      body.links = [...body.links, { member, name }]
      const child = this.at(json[name])
      if (child && ((member.isReadOnly && !member.needsTrust) || (hasHook && member.form === 'list')))
        child.owner = { body, member }
    }
  }

  /** For JSON that is loaded into `object`, or into its like. */
  addExisting(object: GObject, json: unknown, isOptional: boolean): unknown {
    return object instanceof ListStore
      ? this.#addList((object as ListStore).itemClass, json, isOptional)
      : this.addObject(object.gtype, json, isOptional)
  }

  #addLive(object: GObject): void {
    const path = [...this.#walk.path]
    const id = this.live.has(object) ? undefined : idOf(object)
    this.live.set(object, path)
    if (id === undefined || this.isComplete) return
    const first = this.#byIdentifier.get(object.gtype, id)
    if (first) this.#walk.problem(givenTwice(id, first.path))
    else this.#byIdentifier.set(object.gtype, id, { given: object, path })
  }

  /** Notes the id of a body. Returns an earlier body if that is the same object, which a save writes at each place. */
  #identify(body: Body, given: Values): Body | undefined {
    const member = identifierIn(body.type)?.member
    if (!member) return undefined
    const { options } = this.#walk
    body.idName = nameIn(given, body.type, member, options.lenient)
    // The object that is loaded into keeps an id that the JSON does not mention.
    const isKept = this.existing && body.path.length === 0 && (options.merge || !options.reset)
    if (body.idName !== undefined) body.id = readId(body.type, given[body.idName], options)
    else if (member.hasFixedDefault && !isKept) body.id = asId(member.defaultValue)
    const { id, path } = body
    if (id === undefined) return undefined
    // JSON without tags does not say that a row has stopped being of its subclass.
    const kept = options.merge && !tagIn(given, body.type, options) && this.existing?.find(body.type, id)
    if (kept && kept.gtype.isA(body.type)) body.type = kept.gtype
    const first = this.#byIdentifier.get(body.type, id)
    const earlier = first?.body
    if (earlier?.isOptional && this.isComplete) {
      // A hook has handed on a changed copy. It goes into the object that others may refer to by now.
      if (earlier.object instanceof GObject && earlier.type === body.type)
        Object.assign(body, { object: earlier.object, isOptional: true })
    } else if (first) {
      const isRelated = earlier && (earlier.type.isA(body.type) || body.type.isA(earlier.type))
      const isSame = isRelated && sameData({ ...first.given, [TAG]: 0 }, { ...given, [TAG]: 0 })
      if (!isSame || areSiblings(first.path, path)) {
        this.#walk.at(body.idPath, () => this.#walk.problem(givenTwice(id, first.path)))
        body.id = undefined
        return undefined
      }
      if (body.type.isA(earlier.type)) earlier.type = body.type
      first.path = path
      return earlier
    }
    this.#byIdentifier.set(body.type, id, { body, given, path })
    this.identified.push(body)
    return undefined
  }

  #loosely({ type, json }: Body, name: string): Member | undefined {
    const mapping = mappingOf(type)
    const [match, other] = mapping.findLoosely(name)
    return !match || other || Object.keys(json).some((each) => mapping.find(each) === match)
      ? undefined
      : match
  }

  #addList(itemClass: ClassOf<GObject>, given: unknown, isOptional: boolean): unknown {
    if (!this.#walk.isList(given) || this.isReference(given)) return given
    const { gtype } = itemClass
    const isBare = Array.isArray(given)
    const items = isBare ? given : (given as Values)[ITEMS]
    if (!Array.isArray(items)) return given
    const rows = Array.from<unknown>(items)
    const json = isBare ? rows : { ...(given as Values), [ITEMS]: rows }
    const body = Object.assign(this.#begin(new Body(json, ListStore.gtype, this.#walk, isOptional)), {
      itemClass,
      rows,
    })
    if (!isBare) this.#walk.path.push(ITEMS)
    this.#walk.each(items, (item) => this.addObject(gtype, item, isOptional), rows)
    if (!isBare) this.#walk.path.pop()
    this.bodies.push(body)
    return json
  }

  #addValue({ form, kind, element, isReference }: Shape, json: unknown, isOptional: boolean): unknown {
    if (element) {
      const items: unknown[] = []
      const add = (item: unknown): unknown => items.push(this.#addValue(element, item, isOptional))
      if (form === 'array' && Array.isArray(json)) this.#walk.each(json, add)
      else if (form === 'record' && isPlainObject(json)) this.#walk.eachMember(json, add)
      else return json
      if (form === 'array') return items
      return Object.fromEntries(Object.keys(json).map((key, index) => [key, items[index]]))
    }
    // A file from before the property was a reference may have the target's only body here.
    if (isReference && !(this.#walk.options.references && hasMember(json, ID))) return json
    if (form === 'list') return this.#addList((kind as ParamSpecList).itemClass, json, isOptional)
    if (!this.#walk.isList(json)) return this.addObject(kind.valueType, json, isOptional)
    const itemClass = itemClassOf(kind as ParamSpecObject)
    return itemClass ? this.#addList(itemClass, json, isOptional) : json
  }

  #begin(body: Body): Body {
    const { json, isOptional } = body
    body.start = this.bodies.length
    const step = body.path.at(-1)
    this.#byJson.add(body, typeof step === 'number' && step > 0 && this.bodies.at(-1)?.links === NONE)
    if (!this.#walk.options.references || !hasMember(json, ID)) return body
    const id = json[ID]
    const first = this.#byId.get(id)
    // A hook may hand on a changed copy of JSON that was outlined as it stood.
    const isRedone = first?.isOptional && !isOptional && first.object === undefined && this.isComplete
    if (!isId(id)) this.#walk.problemAt(ID, notAnId(id))
    else if (first && !isRedone) this.#walk.problemAt(ID, givenTwice(id, first.path))
    else this.#byId.set(id, body)
    return body
  }
}
