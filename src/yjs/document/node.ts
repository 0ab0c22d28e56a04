// The document in memory. A node is what the entries say of one object, whether or not the model has made it.
import type { GObject } from '../../core.js'
import type { Member } from '../../json/mapping/class-mapping.js'
import type { Kind } from '../kinds.js'
import { FIRST } from '../layout.js'
import { comparePositions, type Position } from '../positions.js'
import type { Fault } from '../problems.js'
import type { Row, Rows } from './rows.js'

/** A property of `from` that has `to` in its value. */
export interface Edge {
  readonly from: Node
  readonly member: Member
  readonly to: Node
}

export interface Place {
  readonly list: Node
  readonly position: Position
}

/** A property's own entry. The value is undefined if it cannot be used. */
export interface Edit {
  readonly text: string | undefined
  readonly value: unknown
}

const NONE: readonly never[] = []

export class Node {
  readonly key: string
  /** Undefined until the document names a class that can be made. */
  kind: Kind | undefined
  /** The kind that it has without an entry, as the root or as a default child. */
  givenKind: Kind | undefined
  /** The text of the object's entry. */
  text: string | undefined
  /** The values in that entry, by the index of their member. A node stands for each object in a value. */
  base: unknown[] | undefined
  /** What is wrong with the values in that entry. */
  faults: readonly Fault[] | undefined
  edits: Map<string, Edit> | undefined
  /** The members whose merged value has given way to the one in `base`. */
  overruled: ReadonlySet<Member> | undefined
  /** Whether it was written only because a reference leads to it. */
  isOutsider = false

  edges: readonly Edge[] = NONE
  holders: Set<Edge> | undefined
  referrers: Set<Edge> | undefined
  slots: readonly Slot[] = NONE
  /** For a list. */
  rows: Rows | undefined

  /** Whether it has a kind and all required values. */
  isUsable = false
  /** Whether the root leads to it. */
  isLive = false
  /** Whether a reference with `onRemove: 'remove'` keeps it out of its lists. */
  isHidden = false
  /** Whether its class has refused all that the document offers. */
  isRefused = false
  /** One that has left the model is kept only while others keep it, as a history does. */
  #object: GObject | WeakRef<GObject> | undefined

  constructor(key: string) {
    this.key = key
  }

  get object(): GObject | undefined {
    return this.#object instanceof WeakRef ? this.#object.deref() : this.#object
  }

  hold(object: GObject | undefined, isWeak = false): void {
    this.#object = object && isWeak ? new WeakRef(object) : object
  }

  /** Undefined if the document has none. */
  valueOf(member: Member, isOverruled = false): unknown {
    const edited = isOverruled ? undefined : this.edits?.get(member.name)?.value
    return edited === undefined ? this.base?.[member.index] : edited
  }

  /** Whether it can be made, and the member's type takes it. */
  fits(member: Member): boolean {
    return this.isUsable && this.kind!.fits(member)
  }

  *children(): Iterable<Node> {
    for (const slot of this.rows?.slots ?? []) yield slot.node
    for (const { member, to } of this.edges) if (!member.isReference) yield to
  }

  get firstSlot(): Slot | undefined {
    return this.slots.find(({ name }) => name === FIRST)
  }

  /** Whether it has gone in the ordinary way, so that nobody needs to hear of its faults. */
  get isRemoved(): boolean {
    if (this.isLive || this.isHidden) return this.isHidden
    const above = [
      ...this.slots.filter(({ text }) => text !== undefined).map(({ place }) => place?.list),
      ...[...(this.holders ?? [])].map(({ from }) => from),
    ]
    return (above.length > 0 || this.isUsable) && !above.some((node) => node && (node.isLive || !node.kind))
  }
}

/** One entry that can put an object into a list. */
export class Slot {
  readonly node: Node
  readonly name: string
  text: string | undefined
  /** Where the entry puts it, and then where it goes if that is a tangle. */
  places: readonly Place[] = NONE
  /** The one of them that counts. */
  place: Place | undefined
  /** Where it stood before it was removed. */
  lastPlace: Place | undefined
  /** What stands for it in the model's list. */
  row: Row | undefined

  constructor(node: Node, name: string) {
    this.node = node
    this.name = name
  }

  get key(): string {
    return this.node.key + this.name
  }

  /** Whether the list takes the object's class. */
  fits(place: Place): boolean {
    const itemType = place.list.kind?.itemType
    return itemType !== undefined && this.node.isUsable && this.node.kind!.type.isA(itemType)
  }

  get isShown(): boolean {
    return this.place !== undefined && !this.node.isHidden && !this.node.isRefused && this.fits(this.place)
  }
}

export const compareSlots = (a: Slot, b: Slot): number =>
  comparePositions(a.place!.position, b.place!.position) || (a === b ? 0 : a.key < b.key ? -1 : 1)
