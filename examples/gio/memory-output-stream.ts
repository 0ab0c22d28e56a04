import { param } from 'gobject-ts'
import { IOError } from './io-error.js'
import { OutputStream } from './output-stream.js'
import { Seekable, type SeekType } from './seekable.js'

/** A stream into a buffer that grows. `size` is the buffer's length, and `dataSize` the part in use. */
export class MemoryOutputStream extends OutputStream.with({
  implements: [Seekable],
  properties: { size: param.ulong({ constructOnly: true }), dataSize: param.ulong({ readOnly: true }) },
}) {
  static {
    this.register('GMemoryOutputStream')
  }

  #buffer = allocate(Number(this.size))
  #position = 0

  /** A copy of the data. */
  toBytes(): Uint8Array {
    return this.#buffer.slice(0, Number(this.dataSize))
  }

  override tell(): number {
    return this.#position
  }

  override seek(offset: number, from: SeekType = 'set'): void {
    const origin = { set: 0, cur: this.#position, end: Number(this.dataSize) }[from]
    if (!Number.isInteger(offset) || !isByteCount(origin + offset)) {
      throw new IOError('invalid-argument', `Cannot seek by ${offset} from "${from}"`)
    }
    this.#position = origin + offset
  }

  override truncate(length: number): void {
    if (!isByteCount(length)) throw new IOError('invalid-argument', `Cannot truncate to ${length} bytes`)
    this.#resize(length)
    this.#publish(length)
  }

  protected override vfuncWrite(bytes: Uint8Array): void {
    const end = this.#position + bytes.length
    if (end > this.#buffer.length) this.#resize(Math.max(16, 2 ** Math.ceil(Math.log2(end))))
    this.#buffer.set(bytes, this.#position)
    this.#position = end
    this.#publish(Math.max(end, Number(this.dataSize)))
  }

  #resize(size: number): void {
    const buffer = allocate(size)
    buffer.set(this.#buffer.subarray(0, size))
    this.#buffer = buffer
  }

  // Frozen, so that a listener never sees one size without the other.
  #publish(dataSize: number): void {
    this.withFrozenNotify(() => {
      this.setOwnProperty('size', BigInt(this.#buffer.length))
      this.setOwnProperty('dataSize', BigInt(dataSize))
    })
  }
}

function isByteCount(value: number): boolean {
  return Number.isSafeInteger(value) && value >= 0
}

function allocate(size: number): Uint8Array {
  try {
    return new Uint8Array(size)
  } catch (cause) {
    throw new IOError('no-space', `Cannot allocate ${size} bytes`, { cause })
  }
}
