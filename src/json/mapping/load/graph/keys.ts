import { unknownName } from '../../../../base/names.js'
import { show } from '../../../../base/show.js'
import { GObject, SKIP, type GType } from '../../../../core.js'
import { ListStore, type ParamSpecList } from '../../../../list/index.js'
import { formatPath, type JsonValue } from '../../../value.js'
import { isMapped, mappingOf, type Member, type Shape } from '../../class-mapping.js'
import type { Serializable } from '../../hooks.js'
import { isHooked } from '../members.js'
import { nameIn } from '../read-id.js'
import type { ValueReader } from '../values.js'
import { FAILED, type Walk } from '../walk.js'
import type { Body, Outline } from './outline.js'

const NO_KEY = Symbol()

/** A server's rows mostly come in the order of their numbers, which shows without a table that none is repeated. */
const isRising = (keys: readonly unknown[]): boolean =>
  keys.every((key, at) => typeof key === 'number' && (at === 0 || key > (keys[at - 1] as number)))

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
  #latest: { readonly type: GType; readonly member: Member | undefined } | undefined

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
    for (const body of this.#outline.bodies) {
      const { rows, links, json } = body
      if (rows.length > 0) this.#checkUnique(this.#outline.rowBodiesOf(body))
      for (const { member, name } of links)
        if (
          member.form === 'array' &&
          !member.isReference &&
          !member.element!.element &&
          Array.isArray(json[name])
        )
          this.#checkUnique(this.#outline.findAll(json[name]))
    }
  }

  #checkKeyExists(key: string, root: Body, existing: Iterable<GObject>): void {
    const typeOf = ({ type, itemClass }: Body): GType => itemClass?.gtype ?? type
    const types = new Set([typeOf(root)])
    const hasKey = (type: GType): boolean => isMapped(type) && mappingOf(type).findProperty(key) !== undefined
    const isFound = this.#outline.bodies.some((body) => (types.add(typeOf(body)), hasKey(typeOf(body))))
    for (const object of isFound ? [] : existing)
      if (object instanceof ListStore) for (const row of object as ListStore) types.add(row.gtype)
    const names: string[] = []
    for (const type of types) {
      if (!isMapped(type)) continue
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

  #checkUnique(rows: readonly (Body | undefined)[]): void {
    const keys = rows.map((body) => {
      const member = body && this.memberOf(body.type)
      return member && this.of(body, member)
    })
    if (isRising(keys)) return
    const seen = new Map<unknown, Body>()
    for (const [at, body] of rows.entries()) {
      const key = keys[at]
      if (key === undefined) continue
      const first = seen.get(key)
      if (!first) seen.set(key, body!)
      if (!first || first === body) continue
      const member = this.memberOf(body!.type)
      const message = `The key ${show(key)} is given twice, first at ${formatPath(first.path)}`
      this.#walk.at(
        [...body!.path, this.nameOf(body!, member!) ?? member!.dashedName],
        () => this.#walk.problem(message),
        body!.scope,
      )
    }
  }

  memberOf(type: GType): Member | undefined {
    if (this.#latest?.type === type) return this.#latest.member
    const found = this.name === undefined ? undefined : mappingOf(type).findProperty(this.name)
    this.#latest = { type, member: found?.spec.options.writeOnly ? undefined : found }
    return this.#latest.member
  }

  /** The key of an existing object, if its class has one. */
  ofObject(object: GObject, member: Member, gtype = object.gtype): unknown {
    if (mappingOf(gtype).hasHooks && !this.#readers.has(gtype)) this.#readers.set(gtype, object)
    return comparable(member.property.read(object))
  }

  /** Gives the first of `rows` that has a key. While they are asked for in their order, it needs no table. */
  finderIn(rows: readonly unknown[]): (key: unknown) => unknown {
    const keys = rows.map((row) => {
      const type = this.name !== undefined && row instanceof GObject && row.gtype
      const member = type && this.memberOf(type)
      return member ? this.ofObject(row as GObject, member, type) : NO_KEY
    })
    let byKey: Map<unknown, unknown> | undefined
    let next = 0
    return (key) => {
      if (!byKey && next < keys.length && keys[next] === key) return rows[next++]
      byKey ??= new Map(keys.map((each, at) => [each, rows[at]] as const).reverse())
      return byKey.get(key)
    }
  }

  nameOf({ json, type }: Body, member: Member): string | undefined {
    return nameIn(json, type, member, this.#walk.options.lenient)
  }

  /** A save leaves out a key that equals its default. Null is no key. */
  of(body: Body, member: Member): unknown {
    if (body.key !== undefined) return body.key
    const name = this.nameOf(body, member)
    const read = name === undefined ? member.defaultValue : this.#read(body, member, body.json[name])
    const key = read === FAILED || read === null ? undefined : comparable(read)
    // What a hook makes of it is known only once there is an object to ask.
    return mappingOf(body.type).hasHooks ? key : (body.key = key)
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
