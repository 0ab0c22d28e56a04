// A save without `references` writes a row twice if another property points at it, and a load makes two objects.
// That breaks a rule such as "`current` is in `tasks`", which held when the file was saved.
import type { GObject } from '../../../core.js'
import { brokenRulesOf, followsRules } from '../../../rules/evaluate.js'
import { stringifyJson } from '../../text/stringify.js'
import { isLoaded, mappingOf, type Member } from '../class-mapping.js'
import { Writer } from '../save/writer.js'
import { holdsOf, LINKED } from './holds.js'
import { isFilled } from './reset.js'

/** Undefined if the object cannot be written. */
function contentOf(object: GObject): string | undefined {
  try {
    return `${object.gtype.id} ${stringifyJson(new Writer({ trusted: true }).write(object))}`
  } catch {
    return undefined
  }
}

const isPointer = (member: Member): boolean =>
  member.field.holdsObjects &&
  !member.isReference &&
  isLoaded(member, { trusted: true }) &&
  !isFilled(member) &&
  !member.isConstructOnly

/** Points each property that a broken rule reads at the row of which it holds a copy, if only one row fits. */
export function relinkRows(object: GObject): void {
  const read = new Set(brokenRulesOf(object).flatMap(({ reads }) => [...reads]))
  const pointers = new Set(
    [...read].map(({ key }) => mappingOf(object.gtype).findProperty(key)!).filter(isPointer),
  )
  if (pointers.size === 0) return
  const holds = holdsOf(object)
  for (const { property, field } of pointers) {
    const held = property.read(object)
    const copies = new Set(field.objectsIn(held))
    const types = new Set([...copies].map(({ gtype }) => gtype))
    // Null stands for several rows of the same content.
    const rows = new Map<string | undefined, GObject | null>([[undefined, null]])
    for (const [row, hold] of holds) {
      if (hold === LINKED || copies.has(row) || !types.has(row.gtype)) continue
      const content = contentOf(row)
      rows.set(content, rows.has(content) ? null : row)
    }
    const relinked = field.mapObjects(held, (copy) => rows.get(contentOf(copy)) ?? copy)
    property.write(object, property.admit(relinked))
    if (followsRules(object)) return
  }
}
