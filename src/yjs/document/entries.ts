// Reads the entries of a document into its nodes. Anyone may have written them, so nothing here throws: an entry that
// cannot be used is a problem, stays as it is, and its stand-in counts. A peer that sees a good entry turn bad
// writes the good text as that stand-in, so that those who never saw it come to the same model.
import type { Doc, Map as YMap } from 'yjs'
import { fail } from '../../base/errors.js'
import { isPlainObject } from '../../base/plain.js'
import { show } from '../../base/show.js'
import type { JsonObject, JsonValue } from '../../json/value.js'
import type { ClassNames } from '../class-names.js'
import type { Kind } from '../kinds.js'
import { isObjectKey, parseEntry, refuseEntry, splitKey, STAND_IN, START } from '../layout.js'
import { isPosition } from '../positions.js'
import { faultOf, type Fault } from '../problems.js'
import { decode } from '../values.js'
import { Slot, type Node, type Place } from './node.js'
import type { Replica } from './replica.js'

const NONE: ReadonlySet<string> = new Set()

export class Entries {
  /** The stand-ins that are yet to be written. */
  readonly standIns = new Map<string, string>()
  /** The entries for which only a start counts so far. */
  readonly starts = new Map<string, string>()
  readonly #ydoc: Doc
  readonly #map: YMap<unknown>
  readonly #replica: Replica
  readonly #names: ClassNames
  /** The keys that an early update has emptied. */
  readonly #awaited = new Set<string>()
  /** The keys that are being read. */
  #batch = NONE

  constructor(ydoc: Doc, map: YMap<unknown>, replica: Replica, names: ClassNames) {
    this.#ydoc = ydoc
    this.#map = map
    this.#replica = replica
    this.#names = names
  }

