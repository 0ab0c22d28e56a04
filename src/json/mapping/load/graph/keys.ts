import { unknownName } from '../../../../base/names.js'
import { show } from '../../../../base/show.js'
import { classOf, SKIP, type GObject, type GType } from '../../../../core.js'
import { ListStore, type ParamSpecList } from '../../../../list/index.js'
import { formatPath, type JsonValue } from '../../../value.js'
import { mappingOf, type Member, type Shape } from '../../class-mapping.js'
import type { Serializable } from '../../hooks.js'
import { isHooked } from '../members.js'
import { nameIn } from '../read-id.js'
import type { ValueReader } from '../values.js'
import { FAILED, type Walk } from '../walk.js'
import type { Body, Outline } from './outline.js'

export const comparable = (key: unknown): unknown => (key instanceof Date ? key.getTime() : key)

/** The keys by which a merge tells rows apart. */
export class Keys {
  /** The property that holds them. Undefined for a merge by position. */
  readonly name: string | undefined
  readonly #walk: Walk
  readonly #outline: Outline
  readonly #values: ValueReader
  /** An existing object of each class. A hook is a method, and the row that it is for is yet to be found. */
  readonly #readers = new Map<GType, GObject>()
  readonly #hooked = new Map<Body, unknown>()

  constructor(walk: Walk, outline: Outline, values: ValueReader) {
    const { merge } = walk.options
    this.name = typeof merge === 'object' ? merge.key : undefined
    this.#walk = walk
    this.#outline = outline
    this.#values = values
  }

  /** Refuses a key that no class has, and two rows of one list with the same key. */
  check(root: Body, existing: Iterable<GObject>): void {
    if (this.name === undefined) return
    this.#checkKeyExists(this.name, root, existing)
    for (const { rows, links, json } of this.#outline.bodies) {
      if (rows.length > 0) this.#checkUnique(rows)
      for (const { member, name } of links)
        if (
          member.form === 'array' &&
          !member.isReference &&
          !member.element!.element &&
          Array.isArray(json[name])
        )
          this.#checkUnique(json[name])
    }
  }

  #checkKeyExists(key: string, root: Body, existing: Iterable<GObject>): void {
    const types = new Set<GType>()
    for (const { type, itemClass } of [root, ...this.#outline.bodies]) types.add(itemClass?.gtype ?? type)
    for (const object of existing)
      if (object instanceof ListStore) for (const row of object as ListStore) types.add(row.gtype)
    const names: string[] = []
    for (const type of types) {
      if (!classOf(type)) continue
      const mapping = mappingOf(type)
      const found = mapping.findProperty(key)
      if (found && (found.element || found.field.holdsObjects || found.spec.options.writeOnly))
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
      const member = body && this.memberOf(body.type)
      const key = member && this.of(body, member)
      if (key === undefined) continue
      const first = seen.get(key) ?? body!
      seen.set(key, first)
      if (first === body) continue
      const message = `The key ${show(key)} is given twice, first at ${formatPath(first.path)}`
      this.#walk.at(
        [...body!.path, this.nameOf(body!, member!) ?? member!.dashedName],
        () => this.#walk.problem(message),
        body!.scope,
      )
    }
  }

  memberOf(type: GType): Member | undefined {
    const member = this.name === undefined ? undefined : mappingOf(type).findProperty(this.name)
    return member?.spec.options.writeOnly ? undefined : member
  }

  /** The key of an existing object, if its class has one. */
  ofObject(object: GObject, member: Member): unknown {
    if (!this.#readers.has(object.gtype)) this.#readers.set(object.gtype, object)
    return comparable(object.getProperty(member.key))
  }

  nameOf({ json, type }: Body, member: Member): string | undefined {
    return nameIn(json, type, member, this.#walk.options.lenient)
  }

  /** A save leaves out a key that equals its default. Null is no key. */
  of(body: Body, member: Member): unknown {
    const name = this.nameOf(body, member)
    const key = name === undefined ? member.defaultValue : this.#read(body, member, body.json[name])
    return key === FAILED || key === null ? undefined : comparable(key)
  }

  #read(body: Body, member: Member, json: unknown): unknown {
    const standard = (other: unknown = json): unknown => this.#values.read(member, other)
    const reader = isHooked(mappingOf(body.type), member) && this.#readers.get(body.type)
    if (!reader) return standard()
    if (this.#hooked.has(body)) return this.#hooked.get(body)
    let key: unknown = FAILED
    try {
      key = (reader as Serializable).deserializeProperty(member.spec, json as JsonValue, standard)
    } catch {
      // The load asks the hook again, and reports this.
    }
    this.#hooked.set(body, key === SKIP ? standard() : key)
    return this.#hooked.get(body)
  }
}
