// Type tags, which let a subclass come back as itself.
import { refuseArgument } from '../../base/arguments.js'
import { isObjectClass } from '../../base/classes.js'
import { isPlainObject } from '../../base/plain.js'
import { show } from '../../base/show.js'
import { classOf, GType, type ClassOf, type GObject } from '../../core.js'
import { checkMemberTags, TagTable, type MemberTags } from './tag-table.js'

export const TAG = '$type'

/** `true` allows each class that has called `register`; a list allows only those classes. Both use `$type`. */
export type TypeTags = boolean | readonly ClassOf<GObject>[] | MemberTags

interface TagOptions {
  readonly typeTags?: TypeTags | undefined
  readonly lenient?: boolean
}

const tables = new WeakMap<MemberTags, TagTable>()

export const isMemberTags = (tags: TypeTags | undefined): tags is MemberTags =>
  typeof tags === 'object' && !Array.isArray(tags)

/** Undefined unless a member of the file's own names the class. */
export function tableOf(tags: TypeTags | undefined): TagTable | undefined {
  if (!isMemberTags(tags)) return undefined
  if (!tables.has(tags)) tables.set(tags, new TagTable(tags))
  return tables.get(tags)
}

export const listedTypes = (tags: Exclude<TypeTags, boolean>): GType[] =>
  isMemberTags(tags) ? tableOf(tags)!.types : tags.map(({ gtype }) => gtype)

export function checkTypeTags(tags: TypeTags | undefined): void {
  if (tags === undefined || typeof tags === 'boolean' || (Array.isArray(tags) && tags.every(isObjectClass)))
    return
  if (!isPlainObject(tags))
    refuseArgument('The option "typeTags"', 'a boolean or an array of classes, or { member, classes }', tags)
  checkMemberTags(tags as MemberTags)
  // The caller may have changed it since the last call.
  tables.delete(tags as MemberTags)
}

/** Why a type cannot be named in a tag, if it cannot. */
export function untaggable(type: GType, tags: TypeTags): string | undefined {
  if (!type.hasStableName) return `${type.name} needs a stable name for its tag: call register()`
  if (typeof tags === 'boolean' || listedTypes(tags).some((allowed) => allowed.$original === type.$original))
    return undefined
  return `${type.name} is not among the classes in "typeTags"`
}

/** The type that a tag names, or why it is refused. */
function resolveTag(tag: unknown, declared: GType, tags: TypeTags | undefined): GType | string {
  if (tag === declared.name) return declared
  if (!tags) return `The type tag ${show(tag)} needs the option "typeTags"`
  const type = GType.fromName(tag as string)
  if (!type || !classOf(type) || !type.isA(declared))
    return `${show(tag)} names no subclass of ${declared.name}`
  return untaggable(type, tags) ?? type
}

/** The name of the member that tags `json` where `declared` is expected, if it has one. */
export function tagIn(json: unknown, declared: GType, { typeTags, lenient }: TagOptions): string | undefined {
  if (!isPlainObject(json)) return undefined
  return tableOf(typeTags)?.nameIn(json, declared, lenient) ?? (Object.hasOwn(json, TAG) ? TAG : undefined)
}

/** The type that `json` stands for, or why its tag is refused. */
export function taggedType(
  json: Record<string, unknown>,
  declared: GType,
  options: TagOptions,
): GType | string {
  const table = tableOf(options.typeTags)
  const name = table?.nameIn(json, declared, options.lenient)
  if (name !== undefined) return table!.resolve(json[name], declared, options.lenient)
  // `in` is the quicker test, and mostly settles it.
  return TAG in json && Object.hasOwn(json, TAG)
    ? resolveTag(json[TAG], declared, options.typeTags)
    : declared
}

/** Whether `json` has a tag that does not name `actual`. */
export function isTaggedOtherwise(
  json: unknown,
  declared: GType,
  actual: GType,
  options: TagOptions,
): boolean {
  const name = tagIn(json, declared, options)
  if (name === undefined) return false
  const tagged = json as Record<string, unknown>
  const isByTypeName = name === TAG && tableOf(options.typeTags)?.member !== TAG
  return isByTypeName ? tagged[TAG] !== actual.name : taggedType(tagged, declared, options) !== actual
}
