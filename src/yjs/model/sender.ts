// Turns the model's own changes into entries. It compares the model with the nodes, so a change that a failed
// transaction took back comes to nothing. It alters no node: they learn of the entries as they would from a peer.
import { GObjectError } from '../../base/errors.js'
import type { GObject } from '../../core.js'
import type { Subscription } from '../../document/subscription.js'
import { messageOf } from '../../json/error.js'
import type { Member } from '../../json/mapping/class-mapping.js'
import { setMember, type JsonObject, type JsonValue } from '../../json/value.js'
import { ListStore } from '../../list/index.js'
import type { ClassNames } from '../class-names.js'
import { Node } from '../document/node.js'
import type { Replica } from '../document/replica.js'
import { defaultKind, kindOf, type Kind } from '../kinds.js'
import { childKey, parseEntry, ROOT, START } from '../layout.js'
import { encodeExactly, textOf } from '../values.js'
import { RowMoves } from './row-moves.js'

/** What all senders of one link share. */
export interface Desk {
  readonly replica: Replica
  readonly document: Subscription
  readonly names: ClassNames
  /** A number that tells this peer from others. */
  peer(): number
  newKey(): string
}

const isDefault = (member: Member, value: unknown): boolean =>
  member.hasFixedDefault &&
  (typeof value === 'number'
    ? Object.is(member.defaultValue, value)
    : member.field.isSame(member.defaultValue, value))

/** Gathers the entries of one change. */
export class Sender {
  readonly #desk: Desk
  readonly #entries = new Map<string, string>()
  /** The objects that the document does not have yet. */
  readonly #newcomers = new Map<Node, GObject>()
  readonly #lists = new Set<Node>()

  constructor(desk: Desk) {
    this.#desk = desk
  }

  /** Puts the whole model into a document that is empty. */
  sendRoot(): void {
    const { root } = this.#desk.replica
    this.#newcomers.set(root, root.object!)
  }

  sendRows(list: Node): void {
    this.#lists.add(list)
  }

