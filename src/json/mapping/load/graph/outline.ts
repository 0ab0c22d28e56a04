// Finds the objects and lists of a document, and their ids, before any is made.
import { isPlainObject } from '../../../../base/plain.js'
import { show } from '../../../../base/show.js'
import { GObject, type ClassOf, type GType, type ParamSpecObject } from '../../../../core.js'
import { ListStore, type ParamSpecList } from '../../../../list/index.js'
import type { JsonProblem } from '../../../error.js'
import { formatPath, type JsonPath } from '../../../value.js'
import { isFillable, sampleChild } from '../../children.js'
import { isLoaded, mappingOf, type Member, type Shape } from '../../class-mapping.js'
import { hasMember, ID, ITEMS, REF } from '../../references.js'
import { resolveTag, TAG } from '../../tags.js'
import { isHooked, type Deferred } from '../members.js'
import { itemClassOf } from '../values.js'
import type { FAILED, Scope, Values, Walk } from '../walk.js'

/** An object or a list as the document spells it out. */
export class Body {
  /** The members that hold objects. */
  readonly links: Deferred[] = []
  /** Set for a list. */
  itemClass: ClassOf<GObject> | undefined
  rows: unknown[] = []
  /** The parent whose constructor makes it, and the property that holds it. */
  owner: { readonly body: Body; readonly member: Member } | undefined
  object: GObject | typeof FAILED | undefined
  /** Whether the load fills it by way of its parent's property, and not by itself. */
  isFilledByParent = false
  /** Another body for the same existing object. That one is loaded, and this one is skipped. */
  twin: Body | undefined
  isUnderWay = false
  /** Why it cannot be made. They count once it is read, where a read-only child may be skipped for them. */
  obstacles: readonly JsonProblem[] | undefined
  /** The position in the outline's `bodies` at which those inside it begin. */
  start = 0

  readonly json: Values
  readonly type: GType
  readonly path: JsonPath
  readonly scope: Scope
  /** A hook or the parent may pass over it, so it is made only on demand. */
  readonly isOptional: boolean

  constructor(json: object, type: GType, walk: Walk, isOptional: boolean) {
    this.json = json as Values
    this.type = type
    this.path = [...walk.path]
    this.scope = walk.scope
    this.isOptional = isOptional
  }
}

export const isId = (id: unknown): boolean => typeof id === 'string' || Number.isSafeInteger(id)
export const notAnId = (id: unknown): string => `An id is an integer or a string, got ${show(id)}`

/**
 * It follows the classes' properties, so a `$ref` in a record or in plain data stays data. What it cannot make
 * sense of is left for the readers to refuse. It copies the JSON, so that each place is a value of its own.
 */
export class Outline {
  /** Children ahead of their parents. */
  readonly bodies: Body[] = []
  /** The objects that the caller has put in place of JSON. */
  readonly live = new Set<GObject>()
  /** Set once the document itself is outlined. What is added later comes from hooks. */
  isComplete = false
  readonly #walk: Walk
  readonly #byJson = new Map<unknown, Body>()
  readonly #byId = new Map<unknown, Body>()

  constructor(walk: Walk) {
    this.#walk = walk
  }

  isReference(json: unknown): boolean {
    return this.#walk.options.references === true && hasMember(json, REF)
  }

  /** The body that stands here. */
  at(json: unknown): Body | undefined {
    return this.#byJson.get(json)
  }

  /** The body that stands here or is referred to. */
  find(json: unknown): Body | undefined {
    return this.isReference(json) ? this.#byId.get((json as Values)[REF]) : this.#byJson.get(json)
  }

  /** The bodies that a value is made of, without those inside them. */
  within({ element }: Shape, json: unknown, found: Body[] = []): Body[] {
    const body = element ? undefined : this.find(json)
    if (body) found.push(body)
    else if (element && json && typeof json === 'object')
      for (const item of Object.values(json)) this.within(element, item, found)
    return found
  }

