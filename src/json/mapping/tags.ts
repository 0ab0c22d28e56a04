// Type tags, which let a subclass come back as itself.
import { refuseArgument } from '../../base/arguments.js'
import { isObjectClass } from '../../base/classes.js'
import { show } from '../../base/show.js'
import { classOf, GType, type ClassOf, type GObject } from '../../core.js'

export const TAG = '$type'

/** `true` allows each class that has called `register`; a list allows only those classes. */
export type TypeTags = boolean | readonly ClassOf<GObject>[]

export function checkTypeTags(tags: TypeTags | undefined): void {
  if (tags === undefined || typeof tags === 'boolean' || (Array.isArray(tags) && tags.every(isObjectClass)))
    return
  refuseArgument('The option "typeTags"', 'a boolean or an array of classes', tags)
}

/** Why a type cannot be named in a tag, if it cannot. */
export function untaggable(type: GType, tags: TypeTags): string | undefined {
  if (!type.hasStableName) return `${type.name} needs a stable name for its tag: call register()`
  if (typeof tags === 'boolean' || tags.some((allowed) => allowed.gtype.$original === type.$original))
    return undefined
  return `${type.name} is not among the classes in "typeTags"`
}

/** The type that a tag names, or why it is refused. */
export function resolveTag(tag: unknown, declared: GType, tags: TypeTags | undefined): GType | string {
  if (tag === declared.name) return declared
  if (!tags) return `The type tag ${show(tag)} needs the option "typeTags"`
  const type = GType.fromName(tag as string)
  if (!type || !classOf(type) || !type.isA(declared))
    return `${show(tag)} names no subclass of ${declared.name}`
  return untaggable(type, tags) ?? type
}
