// Saving, loading and the schemas all take each other's options, so that one object can describe a format.
import { checkOptions, refuseArgument, type OptionKinds } from '../../base/arguments.js'
import { fail } from '../../base/errors.js'
import { isPlainObject } from '../../base/plain.js'
import type { JsonProblem } from '../error.js'
import { checkMaxSize } from '../text/size.js'
import { checkResolver, type Resolver } from './ids.js'
import { checkTypeTags, type TypeTags } from './tags.js'
import { checkVersions, type VersionOptions } from './versions.js'

/** How objects are written. */
export interface SerializeOptions extends VersionOptions {
  /** Names members `pageCount` rather than `page-count`. */
  camelCase?: boolean
  /** Names members `page_count` rather than `page-count`. */
  snakeCase?: boolean
  /** Writes enums and flags as nicks rather than integers. */
  nicks?: boolean
  /** Also writes the values that equal their default. */
  allValues?: boolean
  /** Adds a `$type` member to each object whose class the reader could not know, or the format's own `member`. */
  typeTags?: TypeTags
  /** Writes an object that is met again once, with an `$id`, and as `{ "$ref": id }` at its other places. */
  references?: boolean
  /** The file is for a load with `trusted`, which restores read-only state. So a rule may depend on that state. */
  trusted?: boolean
  /** Lets a reference lead outside what is saved, to an object that this finds. */
  resolve?: Resolver | undefined
  /** Writes just these properties of the root, also where they equal their default. */
  only?: readonly string[] | undefined
  /** Changes only what was edited since a load with `preserve`. */
  preserve?: boolean
}

/** How objects are written as text. */
export interface ToJsonOptions extends SerializeOptions {
  /** Spreads the text over indented lines. */
  pretty?: boolean
}

/** How objects are read. */
export interface DeserializeOptions extends VersionOptions {
  /** Refuses unknown and read-only members instead of skipping them. */
  strict?: boolean
  /** Follows `$type` members, or the format's own `member`. */
  typeTags?: TypeTags
  /** Follows `$ref` members to the object with that `$id`, so that sharing and cycles come back. */
  references?: boolean
  /** For files that the program wrote itself: also restores read-only properties. */
  trusted?: boolean
  /**
   * For an existing object: loads into the children and rows that are there, where the class is the same.
   * Objects are matched by their identifier. Other rows are matched by position, or by the property that `key` names.
   * `'upsert'` also keeps the rows that the JSON does not mention.
   */
  merge?: boolean | 'upsert' | { key: string }
  /** Finds the target of a reference that is neither in the JSON nor in the object that is loaded into. */
  resolve?: Resolver | undefined
  /** For an existing object: gives the writable properties that the JSON leaves out their defaults. */
  reset?: boolean
  /**
   * Reads what people type: comments, trailing commas, names and enum members in any case and with any
   * separators, and numbers and booleans in quotes. An exact name wins, and anything ambiguous is refused.
   */
  lenient?: boolean
  /** Remembers how each object was written, for a save with `preserve`. */
  preserve?: boolean
  /** Refuses a text of more bytes, or a string of more characters, with `json-limit`. At most, and by default, 2^28. */
  maxSize?: number | undefined
  /** Hears each member that is skipped, with a path such as `$.editor.fontsise` and the name that may be meant. */
  onUnknown?(this: void, path: string, suggestion: string | undefined): void
  /** Hears of each bad value. Its member is left out, and the rest loads. */
  onInvalid?(this: void, problem: JsonProblem): void
}

function checkMerge(merge: DeserializeOptions['merge']): void {
  if (merge === undefined || typeof merge === 'boolean' || merge === 'upsert') return
  if (isPlainObject(merge)) checkOptions('The option "merge"', merge, { key: 'any' })
  if (!isPlainObject(merge) || typeof merge.key !== 'string')
    refuseArgument('The option "merge"', "a boolean, 'upsert' or a property's name as { key: 'id' }", merge)
}

const kinds: Record<keyof SerializeOptions | keyof DeserializeOptions, OptionKinds[string]> = {
  camelCase: 'boolean',
  snakeCase: 'boolean',
  nicks: 'boolean',
  allValues: 'boolean',
  typeTags: 'any',
  references: 'boolean',
  trusted: 'boolean',
  strict: 'boolean',
  reset: 'boolean',
  lenient: 'boolean',
  maxSize: 'any',
  onUnknown: 'function',
  onInvalid: 'function',
  merge: 'any',
  resolve: 'any',
  only: 'any',
  preserve: 'boolean',
  version: 'number',
  migrations: 'object',
}

/** @param others The options that the caller takes besides. */
export function checkFormat(
  where: string,
  options: SerializeOptions & DeserializeOptions,
  others: OptionKinds = { pretty: 'boolean' },
): void {
  checkOptions(where, options, { ...kinds, ...others })
  if (options.camelCase && options.snakeCase)
    fail('invalid-argument', `${where} takes camelCase or snakeCase, not both`)
  checkTypeTags(options.typeTags)
  checkVersions(options)
  checkMerge(options.merge)
  checkResolver(options.resolve)
  const { only } = options
  if (only !== undefined && !(Array.isArray(only) && only.every((name) => typeof name === 'string')))
    refuseArgument('The option "only"', 'an array of property names', only)
  checkMaxSize(options.maxSize)
}
