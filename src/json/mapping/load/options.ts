import { checkOptions, refuseArgument } from '../../../base/arguments.js'
import { isPlainObject } from '../../../base/plain.js'
import type { TypeTags } from '../tags.js'
import type { VersionOptions } from '../versions.js'

/** How objects are read. */
export interface DeserializeOptions extends VersionOptions {
  /** Refuses unknown and read-only members instead of skipping them. */
  strict?: boolean
  /** Follows `$type` members. */
  typeTags?: TypeTags
  /** Follows `$ref` members to the object with that `$id`, so that sharing and cycles come back. */
  references?: boolean
  /**
   * For an existing object: loads into the children and rows that are there, where the class is the same.
   * Rows are matched by position, or by the property that `key` names.
   */
  merge?: boolean | { key: string }
  /** For an existing object: gives the writable properties that the JSON leaves out their defaults. */
  reset?: boolean
  /**
   * Reads what people type: comments, trailing commas, names and enum members in any case and with any
   * separators, and numbers and booleans in quotes. An exact name wins, and anything ambiguous is refused.
   */
  lenient?: boolean
  /** Hears each member that is skipped, with a path such as `$.editor.fontsise` and the name that may be meant. */
  onUnknown?(this: void, path: string, suggestion: string | undefined): void
}

export function checkMerge(merge: DeserializeOptions['merge']): void {
  if (merge === undefined || typeof merge === 'boolean') return
  if (isPlainObject(merge)) checkOptions('The option "merge"', merge, { key: 'any' })
  if (!isPlainObject(merge) || typeof merge.key !== 'string')
    refuseArgument('The option "merge"', "a boolean or a property's name as { key: 'id' }", merge)
}
