// Decides which existing object each body is loaded into. A body is an object or list as the JSON spells it out.
// Matching starts at the root and goes down: a body is offered the object that its parent's property holds now, or
// the row with the same key or position. A body that gets no object is constructed.
// A body with an id gets the object with that id, wherever that is now, and no other.
import { isPlainObject, sameData } from '../../../../base/plain.js'
import { show } from '../../../../base/show.js'
import { GObject } from '../../../../core.js'
import { graphAround } from '../../../../document/graphs.js'
import { idOf } from '../../../../document/identity.js'
import { ListStore } from '../../../../list/index.js'
import { isSwapped, ownedChild, sampleChild } from '../../children.js'
import { isLoaded, leafOf, mappingOf, type Member, type Shape } from '../../class-mapping.js'
import { describeId, identifierIn } from '../../ids.js'
import { Writer } from '../../save/writer.js'
import { hasValue } from '../compare.js'
import { holdBy, holdIn, holdsOf, IN_ARRAY, IN_LIST, LINKED } from '../holds.js'
import { readId } from '../read-id.js'
import { ValueReader } from '../values.js'
import { FAILED, Walk, type Values } from '../walk.js'
import { Keys } from './keys.js'
import type { Body, Outline } from './outline.js'

/** An object that exists is given to one body. Owners choose first, then lists, then plain properties. */
export class Matcher {
  /** The bodies that have got an object, parents first. */
  readonly matched: Body[] = []
  readonly #walk: Walk
  readonly #outline: Outline
  readonly #keys: Keys
  readonly #taken = new Map<GObject, Body>()
  /** Bodies that need a new object, whatever is offered. */
  readonly #misfits = new Set<Body>()
  readonly #rows: (() => void)[] = []
  readonly #links: (() => void)[] = []
  /** The offers of rows through other properties, which wait until each list has chosen. */
  readonly #last: (() => void)[] = []
  #listed: ReadonlySet<Body> | undefined
  #holds: ReadonlyMap<GObject, number> | undefined
  /** Its problems are dropped, since the load reads the same values again. */
  readonly #values: ValueReader

  constructor(walk: Walk, outline: Outline) {
    this.#walk = walk
    this.#outline = outline
    this.#values = new ValueReader(new Walk(walk.options), () => FAILED)
    this.#keys = new Keys(walk, outline, this.#values)
  }

