import type { TypeTags } from '../tags.js'
import type { VersionOptions } from '../versions.js'

/** How objects are read. */
export interface DeserializeOptions extends VersionOptions {
  /** Refuses unknown and read-only members instead of skipping them. */
  strict?: boolean
  /** Follows `$type` members. */
  typeTags?: TypeTags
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
