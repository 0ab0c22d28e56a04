import { SKIP, type GObject } from '../../../core.js'
import { ListStore } from '../../../list/index.js'
import type { Assignment } from '../../../transaction/change.js'
import type { JsonValue } from '../../value.js'
import { isFillable, isSwapped, ownedChild } from '../children.js'
import { isLoaded, mappingOf, type ClassMapping, type Member } from '../class-mapping.js'
import type { Serializable } from '../hooks.js'
import { Writer } from '../save/writer.js'
import type { Update } from './commit.js'
import { hasValue, isNeedless } from './compare.js'
import { isUpserted, upsertRows, upsertValue } from './graph/upsert.js'
import { leavesOut } from './leave-out.js'
import { isHooked, type Deferred, type MemberReader } from './members.js'
import { once } from './once.js'
import { freshLike, isFilled, isResettable } from './reset.js'
import { reconcileRows, replaceRows } from './rows.js'
import { isLive, type Links, type ValueReader } from './values.js'
import { FAILED, type Values, type Walk } from './walk.js'

type Store = ListStore<GObject>

/** Where an object that is loaded in place stands. */
interface Place {
  /** Its parent was made by this load. */
  readonly isNew: boolean
  /** It is reached through a read-only property, so its parent alone decides how it is constructed. */
  readonly isReadOnly: boolean
  /** For `reset`: gives the child as a new parent has it. */
  readonly fresh?: () => GObject | undefined
}

export const EXISTING: Place = { isNew: false, isReadOnly: false }
const NEW: Place = { isNew: true, isReadOnly: false }

/** Loads into objects that exist. It changes nothing itself, but returns the changes to make. */
export class Updater {
  readonly #walk: Walk
  readonly #values: ValueReader
  readonly #members: MemberReader
  readonly #links: Links | undefined

  constructor(walk: Walk, values: ValueReader, members: MemberReader, links?: Links) {
    this.#links = links
    this.#walk = walk
    this.#values = values
    this.#members = members
  }

  /** @param place Undefined for a reset. */
  #setRows(store: Store, rows: readonly GObject[], place: Place | undefined): void {
    const { merge } = this.#walk.options
    if (!this.#links) replaceRows(store, rows)
    else if (merge !== 'upsert' || place?.isNew || !isUpserted(store, rows)) reconcileRows(store, rows, merge)
    else if (place) upsertRows(store, rows)
  }

  /** Reads `json` for an object that exists, and changes nothing yet. */
  prepare(object: GObject, json: unknown, place: Place): Update[] | undefined {
    if (object instanceof ListStore) {
      const items = this.#values.readItems((object as Store).itemClass, json)
      return [() => this.#setRows(object as Store, items as GObject[], place)]
    }
    if (isLive(json, object.gtype)) return this.#copy(object, json, place)
    const type = this.#members.typeOf(object.gtype, json)
    if (type === object.gtype) return this.#prepareObject(object, json as Values, place)
    if (type !== FAILED) this.#walk.obstacle(`An existing ${object.gtype.name} cannot become a ${type.name}`)
    return undefined
  }

  #prepareObject(object: GObject, json: Values, place: Place): Update[] {
    this.#walk.loaded(object, json, place.isNew)
    const mapping = mappingOf(object.gtype)
    const resets = place.isNew || this.#walk.options.reset
    return this.#prepareMembers(object, mapping, json, place, resets || mapping.constructOnly.length > 0)
  }

  /** How `json` spells each member that it has. */
  #namesIn(json: Values, mapping: ClassMapping): Map<Member | undefined, string> {
    const given = new Map<Member | undefined, string>()
    for (const name of Object.keys(json)) {
      const member =
        mapping.find(name) ?? (this.#walk.options.lenient ? mapping.findLoosely(name)[0] : undefined)
      if (!given.has(member) || mapping.find(name)) given.set(member, name)
    }
    return given
  }

