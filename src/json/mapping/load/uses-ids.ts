// Whether a document may hold identifiers or references. Only then does a plain load need an outline.
import { classOf, GType, type ParamSpecObject } from '../../../core.js'
import type { ParamSpecList } from '../../../list/index.js'
import { sampleChild } from '../children.js'
import { leafOf, mappingOf, type Member } from '../class-mapping.js'
import { listedTypes, type TypeTags } from '../tags.js'
import { itemClassOf } from './values.js'

const untagged = new Map<GType, boolean>()
/** Each answer holds until another class is registered. */
const tagged = new Map<GType, { readonly count: number; readonly answer: boolean }>()

function typesIn(member: Member): (GType | undefined)[] {
  const { form, kind } = leafOf(member)
  try {
    if (form === 'list') return [(kind as ParamSpecList).itemClass.gtype]
    if (form !== 'object') return []
    const child = member.isOwned ? sampleChild(member) : undefined
    return [kind.valueType, child?.gtype, itemClassOf(kind as ParamSpecObject)?.gtype]
  } catch {
    // The load reports a class or a default that cannot be had, if it needs it.
    return []
  }
}

function search(root: GType, taggable: readonly GType[]): boolean {
  const types = new Set([root])
  for (const type of types) {
    for (const each of taggable) if (each.isA(type)) types.add(each)
    if (!classOf(type)) continue
    const { identifier, members } = mappingOf(type)
    if (identifier) return true
    for (const member of members) {
      if (!member.isLoadable && !member.needsTrust) continue
      if (member.isReference) return true
      for (const each of typesIn(member)) if (each) types.add(each)
    }
  }
  return false
}

export function usesIds(root: GType, typeTags: TypeTags | undefined): boolean {
  if (!untagged.has(root)) untagged.set(root, search(root, []))
  if (untagged.get(root) || !typeTags) return untagged.get(root)!
  if (typeTags !== true) return listedTypes(typeTags).some((type) => usesIds(type, false))
  const taggable = GType.all().filter(({ hasStableName }) => hasStableName)
  if (tagged.get(root)?.count !== taggable.length)
    tagged.set(root, { count: taggable.length, answer: search(root, taggable) })
  return tagged.get(root)!.answer
}