  read(keys: Iterable<string>): void {
    const batch = (this.#batch = new Set(keys))
    for (const key of this.#isWaiting ? [] : this.#awaited) batch.add((this.#awaited.delete(key), key))
    for (const key of batch) {
      const [objectKey, part] = splitKey(key.startsWith(STAND_IN) ? key.replace(/^\?\??/, '') : key)
      const node = this.#replica.nodeAt(objectKey)
      if (part === '') this.#readObject(node)
      else if (part.startsWith('/')) this.#readProperty(node, part.slice(1))
      else this.#readSlot(node, part)
    }
    for (let node; (node = this.#replica.newDefaults.pop());) this.#readObject(node)
    this.#batch = NONE
    this.#replica.settle()
  }

  /** Yjs holds an update back until it has what that builds on, but deletes at once what it replaces. */
  get #isWaiting(): boolean {
    return this.#ydoc.store.pendingStructs !== null || this.#ydoc.store.pendingDs !== null
  }

  /**
   * The text that counts for an entry, and what `use` makes of it.
   * @param last The text that has counted so far.
   */
  #choose<T>(
    node: Node,
    part: string,
    last: string | undefined,
    use: (json: JsonValue) => T,
    property?: string,
  ): [text: string, value: T] | [] {
    const key = node.key + part
    const { problems } = this.#replica
    const wasGood = last !== undefined && !problems.has(node, part)
    let fault: Fault | undefined
    const attempt = (text: unknown): [string, T] | undefined => {
      try {
        return text === undefined ? undefined : [text as string, use(parseEntry(text))]
      } catch (error) {
        fault ??= faultOf(error, `The entry ${show(key)} cannot be used: `, property)
        return undefined
      }
    }
    const given = this.#map.get(key)
    if (given === undefined && last !== undefined && this.#isWaiting) {
      this.#awaited.add(key)
      return attempt(last) ?? []
    }
    this.starts.delete(key)
    let chosen = attempt(given)
    if (!chosen) {
      const standIn = this.standIns.get(STAND_IN + key) ?? this.#map.get(STAND_IN + key)
      // One that came along with the bad entry is from a peer that knew more.
      if (fault && wasGood && last !== standIn && !this.#batch.has(STAND_IN + key)) chosen = attempt(last)
      if (chosen) this.standIns.set(STAND_IN + key, last!)
      chosen ??= attempt(standIn)
      if (!chosen && (chosen = attempt(this.#map.get(START + key)))) this.starts.set(key, chosen[0])
    }
    problems.set(node, part, fault)
    return chosen ?? []
  }

  #readObject(node: Node): void {
    const replica = this.#replica
    const [text, found] = this.#choose(node, '', node.text, (json): [Kind, JsonObject, boolean] => {
      if (!Array.isArray(json) || !isPlainObject(json[1])) refuseEntry('a class and its values', json)
      return [node === replica.root ? node.kind! : this.#names.kindNamed(json[0]!), json[1], json[2] === true]
    })
    const [kind = node.givenKind, values = {}, isOutsider = false] = found ?? []
    const isOtherKind = kind !== node.kind
    const isOther = isOtherKind || isOutsider !== node.isOutsider
    const faults: Fault[] = []
    node.text = text
    node.kind = kind
    node.isOutsider = isOutsider
    node.base = found && []
    for (const name of Object.keys(values)) {
      const member = kind!.byName.get(name)
      try {
        if (!member) refuseName(kind!, name)
        node.base![member.index] = decode(member, values[name]!, replica.nodeAt)
      } catch (error) {
        faults.push(
          faultOf(error, `The entry ${show(node.key)} has a value that cannot be used: `, member?.key),
        )
      }
    }
    node.faults = faults.length > 0 ? faults : undefined
    if (isOtherKind)
      for (const name of Array.from(node.edits?.keys() ?? [])) this.#readProperty(node, name, true)
    this.#listFaults(node)
    replica.relink(node, isOther)
  }

  /** A bad value in the object's entry is mended by a good one in the property's. */
  #listFaults(node: Node): void {
    const isMended = ({ property }: Fault): boolean => {
      const member = property === undefined ? undefined : node.kind!.mapping.findProperty(property)
      return member !== undefined && node.valueOf(member) !== undefined
    }
    this.#replica.problems.setAll(node, 'value', node.faults?.filter((fault) => !isMended(fault)) ?? [])
  }

  #readProperty(node: Node, name: string, isForNewKind = false): void {
    const { kind } = node
    const member = kind?.byName.get(name)
    const use = (json: JsonValue): unknown => {
      if (member) return decode(member, json, this.#replica.nodeAt)
      return kind
        ? refuseName(kind, name)
        : fail('unknown-type', 'Its object is missing, or of an unknown class')
    }
    const last = isForNewKind ? undefined : node.edits?.get(name)?.text
    const [text, value] = this.#choose(node, `/${name}`, last, use, member?.key)
    ;(node.edits ??= new Map()).set(name, { text, value })
    if (!member || isForNewKind) return
    if (node.faults) this.#listFaults(node)
    if (member.field.holdsObjects) this.#replica.relink(node)
    else this.#replica.updateUsable(node)
  }

  #readSlot(node: Node, name: string): void {
    let slot = node.slots.find((each) => each.name === name)
    if (!slot) node.slots = [...node.slots, (slot = new Slot(node, name))]
    const placeOf = (json: JsonValue): Place =>
      Array.isArray(json) && isObjectKey(json[0]) && isPosition(json[1])
        ? { list: this.#replica.nodeAt(json[0]), position: json[1] }
        : refuseEntry('a list and a position', json)
    const [text, places = []] = this.#choose(node, name, slot.text, (json) =>
      Array.isArray(json) ? json.map(placeOf) : refuseEntry('an array of places', json),
    )
    if (text === slot.text) return
    slot.text = text
    slot.places = places
    this.#replica.move(slot)
  }
}

function refuseName({ type }: Kind, name: string): never {
  return fail('unknown-property', `${type.name} shares no property ${show(name)}`)
}