  addObject(declared: GType, given: unknown, isOptional: boolean): unknown {
    if (given instanceof GObject) this.live.add(given)
    if (!isPlainObject(given) || this.isReference(given)) return given
    const { options } = this.#walk
    this.#walk.checkDepth()
    const tagged = Object.hasOwn(given, TAG) ? resolveTag(given[TAG], declared, options.typeTags) : declared
    const json = { ...given }
    const body = this.#begin(json, typeof tagged === 'string' ? declared : tagged, isOptional)
    const mapping = mappingOf(body.type)
    for (const name of Object.keys(json)) {
      const member = mapping.find(name) ?? (options.lenient ? this.#loosely(body, name) : undefined)
      if (!member || !isLoaded(member, options) || !member.field.holdsObjects || json[name] === undefined)
        continue
      const sample = member.isOwned && member.isReadOnly ? sampleChild(member) : undefined
      const hasHook = isHooked(mapping, member)
      const mayBeSkipped = isOptional || hasHook || (sample !== undefined && !isFillable(sample))
      const outer = this.#walk.enter(name, member)
      json[name] =
        sample && isFillable(sample) && !(options.trusted && hasMember(json[name], TAG))
          ? this.addExisting(sample, json[name], mayBeSkipped)
          : this.#addValue(member, json[name], mayBeSkipped)
      this.#walk.leave(outer)
      body.links.push({ member, name })
      const child = this.at(json[name])
      if (child && ((member.isReadOnly && !member.needsTrust) || (hasHook && member.form === 'list')))
        child.owner = { body, member }
    }
    this.bodies.push(body)
    return json
  }

  /** For JSON that is loaded into `object`, or into its like. */
  addExisting(object: GObject, json: unknown, isOptional: boolean): unknown {
    return object instanceof ListStore
      ? this.#addList((object as ListStore).itemClass, json, isOptional)
      : this.addObject(object.gtype, json, isOptional)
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
    const isBare = Array.isArray(given)
    const items = isBare ? given : (given as Values)[ITEMS]
    if (!Array.isArray(items)) return given
    const rows: unknown[] = []
    const json = isBare ? rows : { ...(given as Values), [ITEMS]: rows }
    const body = Object.assign(this.#begin(json, ListStore.gtype, isOptional), { itemClass, rows })
    if (!isBare) this.#walk.path.push(ITEMS)
    this.#walk.each(items, (item) => rows.push(this.addObject(itemClass.gtype, item, isOptional)))
    if (!isBare) this.#walk.path.pop()
    this.bodies.push(body)
    return json
  }

  #addValue({ form, kind, element }: Shape, json: unknown, isOptional: boolean): unknown {
    if (element) {
      const items: unknown[] = []
      const add = (item: unknown): unknown => items.push(this.#addValue(element, item, isOptional))
      if (form === 'array' && Array.isArray(json)) this.#walk.each(json, add)
      else if (form === 'record' && isPlainObject(json)) this.#walk.eachMember(json, add)
      else return json
      if (form === 'array') return items
      return Object.fromEntries(Object.keys(json).map((key, index) => [key, items[index]]))
    }
    if (form === 'list') return this.#addList((kind as ParamSpecList).itemClass, json, isOptional)
    if (!this.#walk.isList(json)) return this.addObject(kind.valueType, json, isOptional)
    const itemClass = itemClassOf(kind as ParamSpecObject)
    return itemClass ? this.#addList(itemClass, json, isOptional) : json
  }

  #begin(json: object, type: GType, isOptional: boolean): Body {
    const body = new Body(json, type, this.#walk, isOptional)
    body.start = this.bodies.length
    this.#byJson.set(json, body)
    if (!this.#walk.options.references || !hasMember(json, ID)) return body
    const id = json[ID]
    const first = this.#byId.get(id)
    // A hook may hand on a changed copy of JSON that was outlined as it stood.
    const isRedone = first?.isOptional && !isOptional && first.object === undefined && this.isComplete
    if (!isId(id)) this.#walk.problemAt(ID, notAnId(id))
    else if (first && !isRedone)
      this.#walk.problemAt(ID, `The id ${show(id)} is given twice, first at ${formatPath(first.path)}`)
    else this.#byId.set(id, body)
    return body
  }
}