  /** For an object that has come back: what was done to it meanwhile. */
  sendReturn(node: Node): void {
    const object = node.object!
    const differs = (member: Member): boolean => {
      const value = member.field.read(object)
      const known = node.valueOf(member, node.overruled?.has(member))
      if (known === undefined) return value !== undefined && !isDefault(member, value)
      return textOf(this.#encode(member, value)) !== textOf(this.#encode(member, known))
    }
    this.sendValues(node, node.kind!.members.filter(differs), node.isOutsider)
    if (object instanceof ListStore) this.sendRows(node)
  }

  sendValues(node: Node, changed: readonly Member[], needsObjectEntry = false): void {
    if (changed.length === 0 && !needsObjectEntry) return
    const [object, kind] = [node.object!, node.kind!]
    const written = new Map<string, JsonValue>()
    // What has been overruled is now this peer's choice. Otherwise it would return once the rule allowed it.
    for (const member of [...changed, ...(node.overruled ?? [])]) {
      const value = member.field.read(object)
      if (value === undefined) continue
      written.set(member.name, this.#encode(member, value))
      this.#entries.set(`${node.key}/${member.name}`, textOf(written.get(member.name)!))
    }
    if (!kind.canRefuse && !needsObjectEntry) return
    // From the entries and not from the object, so that what this peer does not understand stays.
    const values = node.text === undefined ? {} : (parseEntry(node.text) as [unknown, JsonObject])[1]
    for (const [name, { text }] of node.edits ?? [])
      if (text !== undefined && !written.has(name)) setMember(values, name, parseEntry(text))
    for (const [name, json] of written) setMember(values, name, json)
    this.#writeObject(node, kind, values, false)
  }

  /** Throws for what cannot be shared. Call `abandon` then. */
  finish(): Map<string, string> {
    const { replica, document } = this.#desk
    const moves = new RowMoves(this.#desk, (object) => this.#nodeFor(object))
    const newcomers = this.#newcomers.entries()
    const lists = this.#lists.values()
    // Rows lead to new objects, and those to lists. An iterator that has ended would miss what comes later.
    for (let sent = 0, listed = 0; sent < this.#newcomers.size || listed < this.#lists.size;) {
      for (; sent < this.#newcomers.size; sent++) this.#sendNew(...newcomers.next().value!)
      for (; listed < this.#lists.size; listed++) {
        const list = lists.next().value!
        moves.compare(list, document.holds(list.object!) || this.#newcomers.has(list))
      }
    }
    moves.write(this.#entries)
    for (const [node, object] of this.#newcomers) {
      if (document.holds(object)) continue
      node.rows?.reset([])
      node.hold(object, true)
      replica.dirty.delete(node)
    }
    return this.#entries
  }

  abandon(): void {
    const { replica } = this.#desk
    for (const node of this.#newcomers.keys()) {
      node.rows?.reset([])
      if (node !== replica.root) replica.bind(node, undefined)
    }
  }

  #sendNew(node: Node, object: GObject): void {
    const kind = kindOf(object)
    // Every peer that starts with this model writes these keys, and must not replace another's edits.
    const isCommon = node.key.startsWith(ROOT)
    const values: JsonObject = {}
    for (const member of kind.members) {
      const value = member.field.read(object)
      if (value === undefined || isDefault(member, value) || this.#isDefaultChild(node, member, value))
        continue
      values[member.name] = this.#encode(member, value)
      if (isCommon) this.#entries.set(`${START}${node.key}/${member.name}`, textOf(values[member.name]!))
    }
    const hasValues = Object.keys(values).length > 0
    if (node.givenKind !== kind || (hasValues && (!isCommon || kind.canRefuse)))
      this.#writeObject(
        node,
        kind,
        isCommon && !kind.canRefuse ? {} : values,
        !this.#desk.document.holds(object),
      )
    if (!(object instanceof ListStore) || (object.$items.length === 0 && !node.rows)) return
    this.#desk.replica.rowsOf(node).reset((object as ListStore).$items.slice())
    this.sendRows(node)
  }

  /** Also gives a child of the root a key that other peers will choose for theirs. */
  #isDefaultChild(holder: Node, member: Member, value: unknown): boolean {
    if (!member.field.holdsObjects || member.isReference || member.element || value === null) return false
    const { replica } = this.#desk
    const [child, made, key] = [value as GObject, defaultKind(member), childKey(holder.key, member.name)]
    if (key === undefined || replica.nodeOf(child)) return false
    const isMade = made === kindOf(child)
    if (!isMade && (made || !holder.key.startsWith(ROOT))) return false
    const node = replica.nodeAt(key)
    if (isMade && !node.givenKind) replica.giveKind(node, made)
    this.#admit(node, child)
    return isMade
  }

  #writeObject(node: Node, kind: Kind, values: JsonObject, isOutsider: boolean): void {
    const name = node.key === ROOT ? ROOT : this.#desk.names.nameOf(kind)
    this.#entries.set(node.key, textOf(isOutsider ? [name, values, true] : [name, values]))
  }

  #encode(member: Member, value: unknown): JsonValue {
    try {
      return encodeExactly(
        member,
        value,
        (each: GObject | Node) => (each instanceof Node ? each : this.#nodeFor(each)).key,
      )
    } catch (cause) {
      throw new GObjectError(
        'unserializable',
        `${member.spec.$label} cannot be shared: ${messageOf(cause)}`,
        { cause },
      )
    }
  }

  #nodeFor(object: GObject): Node {
    const { replica } = this.#desk
    return replica.nodeOf(object) ?? this.#admit(replica.nodeAt(this.#desk.newKey()), object)
  }

  #admit(node: Node, object: GObject): Node {
    this.#desk.replica.bind(node, object)
    this.#newcomers.set(node, object)
    return node
  }
}
