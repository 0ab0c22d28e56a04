import { GInterface } from 'gobject-ts'

/** What an offset counts from: the start, the current position or the end of the data. */
export type SeekType = 'set' | 'cur' | 'end'

/** A stream with a position. As in Gio, these methods still work once it is closed. */
export abstract class Seekable extends GInterface {
  static {
    this.register('GSeekable')
  }

  /** The position of the next write, in bytes from the start. */
  abstract tell(): number

  /** Moves the position. It may pass the end: the next write fills the gap with zeros. */
  abstract seek(offset: number, from?: SeekType): void

  /** Cuts the data, or pads it with zeros, to `length` bytes. The position stays. */
  abstract truncate(length: number): void
}
