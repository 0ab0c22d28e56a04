// Refuses a save in which a load would find an id doubled, or a reference without its target.
import type { ClassOf, GObject, GType } from '../../../core.js'
import { idOf, type Id } from '../../../document/identity.js'
import { JsonError, messageOf } from '../../error.js'
import { formatPath, type JsonPath } from '../../value.js'
import { areSiblings, describeId, identifierIn, IdMap, resolveId, type Resolver } from '../ids.js'

interface Entry {
  readonly object: GObject
  readonly id: Id
  /** For an object, the class that it comes back as. For a reference, the class that it asks for. */
  readonly type: GType
  readonly path: JsonPath
  readonly isReference: boolean
}

function refuse(message: string, path: JsonPath, cause?: unknown): never {
  throw new JsonError('unserializable', message, { path, cause })
}

export class SavedIds {
  /** In the order of writing. The writer shortens it when it drops what it wrote. */
  readonly entries: Entry[] = []

  add(object: GObject, type: GType, path: JsonPath, isReference: boolean): void {
    const id = idOf(object)
    if (id !== undefined && identifierIn(type))
      this.entries.push({ object, id, type, path: [...path], isReference })
  }

  /** For a trial load: finds the targets among the objects that were saved. */
  resolver(): Resolver {
    const targets = new IdMap<GObject>()
    for (const { type, id, object } of this.entries) targets.set(type, id, object)
    return ({ gtype }: ClassOf<GObject>, id: Id) => targets.get(gtype, id)
  }

  confirm(resolver: Resolver | undefined): void {
    const saved = new IdMap<Entry>()
    for (const entry of this.entries) {
      if (entry.isReference) continue
      const { object, id, type, path } = entry
      const other = saved.get(type, id)
      if (other && (other.object !== object || areSiblings(other.path, path)))
        refuse(`The ${describeId(type, id)} is there twice, first at ${formatPath(other.path)}`, path)
      saved.set(type, id, other?.type.isA(type) ? { ...entry, type: other.type } : entry)
    }
    for (const entry of this.entries) if (entry.isReference) confirmTarget(entry, saved, resolver)
  }
}

function confirmTarget({ object, id, type, path }: Entry, saved: IdMap<Entry>, resolver?: Resolver): void {
  const home = saved.get(type, id)
  if (home?.object === object && home.type.isA(type)) return
  const target = `The ${describeId(type, id)}`
  if (home?.object === object)
    refuse(`${target} comes back as a ${home.type.name}: save and load with typeTags`, path)
  if (home) refuse(`${target} is another object than the one at ${formatPath(home.path)}`, path)
  if (!resolver) refuse(`${target} is outside what is saved: save and load with the option "resolve"`, path)
  let found: unknown
  try {
    found = resolveId(resolver, type, id)
  } catch (cause) {
    refuse(messageOf(cause), path, cause)
  }
  if (found === undefined) refuse(`${target} is outside what is saved, and "resolve" does not find it`, path)
}
