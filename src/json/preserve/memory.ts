// What `preserve` keeps, and how the parts work together.
//
// A load keeps its text, and gives each object a `Memory`: its place in that text, and what a save would have
// written for each of its properties right after the load (remember.ts). A save writes the objects as usual, and
// compares each with its memory (edits.ts). It copies the text of whatever is the same or unknown, and patches
// the rest (patcher.ts). Nothing listens to edits, so it does not matter how an object came by its state.
import type { GObject } from '../../core.js'
import type { Encoding } from '../text/decode.js'
import type { JsonObject, JsonValue } from '../value.js'
import type { Source } from './source.js'
import type { NameStyle } from './spelling.js'

/** One load. */
export interface Origin {
  readonly source: Source
  readonly isLenient: boolean
  /** How the file spells names of several words. */
  nameStyle: NameStyle | undefined
  /** By the offset of a record: the entries that `onInvalid` left out. */
  leftOut?: Map<number, ReadonlySet<string>>
}

export class Memory {
  readonly origin: Origin
  /** The offsets of the object and of its container, which is -1 for the root. */
  at = -1
  parent = -1
  /** Its `$id`. */
  readonly label: JsonValue | undefined
  /**
   * By the index of the member: its JSON, with a `Memory` in place of each loaded object. Undefined is a member that
   * was left out. There is none if the object could not be written, and then the text alone tells what has changed.
   */
  written: unknown[] | undefined
  /** What was written besides properties, such as a type tag. */
  marks: JsonObject | undefined

  constructor(origin: Origin, label: JsonValue | undefined) {
    this.origin = origin
    this.label = label
  }
}

/** What the target of a load knows besides. */
export interface Whole {
  readonly origin: Origin
  /** The byte order marks. */
  readonly prefix: string
  readonly encoding: Encoding
  readonly version: number | undefined
  /** With `references`, a save may choose other places for shared objects. This tells when it need not. */
  readonly unedited: JsonValue | undefined
}

export const memories = new WeakMap<GObject, Memory>()
export const wholes = new WeakMap<object, Whole>()
