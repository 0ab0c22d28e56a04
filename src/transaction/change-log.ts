import { sameItems } from '../base/arrays.js'
import type { GObject } from '../object/gobject.js'
import type { Property } from '../object/instance/property.js'
import { isWrite, type Splice, type SplicedList, type Write } from './change.js'

/**
 * What a run of changes adds up to: for each property one write, from its first value to its last, and for each list
 * its splices. To go back, apply the inverse and add what that changes, handlers' answers included, until nothing
 * differs. A splice cancels the one that it reverses, so a list that mirrors another is not taken back twice.
 */
export class ChangeLog<W extends Write = Write, S extends Splice = Splice> {
  readonly writes = new Map<GObject, Map<Property, W>>()
  readonly splices = new Map<SplicedList, S[]>()

  add(change: W | S): void {
    if (isWrite(change)) {
      const { object, property, value } = change
      const writes = this.writes.get(object) ?? new Map<Property, W>()
      const first = writes.get(property)
      this.writes.set(object, writes.set(property, first ? { ...first, value } : (change as W)))
      return
    }
    const { object, position, removed, added } = change as S
    const splices = this.splices.get(object) ?? []
    const last = splices.at(-1)
    if (last?.position === position && sameItems(last.added, removed) && sameItems(last.removed, added))
      splices.pop()
    else splices.push(change as S)
    if (splices.length > 0) this.splices.set(object, splices)
    else this.splices.delete(object)
  }

  allSplices(): S[] {
    const all: S[] = []
    for (const splices of this.splices.values()) for (const splice of splices) all.push(splice)
    return all
  }

  allWrites(): W[] {
    const all: W[] = []
    for (const writes of this.writes.values()) for (const write of writes.values()) all.push(write)
    return all
  }
}
