// Decides which of the objects that exist each body is loaded into.
import { unknownName } from '../../../../base/names.js'
import { isPlainObject, sameData } from '../../../../base/plain.js'
import { show } from '../../../../base/show.js'
import { classOf, GObject, type GType } from '../../../../core.js'
import { ListStore, type ParamSpecList } from '../../../../list/index.js'
import { formatPath } from '../../../value.js'
import { ownedChild, sampleChild } from '../../children.js'
import { holdsObjects, mappingOf, type Member, type Shape } from '../../class-mapping.js'
import { hasValue } from '../compare.js'
import { ValueReader } from '../values.js'
import { FAILED, Walk, type Values } from '../walk.js'
import type { Body, Outline } from './outline.js'

const comparable = (key: unknown): unknown => (key instanceof Date ? key.getTime() : key)

function objectsIn(value: unknown): GObject[] {
  if (value instanceof GObject) return [value]
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(objectsIn) : []
}

/** An object that exists is given to one body. Owners choose first, then lists, then plain properties. */
export class Matcher {
  /** The bodies that have got an object, parents first. */
  readonly matched: Body[] = []
  readonly #walk: Walk
  readonly #outline: Outline
  readonly #key: string | undefined
  readonly #taken = new Map<GObject, Body>()
  /** Bodies that need a new object, whatever is offered. */
  readonly #misfits = new Set<Body>()
  readonly #rows: (() => void)[] = []
  readonly #links: (() => void)[] = []
  /** Its problems are dropped, since the load reads the same values again. */
  readonly #values: ValueReader

  constructor(walk: Walk, outline: Outline) {
    const { merge } = walk.options
    this.#walk = walk
    this.#outline = outline
    this.#key = typeof merge === 'object' ? merge.key : undefined
    this.#values = new ValueReader(new Walk(walk.options), () => FAILED)
  }

  match(root: Body, object: GObject): void {
    this.#matchAll(root, object)
    while (this.#findMisfits(root)) {
      for (const body of this.#outline.bodies)
        Object.assign(body, { object: undefined, twin: undefined, isFilledByParent: false })
      this.#taken.clear()
      this.matched.length = this.#rows.length = this.#links.length = 0
      this.#matchAll(root, object)
    }
  }

  /** Whether a construct-only property holds the right objects shows only once those are matched too. */
  #findMisfits(root: Body): boolean {
    const found = new Set<Body>()
    const holders = new Map<Body, Body[]>()
    for (const body of this.matched) {
      if (body === root || body.isFilledByParent) continue
      for (const { member, name } of body.links) {
        if (!member.isConstructOnly || member.spec.options.writeOnly) continue
        const wanted = this.#outline.within(member, body.json[name])
        const held = objectsIn((body.object as GObject).getProperty(member.key))
        if (held.length !== wanted.length || wanted.some(({ object }, at) => object !== held[at]))
          found.add(body)
        for (const each of wanted) if (!holders.get(each)?.push(body)) holders.set(each, [body])
      }
    }
    // A whole chain goes in one round.
    for (const body of found) {
      this.#misfits.add(body)
      for (const holder of holders.get(body) ?? []) found.add(holder)
    }
    return found.size > 0
  }