  match(root: Body, object: GObject): void {
    if (this.#walk.options.merge) this.#expectSameId(root, object)
    this.#matchAll(root, object)
    while (this.#findMisfits(root)) {
      for (const body of this.#outline.bodies)
        Object.assign(body, { object: undefined, twin: undefined, isFilledByParent: false })
      this.#taken.clear()
      this.matched.length = this.#rows.length = this.#links.length = this.#last.length = 0
      this.#matchAll(root, object)
    }
  }

  #expectSameId(root: Body, object: GObject): void {
    const id = idOf(object)
    if (root.id === undefined || id === undefined || id === root.id) return
    if (id === identifierIn(root.type)!.member.defaultValue) return
    const message = `The data of ${show(root.id)} cannot be merged into the ${describeId(object.gtype, id)}`
    this.#walk.at(root.idPath, () => this.#walk.problem(`${message}: to change its id, write that first`))
  }

  /** Whether a reference's JSON names the objects that it holds. */
  #refersTo(member: Member, json: unknown, held: readonly GObject[]): boolean {
    const { valueType } = leafOf(member).kind
    const leaves = ({ element }: Shape, value: unknown): unknown[] =>
      value === null
        ? []
        : element
          ? Object.values(value ?? {}).flatMap((item) => leaves(element, item))
          : [value]
    const wanted = leaves(member, json)
    const isHeld = (each: unknown, at: number): boolean => {
      const body = this.#outline.targetOf(valueType, each)
      if (body || each instanceof GObject) return (body ? body.object : each) === held[at]
      return readId(valueType, each, this.#walk.options) === idOf(held[at]!)
    }
    return wanted.length === held.length && wanted.every(isHeld)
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
        const held = member.field.objectsIn((body.object as GObject).getProperty(member.key))
        const isSame = member.isReference
          ? this.#refersTo(member, body.json[name], held)
          : held.length === wanted.length && wanted.every(({ object }, at) => object === held[at])
        if (!isSame) found.add(body)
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
    const { identified, existing } = this.#outline
    for (const body of this.#walk.options.merge ? identified : [])
      this.#offer(body, existing!.find(body.type, body.id!), IN_LIST)
    for (let rows = 0, links = 0, last = 0; ;) {
      const next =
        rows < this.#rows.length
          ? this.#rows[rows++]
          : links < this.#links.length
            ? this.#links[links++]
            : this.#last[last++]
      if (!next) return
      next()
    }
  }

  /** Refuses a key that no class has, and two rows of one list with the same key. */
  checkKeys(root: Body): void {
    this.#keys.check(root, this.#taken.keys())
  }

  #take(body: Body, object: GObject): void {
    body.object = object
    this.#taken.set(object, body)
    this.matched.push(body)
    const { merge } = this.#walk.options
    if (body.itemClass && merge && object instanceof ListStore)
      this.#rows.push(() =>
        this.#matchRows(
          body.rows,
          () => (object as ListStore).toArray(),
          IN_LIST,
          this.#outline.rowBodiesOf(body),
        ),
      )
    for (const { member, name } of body.links) {
      if (member.spec.options.writeOnly || member.isReference) continue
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
    if (!body || isSwapped(parent, member, body.json, this.#walk.options)) return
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
    if (!element) this.#links.push(() => this.#offer(this.#outline.at(json), current, LINKED))
    else if (Array.isArray(json) && Array.isArray(current) && !element.element)
      this.#rows.push(() => this.#matchRows(json, () => current, IN_ARRAY))
    else if ((form === 'array' ? Array.isArray(json) : isPlainObject(json)) && current instanceof Object) {
      for (const [key, item] of Object.entries(json as Values))
        if (Object.hasOwn(current, key)) this.#matchValue(element, item, (current as Values)[key])
    }
  }

  #matchRows(
    rows: readonly unknown[],
    read: () => readonly unknown[],
    hold: number,
    bodies = this.#outline.findAll(rows),
  ): void {
    const isPositional = (row: unknown): boolean => {
      const body = this.#outline.at(row)
      return body !== undefined && !identifierIn(body.type)
    }
    if (this.#keys.name === undefined && !rows.some(isPositional)) return
    const present = read()
    const withKey = this.#keys.finderIn(present)
    rows.forEach((row, position) => {
      const body = bodies[position]
      const member = body && this.#keys.memberOf(body.type)
      if (member) this.#offer(body, withKey(this.#keys.of(body, member)), hold, true)
      else if (isPositional(row)) this.#offer(this.#outline.at(row), present[position], hold)
    })
  }

  /**
   * @param hold How firmly the place of `body` holds its object.
   * @param hasSameKey Whether the object was found by the key of `body`.
   */
  #offer(body: Body | undefined, object: unknown, hold: number, hasSameKey = false): void {
    if (!body || body.object || body.owner || !(object instanceof GObject)) return
    const { live } = this.#outline
    if ((live.size > 0 && live.has(object)) || !this.#fits(body, object, hasSameKey)) return
    const other = this.#taken.get(object)
    if (other) {
      if (this.#isTwin(body, other)) Object.assign(body, { object, twin: other })
    } else if (!this.#isHeldElsewhere(object, hold)) this.#take(body, object)
    else {
      this.#last.push(() => {
        if (this.#taken.has(object) || this.#isListed(body)) this.#offer(body, object, IN_LIST)
        // A body with a twin is skipped, so making it its own twin leaves the object unchanged.
        else if (!body.object && this.#changesNothing(body, object))
          Object.assign(body, { object, twin: body })
      })
    }
  }

  /** Whether the object is a row or an owned child, and is met here through a property that only points at it. */
  #isHeldElsewhere(object: GObject, hold: number): boolean {
    if (hold === IN_LIST || !this.#walk.options.merge) return false
    const index = this.#walk.options.merge === 'upsert' && graphAround(object)?.index
    if (index) return holdIn(index, object) > hold
    this.#holds ??= holdsOf(this.matched[0]!.object as GObject, true)
    return (this.#holds.get(object) ?? LINKED) > hold
  }

  /** Whether the JSON itself, by a `$ref`, makes the body a row or an owned child. */
  #isListed(body: Body): boolean {
    const outline = this.#outline
    const referred = (json: unknown): Body[] => {
      if (Array.isArray(json)) return json.flatMap(referred)
      const target = outline.isReference(json) && outline.find(json)
      return target ? [target] : []
    }
    this.#listed ??= new Set(
      outline.bodies.flatMap(({ rows, links, json }) => [
        ...referred(rows),
        ...links.flatMap(({ member, name }) => (holdBy(member) === LINKED ? [] : referred(json[name]))),
      ]),
    )
    return this.#listed.has(body)
  }

  #changesNothing(body: Body, object: GObject): boolean {
    const { options } = this.#walk
    const { members, hasHooks } = mappingOf(body.type)
    return members.every((member) => {
      if (!isLoaded(member, options)) return true
      const name = this.#keys.nameOf(body, member)
      if (name === undefined)
        return !options.reset || (member.hasFixedDefault && hasValue(object, member, member.defaultValue))
      if (!member.field.holdsObjects && !hasHooks) {
        const value = this.#values.read(member, body.json[name])
        if (member.kind.isValid(value) && hasValue(object, member, value)) return true
      }
      try {
        const saved = new Writer({ ...options, references: false }).writeProperty(object, member, hasHooks)
        return sameData(saved, body.json[name])
      } catch {
        return false
      }
    })
  }

  /** Without references, an object that is shared is written once for each place. */
  #isTwin(body: Body, other: Body): boolean {
    return !this.#walk.options.references && sameData(body.json, other.json)
  }

  /** For a body that does not have the object's id. A key can match where one of the two has none. */
  #isAnother(body: Body, object: GObject, hasKey: boolean): boolean {
    const member = identifierIn(body.type)?.member
    if (!member) return false
    if (body.idName === undefined && (hasKey || !member.hasFixedDefault)) return false
    return idOf(object) !== undefined || (body.id !== undefined && !hasKey)
  }

  /** Whether the object can become what the body says. */
  #fits(body: Body, object: GObject, hasSameKey: boolean): boolean {
    if (this.#misfits.size > 0 && this.#misfits.has(body)) return false
    if (body.itemClass) return object instanceof ListStore && object.itemClass === body.itemClass
    if (object.gtype !== body.type) return false
    const key = this.#keys.memberOf(body.type)
    const hasSameId = body.id !== undefined && body.id === idOf(object)
    if (!hasSameId && this.#isAnother(body, object, key !== undefined)) return false
    if (
      !hasSameId &&
      !hasSameKey &&
      key &&
      (this.#keys.ofObject(object, key, body.type) ?? undefined) !== this.#keys.of(body, key)
    )
      return false
    return mappingOf(body.type).constructOnly.every((member) => {
      if (!member.isLoadable) return true
      const name = this.#keys.nameOf(body, member)
      if (name === undefined)
        return (
          !this.#walk.options.reset ||
          !member.hasFixedDefault ||
          hasValue(object, member, member.defaultValue)
        )
      if (member.field.holdsObjects) return true
      const value = this.#values.read(member, body.json[name])
      return value !== FAILED && member.kind.isValid(value) && hasValue(object, member, value)
    })
  }
}