  /** @param visitsAll Whether members that are absent or construct-only need a look. */
  #prepareMembers(
    object: GObject,
    mapping: ClassMapping,
    json: Values,
    place: Place,
    visitsAll: boolean,
  ): Update[] {
    const values: Values = {}
    const deferred = this.#members.read(object.gtype, mapping, json, values, false) ?? []
    if (!visitsAll && deferred.length === 0)
      return this.#prepareDeferred(object, deferred, json, values, place)
    const given = this.#namesIn(json, mapping)
    const refills: Update[] = []
    const fresh = once(() => place.fresh?.() ?? freshLike(object))
    const inner = { ...place, fresh }
    for (const member of mapping.members) {
      const { key } = member
      const isLeftOut =
        this.#walk.options.onInvalid &&
        !Object.hasOwn(values, key) &&
        !deferred.some((each) => each.member === member)
      if (member.isConstructOnly && Object.hasOwn(values, key)) {
        this.#walk.path.push(given.get(member)!)
        this.#expectCurrent(object, member, values[key], place)
        this.#walk.path.pop()
        delete values[key]
      }
      if (isLeftOut || !given.has(member)) this.#absent(object, member, inner, values, refills)
    }
    return this.#prepareDeferred(object, deferred, json, values, inner, refills)
  }

  /** Resets a member that the JSON does not give, where that is called for. */
  #absent(object: GObject, member: Member, place: Place, values: Values, refills: Update[]): void {
    // A save leaves out the spec's default, which need not be what a new parent gave its child.
    const isReset = place.isNew
      ? member.hasFixedDefault && !(member.isReadOnly && member.field.holdsObjects)
      : this.#walk.options.reset
    if (!isReset || !isResettable(object, member, this.#walk.options.trusted)) return
    // An object that is kept does not lose its id.
    if (member.kind.$isIdentifier && this.#walk.options.merge && !place.isNew) return
    if (!isFilled(member)) return this.#store(object, member, member.spec.defaultValue, values, refills)
    const fresh = place.fresh?.()
    const source = fresh ? member.property.peek(fresh) : member.spec.defaultValue
    refills.push(...this.#copyInto(object, member, source, undefined, new Map([[fresh, object]])))
  }

  /**
   * Gives `object` the values of `source`, without the way through JSON.
   * @param place Undefined for a reset, whose source is dropped afterwards.
   * @param twins For a reset: each part of the source, with the object that it stands for.
   */
  #copy(object: GObject, source: GObject, place: Place | undefined, twins?: Map<unknown, GObject>): Update[] {
    if (source === object) return []
    twins?.set(source, object)
    const { readable, rules } = mappingOf(object.gtype)
    const values: Values = {}
    const refills: Update[] = []
    for (const member of readable) {
      if (!isLoaded(member, this.#walk.options) || !mappingOf(source.gtype).findProperty(member.key)) continue
      if (!place && !member.spec.$isRequired && !isResettable(object, member, true)) continue
      const outer = this.#walk.enter(member.dashedName, member)
      const held = member.property.peek(source)
      const value = twins?.get(held) ?? held
      if (isFilled(member)) refills.push(...this.#copyInto(object, member, value, place, twins))
      else if (member.isConstructOnly) {
        if (place) this.#expectCurrent(object, member, value, place)
      } else if (value !== undefined) this.#store(object, member, value, values, refills)
      this.#walk.leave(outer)
    }
    return [{ object, values, path: rules.length > 0 ? [...this.#walk.path] : undefined }, ...refills]
  }

  /** `#copy` for the list or the owned child that a property holds. */
  #copyInto(
    parent: GObject,
    member: Member,
    source: unknown,
    place: Place | undefined,
    twins?: Map<unknown, GObject>,
  ): Update[] {
    const child = member.isOwned ? ownedChild(parent, member) : (parent.getProperty(member.key) as GObject)
    if (!child || !source || !isFillable(source) || source === child) return []
    if (!(child instanceof ListStore)) {
      return this.#copy(child, source, place && { ...place, isReadOnly: member.isReadOnly }, twins)
    }
    const rows = (source as Store).toArray()
    return [
      () => {
        // A constructor may have given its rows a link to itself.
        for (const row of twins ? rows : []) {
          for (const { form, property, spec } of mappingOf(row.gtype).members) {
            const twin = form === 'object' && !spec.$isComputed && twins!.get(property.peek(row) ?? null)
            if (twin) property.write(row, twin)
          }
        }
        this.#setRows(child as Store, rows, place)
      },
    ]
  }

  /** Read-only state goes in after the other values and the lists, whose setters and handlers may change it. */
  #store(object: GObject, member: Member, value: unknown, values: Values, refills: Update[]): void {
    if (!member.isReadOnly) values[member.key] = value
    else if (!this.#walk.options.merge || !isNeedless(object, member, value))
      refills.push({ late: { object, property: member.property, value: member.property.admit(value) } })
  }

  /** A construct-only property cannot take another value. */
  #expectCurrent(object: GObject, member: Member, value: unknown, place: Place): void {
    if (value === FAILED) return
    // With references, an equal object will not do: others may refer to the one that was read.
    const isByIdentity = this.#walk.options.references && member.field.holdsObjects && !member.isReference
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

  /** For an object that this load has made. @param later What its setters did not accept in the constructor. */
  prepareNew(
    object: GObject,
    deferred: readonly Deferred[],
    json: Values,
    later: readonly Assignment[],
  ): Update[] {
    return [...this.#prepareDeferred(object, deferred, json, {}, NEW), ...later.map((late) => ({ late }))]
  }

  /** Returns the changes that store `values` and the deferred members. */
  #prepareDeferred(
    object: GObject,
    deferred: readonly Deferred[],
    json: Values,
    values: Values,
    place: Place,
    refills: Update[] = [],
  ): Update[] {
    const mapping = mappingOf(object.gtype)
    const { hasHooks, rules } = mapping
    for (const { member, name } of deferred) {
      const outer = this.#walk.enter(name, member)
      const known = this.#walk.problemCount
      const given = json[name]
      const isStored = member.needsTrust || isSwapped(object, member, given, this.#walk.options)
      let changes: Update[] = []
      if (!isStored && (member.isReadOnly || member.isConstructOnly) && this.#links?.isReference(given)) {
        this.#expectHeld(object, member, this.#values.read(member, given))
      } else if (!isStored && member.isOwned) {
        const fresh = (): GObject | undefined => {
          const other = place.fresh?.()
          return other && ownedChild(other, member)
        }
        changes =
          (hasHooks && !member.isConstructOnly
            ? this.#hookedChild(object as Serializable, member, given, { ...place, fresh })
            : this.#child(object, member, given, { ...place, fresh })) ?? []
      } else {
        const read = isHooked(mapping, member)
          ? this.#hooked(object as Serializable, member, given)
          : this.#values.read(member, given)
        const value = read === SKIP ? FAILED : this.#walk.admit(member, read)
        if (value !== FAILED && member.form === 'list' && !this.#links?.isWhole(value))
          changes.push(this.#refill(object, member.key, value, place))
        else if (value !== FAILED) this.#store(object, member, value, values, changes)
      }
      if (member.isReadOnly && (member.isOwned || member.needsTrust) && this.#walk.takeObstacles(known)) {
        this.#links?.leaveOut(given)
        this.#walk.skip()
      } else if (leavesOut(this.#walk, mapping, member, given, known, place === NEW)) {
        delete values[member.key]
        if (place !== NEW) this.#absent(object, member, place, values, refills)
      } else for (const change of changes) refills.push(change)
      this.#walk.leave(outer)
    }
    if (this.#walk.options.merge && !place.isNew) {
      for (const key of Object.keys(values)) {
        const member = mapping.findProperty(key)!
        if (this.#walk.options.merge === 'upsert') values[key] = upsertValue(object, member, values[key])
        if (isNeedless(object, member, values[key])) delete values[key]
      }
    }
    return [{ object, values, path: rules.length > 0 ? [...this.#walk.path] : undefined }, ...refills]
  }

  /** A list keeps its identity, so that the views on it follow. */
  #refill(object: GObject, key: string, source: unknown, place: Place): () => void {
    return () => this.#setRows(object.getProperty(key) as Store, (source as Store).toArray(), place)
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
  #child(parent: GObject, member: Member, json: unknown, place: Place): Update[] | undefined {
    const child = this.#walk.attempt(() => ownedChild(parent, member))
    if (child === FAILED) return undefined
    if (child && !(json === null && member.kind.isValid(null)))
      return this.prepare(child, json, member.isReadOnly ? { ...place, isReadOnly: true } : place)
    if (member.isReadOnly) this.#members.skipReadOnly(parent.gtype, member)
    else this.#expectCurrent(parent, member, this.#walk.admit(member, this.#values.read(member, json)), place)
    return undefined
  }

  /** `standard` gives the child, still unchanged. Another object from the hook is copied into the child. */
  #hookedChild(parent: Serializable, member: Member, json: unknown, place: Place): Update[] | undefined {
    let change: Update[] | undefined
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
    let state = read
    try {
      // By way of JSON, the child shares no rows with an object that the hook may give again.
      state = writer.writeValue(member, read)
    } catch {
      // What has no JSON form is copied as it is.
    }
    return this.#child(parent, member, state, place)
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
