import { SKIP, type GObject } from '../../../core.js'
import { ListStore } from '../../../list/index.js'
import type { JsonValue } from '../../value.js'
import { ownedChild } from '../children.js'
import { holdsObjects, mappingOf, type Member } from '../class-mapping.js'
import type { Serializable } from '../hooks.js'
import { Writer } from '../save/writer.js'
import type { Change } from './commit.js'
import { hasValue, isNeedless } from './compare.js'
import type { Deferred, MemberReader } from './members.js'
import { isResettable } from './reset.js'
import { reconcileRows, replaceRows } from './rows.js'
import type { Links, ValueReader } from './values.js'
import { FAILED, type Values, type Walk } from './walk.js'

type Store = ListStore<GObject>

/** Where an object that is loaded in place stands. */
interface Place {
  /** Its parent was made by this load. */
  readonly isNew: boolean
  /** It is reached through a read-only property, so its parent alone decides how it is constructed. */
  readonly isReadOnly: boolean
}

export const EXISTING: Place = { isNew: false, isReadOnly: false }
export const NEW: Place = { isNew: true, isReadOnly: false }

/** Loads into objects that exist. It changes nothing itself, but returns the changes to make. */
export class Updater {
  readonly #walk: Walk
  readonly #values: ValueReader
  readonly #members: MemberReader
  readonly #links: Links | undefined
  readonly #setRows: typeof replaceRows

  constructor(walk: Walk, values: ValueReader, members: MemberReader, links?: Links) {
    this.#links = links
    this.#setRows = links ? reconcileRows : replaceRows
    this.#walk = walk
    this.#values = values
    this.#members = members
  }