  #matchAll(root: Body, object: GObject): void {
    this.#take(root, object)
    for (let rows = 0, links = 0; ;) {
      const next = rows < this.#rows.length ? this.#rows[rows++] : this.#links[links++]
      if (!next) return
      next()
    }
  }

  /** Refuses a key that no class has, and two rows of one list with the same key. */
  checkKeys(root: Body): void {
    if (this.#key === undefined) return
    this.#checkKeyExists(this.#key, root)
    for (const { rows, links, json } of this.#outline.bodies) {
      if (rows.length > 0) this.#checkUnique(rows)
      for (const { member, name } of links)
        if (member.form === 'array' && !member.element!.element && Array.isArray(json[name]))
          this.#checkUnique(json[name])
    }
  }

  #checkKeyExists(key: string, root: Body): void {
    const types = new Set<GType>()
    for (const { type, itemClass } of [root, ...this.#outline.bodies]) types.add(itemClass?.gtype ?? type)
    for (const object of this.#taken.keys())
      if (object instanceof ListStore) for (const row of object as ListStore) types.add(row.gtype)
    const names: string[] = []
    for (const type of types) {
      if (!classOf(type)) continue
      const mapping = mappingOf(type)
      const found = mapping.find(key)
      if (found && (found.element || holdsObjects(found) || found.spec.options.writeOnly))
        this.#walk.problem(`${type.name}.${found.key} cannot be the key of a merge`, 'invalid-argument')
      if (found) return
      for (const member of mapping.members) {
        names.push(member.key)
        let shape: Shape = member
        while (shape.element) shape = shape.element
        if (shape.form === 'list') types.add((shape.kind as ParamSpecList).itemClass.gtype)
        else if (shape.form === 'object') types.add(shape.kind.valueType)
      }
    }
    this.#walk.problem(`No class in the document has the key ${unknownName(key, names)}`, 'unknown-property')
  }

  #checkUnique(rows: readonly unknown[]): void {
    const seen = new Map<unknown, Body>()
    for (const row of rows) {
      const body = this.#outline.find(row)
      const member = body && this.#keyMember(body.type)
      const key = member && this.#keyOf(body, member)
      if (key === undefined) continue
      const first = seen.get(key) ?? body!
      seen.set(key, first)
      if (first === body) continue
      const message = `The key ${show(key)} is given twice, first at ${formatPath(first.path)}`
      this.#walk.at([...body!.path, this.#nameOf(body!, member!) ?? member!.name], () =>
        this.#walk.problem(message),
      )
    }
  }

  #keyMember(type: GType): Member | undefined {
    return this.#key === undefined ? undefined : mappingOf(type).find(this.#key)
  }

  #nameOf({ json, type }: Body, member: Member): string | undefined {
    if (json[member.name] !== undefined) return member.name
    const mapping = mappingOf(type)
    const names = Object.keys(json).filter((name) => json[name] !== undefined)
    return (
      names.find((name) => mapping.find(name) === member) ??
      (this.#walk.options.lenient ? names.find((name) => mapping.findLoosely(name)[0] === member) : undefined)
    )
  }

  /** A save leaves out a key that equals its default. Null is no key. */
  #keyOf(body: Body, member: Member): unknown {
    const name = this.#nameOf(body, member)
    const key = name === undefined ? member.defaultValue : this.#values.read(member, body.json[name])
    return key === FAILED || key === null ? undefined : comparable(key)
  }

  #take(body: Body, object: GObject): void {
    body.object = object
    this.#taken.set(object, body)
    this.matched.push(body)
    const { merge } = this.#walk.options
    if (body.itemClass && merge && object instanceof ListStore)
      this.#rows.push(() => this.#matchRows(body.rows, (object as ListStore).toArray()))
    for (const { member, name } of body.links) {
      if (member.spec.options.writeOnly) continue
      const json = body.json[name]
      if (member.isOwned || member.form === 'list') this.#takeChild(this.#outline.at(json), object, member)
      else if (merge || member.isConstructOnly) {
        const current = this.#walk.attempt(() => object.getProperty(member.key))
        // What every instance gets as its default is shared, and never written into.
        const isDefault =
          !member.spec.$isRequired && !member.spec.$isComputed && current === sampleChild(member)
        if (!isDefault) this.#matchValue(member, json, current)
      }
    }
  }

  #takeChild(body: Body | undefined, parent: GObject, member: Member): void {
    if (!body) return
    const child = this.#walk.attempt(() =>
      member.isOwned ? ownedChild(parent, member) : (parent.getProperty(member.key) as GObject),
    )
    if (child === undefined || child === FAILED) return
    const earlier = this.#taken.get(child)
    const isFixed = member.isReadOnly || member.isConstructOnly
    const take = (): void => {
      const other = this.#taken.get(child)
      // A list that two properties share, and the document does not, stays with the first.
      if (other && !isFixed && !this.#isTwin(body, other)) return void (body.owner = undefined)
      body.isFilledByParent = true
      this.#take(body, child)
    }
    if (isFixed || earlier) take()
    else this.#rows.push(take)
  }

  #matchValue({ element, form }: Shape, json: unknown, current: unknown): void {
    if (!element) this.#links.push(() => this.#offer(this.#outline.at(json), current))
    else if (Array.isArray(json) && Array.isArray(current) && !element.element)
      this.#rows.push(() => this.#matchRows(json, current))
    else if ((form === 'array' ? Array.isArray(json) : isPlainObject(json)) && current instanceof Object) {
      for (const [key, item] of Object.entries(json as Values))
        if (Object.hasOwn(current, key)) this.#matchValue(element, item, (current as Values)[key])
    }
  }

  #matchRows(rows: readonly unknown[], present: readonly unknown[]): void {
    const byKey = new Map<unknown, GObject>()
    for (const row of this.#key === undefined ? [] : present) {
      const member = row instanceof GObject && this.#keyMember(row.gtype)
      const key = member ? comparable(row.getProperty(member.key)) : undefined
      if (member && !byKey.has(key)) byKey.set(key, row as GObject)
    }
    rows.forEach((row, position) => {
      const body = this.#outline.find(row)
      const member = body && this.#keyMember(body.type)
      if (member) this.#offer(body, byKey.get(this.#keyOf(body, member)))
      else this.#offer(this.#outline.at(row), present[position])
    })
  }

  #offer(body: Body | undefined, object: unknown): void {
    if (!body || body.object || body.owner || !(object instanceof GObject) || !this.#fits(body, object))
      return
    const other = this.#taken.get(object)
    if (!other) this.#take(body, object)
    else if (this.#isTwin(body, other)) Object.assign(body, { object, twin: other })
  }

  /** Without references, an object that is shared is written once for each place. */
  #isTwin(body: Body, other: Body): boolean {
    return !this.#walk.options.references && sameData(body.json, other.json)
  }

  /** Whether the object can become what the body says. */
  #fits(body: Body, object: GObject): boolean {
    if (this.#misfits.has(body)) return false
    if (body.itemClass) return object instanceof ListStore && object.itemClass === body.itemClass
    if (object.gtype !== body.type) return false
    const key = this.#keyMember(body.type)
    if (key && this.#keyOf(body, key) !== (comparable(object.getProperty(key.key)) ?? undefined)) return false
    return mappingOf(body.type).members.every((member) => {
      if (!member.isConstructOnly || !member.isLoadable) return true
      const name = this.#nameOf(body, member)
      if (name === undefined)
        return (
          !this.#walk.options.reset ||
          !member.hasFixedDefault ||
          hasValue(object, member, member.defaultValue)
        )
      if (holdsObjects(member)) return true
      const value = this.#values.read(member, body.json[name])
      return value !== FAILED && member.kind.isValid(value) && hasValue(object, member, value)
    })
  }
}