  /** Reads `json` for an object that exists, and changes nothing yet. */
  prepare(object: GObject, json: unknown, place: Place): Change[] | undefined {
    if (object instanceof ListStore) {
      const items = this.#values.readItems((object as Store).itemClass, json)
      return [() => this.#setRows(object as Store, items as GObject[])]
    }
    const type = this.#members.typeOf(object.gtype, json)
    if (type === object.gtype) return this.#prepareObject(object, json as Values, place)
    if (type !== FAILED) this.#walk.problem(`An existing ${object.gtype.name} cannot become a ${type.name}`)
    return undefined
  }

  #prepareObject(object: GObject, json: Values, place: Place): Change[] {
    const mapping = mappingOf(object.gtype)
    const values: Values = {}
    const deferred = this.#members.read(object.gtype, mapping, json, values, false) ?? []
    const given = new Map<Member | undefined, string>()
    for (const name of Object.keys(json)) {
      const member =
        mapping.find(name) ?? (this.#walk.options.lenient ? mapping.findLoosely(name)[0] : undefined)
      if (!given.has(member) || mapping.find(name)) given.set(member, name)
    }
    const refills: Change[] = []
    for (const member of mapping.members) {
      const { key, spec } = member
      if (member.isConstructOnly && Object.hasOwn(values, key)) {
        this.#walk.path.push(given.get(member)!)
        this.#expectCurrent(object, member, values[key], place)
        this.#walk.path.pop()
        delete values[key]
      }
      // A save leaves out the spec's default, which need not be what a new parent gave its child.
      const isReset = place.isNew ? member.hasFixedDefault : this.#walk.options.reset
      if (!isReset || given.has(member) || !isResettable(object, member)) continue
      if (member.form === 'list') refills.push(this.#refill(object, key, spec.defaultValue))
      else values[key] = spec.defaultValue
    }
    return this.prepareDeferred(object, deferred, json, values, place, refills)
  }

  /** A construct-only property cannot take another value. */
  #expectCurrent(object: GObject, member: Member, value: unknown, place: Place): void {
    if (value === FAILED) return
    // With references, an equal object will not do: others may refer to the one that was read.
    const isByIdentity = this.#walk.options.references && holdsObjects(member)
    if (
      isByIdentity
        ? member.spec.equals(object.getProperty(member.key), value)
        : hasValue(object, member, value)
    )
      return
    if (place.isReadOnly && !this.#walk.options.strict) this.#walk.skip()
    else
      this.#walk.problem(
        `${object.gtype.name}.${member.key} can be set only in the constructor`,
        'construct-only',
      )
  }

  /** Returns the changes that store `values` and the deferred members. */
  prepareDeferred(
    object: GObject,
    deferred: readonly Deferred[],
    json: Values,
    values: Values,
    place: Place,
    refills: Change[] = [],
  ): Change[] {
    const { hasHooks, rules } = mappingOf(object.gtype)
    for (const { member, name } of deferred) {
      this.#walk.path.push(name)
      if ((member.isReadOnly || member.isConstructOnly) && this.#links?.isReference(json[name])) {
        this.#expectHeld(object, member, this.#values.read(member, json[name]))
      } else if (member.isOwned) {
        const change =
          hasHooks && !member.isConstructOnly
            ? this.#hookedChild(object as Serializable, member, json[name], place)
            : this.#child(object, member, json[name], place)
        if (change) refills.push(...change)
      } else {
        const read =
          hasHooks && !member.spec.$isRequired
            ? this.#hooked(object as Serializable, member, json[name])
            : this.#values.read(member, json[name])
        const value = read === SKIP ? FAILED : this.#walk.admit(member, read)
        if (value !== FAILED && member.form === 'list' && !this.#links?.isWhole(value))
          refills.push(this.#refill(object, member.key, value))
        else if (value !== FAILED) values[member.key] = value
      }
      this.#walk.path.pop()
    }
    if (this.#walk.options.merge && !place.isNew) {
      const mapping = mappingOf(object.gtype)
      for (const key of Object.keys(values))
        if (isNeedless(object, mapping.find(key)!, values[key])) delete values[key]
    }
    return [{ object, values, path: rules.length > 0 ? [...this.#walk.path] : undefined }, ...refills]
  }

  /** A list keeps its identity, so that the views on it follow. */
  #refill(object: GObject, key: string, source: unknown): () => void {
    return () => this.#setRows(object.getProperty(key) as Store, (source as Store).toArray())
  }

  /** A property that no caller can set may refer only to what it holds. */
  #expectHeld(object: GObject, member: Member, value: unknown): void {
    if (value === FAILED || value === object.getProperty(member.key)) return
    this.#walk.problem(
      `${object.gtype.name}.${member.key} holds a child of its own, and cannot refer to another object`,
      member.isReadOnly ? 'read-only' : 'construct-only',
    )
  }

  /** Where there is no child to fill, or null to fill it with, the property is like any other of its flags. */
  #child(parent: GObject, member: Member, json: unknown, place: Place): Change[] | undefined {
    const child = this.#walk.attempt(() => ownedChild(parent, member))
    if (child === FAILED) return undefined
    if (child && !(json === null && member.kind.isValid(null)))
      return this.prepare(child, json, member.isReadOnly ? { ...place, isReadOnly: true } : place)
    if (member.isReadOnly) this.#members.skipReadOnly(parent.gtype, member)
    else this.#expectCurrent(parent, member, this.#walk.admit(member, this.#values.read(member, json)), place)
    return undefined
  }

  /** `standard` gives the child, still unchanged. Another object from the hook is copied into the child. */
  #hookedChild(parent: Serializable, member: Member, json: unknown, place: Place): Change[] | undefined {
    let change: Change[] | undefined
    const standard = (other: unknown = json): unknown => {
      // A form of the saving hook's own, such as an id, says nothing that could fill the child.
      if (typeof other === 'object') change = this.#child(parent, member, other, place)
      else this.#members.skipReadOnly(parent.gtype, member)
      return change ? parent.getProperty(member.key) : SKIP
    }
    const read = this.#askHook(parent, member, json, standard)
    if (read === SKIP || this.#walk.admit(member, read) === FAILED) return undefined
    if (read === parent.getProperty(member.key)) return change
    const writer = new Writer({ allValues: true, typeTags: this.#walk.options.typeTags ?? false })
    const state = this.#walk.attempt(() => writer.writeValue(member, read))
    return state === FAILED ? undefined : this.#child(parent, member, state, place)
  }

  #hooked(object: Serializable, member: Member, json: unknown): unknown {
    const standard = (other: unknown = json): unknown => {
      const value = this.#values.read(member, other)
      return value === FAILED ? SKIP : value
    }
    return this.#askHook(object, member, json, standard)
  }

  #askHook(
    object: Serializable,
    member: Member,
    json: unknown,
    standard: (json?: JsonValue) => unknown,
  ): unknown {
    this.#walk.ownsJson = false
    return this.#walk.attempt(() => object.deserializeProperty(member.spec, json as JsonValue, standard))
  }
}
