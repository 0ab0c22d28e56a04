import { defineEnum, GObjectError, param } from 'gobject-ts'
import { FilterOutputStream } from './filter-output-stream.js'
import { IOError } from './io-error.js'
import { Seekable, type SeekType } from './seekable.js'

/** Which byte of an integer comes first. */
export const ByteOrder = defineEnum('GDataStreamByteOrder', {
  BIG_ENDIAN: 0,
  LITTLE_ENDIAN: 1,
  HOST_ENDIAN: 2,
})

const HOST_ORDER = new Uint8Array(Uint16Array.of(1).buffer)[0]
  ? ByteOrder.LITTLE_ENDIAN
  : ByteOrder.BIG_ENDIAN

// A ParamSpec can guard an argument as well as a property.
const ARGUMENTS = {
  putByte: param.uchar(),
  putInt16: param.int({ min: -0x8000, max: 0x7fff }),
  putUint16: param.uint({ max: 0xffff }),
  putInt32: param.int(),
  putUint32: param.uint(),
  putInt64: param.int64(),
  putUint64: param.uint64(),
  // Half a surrogate pair has no UTF-8 form.
  putString: param.string({ pattern: /^\P{Surrogate}*$/u }),
}

function check(method: keyof typeof ARGUMENTS, value: unknown): void {
  const spec = ARGUMENTS[method]
  if (spec.isValid(value)) return
  const got = typeof value === 'string' ? JSON.stringify(value) : String(value)
  throw new GObjectError('invalid-value', `${method} expects ${spec.expectation}, got ${got}`)
}

/** Writes integers and text into another stream. Where C would wrap a value around, it is refused. */
export class DataOutputStream extends FilterOutputStream.with({
  implements: [Seekable],
  properties: { byteOrder: param.enum(ByteOrder) },
}) {
  static {
    this.register('GDataOutputStream')
  }

  putByte(value: number): void {
    this.#putInteger('putByte', 1, value)
  }
  putInt16(value: number): void {
    this.#putInteger('putInt16', 2, value)
  }
  putUint16(value: number): void {
    this.#putInteger('putUint16', 2, value)
  }
  putInt32(value: number): void {
    this.#putInteger('putInt32', 4, value)
  }
  putUint32(value: number): void {
    this.#putInteger('putUint32', 4, value)
  }
  putInt64(value: bigint): void {
    this.#putInteger('putInt64', 8, value)
  }
  putUint64(value: bigint): void {
    this.#putInteger('putUint64', 8, value)
  }

  /** Writes UTF-8, with no length and no terminator. */
  putString(text: string): void {
    check('putString', text)
    this.write(new TextEncoder().encode(text))
  }

  /** 0 if the base stream has no position. */
  override tell(): number {
    return this.base instanceof Seekable ? this.base.tell() : 0
  }

  override seek(offset: number, from?: SeekType): void {
    this.#seekableBase().seek(offset, from)
  }

  override truncate(length: number): void {
    this.#seekableBase().truncate(length)
  }

  #seekableBase(): Seekable {
    if (this.base instanceof Seekable) return this.base
    throw new IOError('not-supported', `${this.base.gtype.name} is not seekable`)
  }

  #putInteger(method: keyof typeof ARGUMENTS, length: number, value: number | bigint): void {
    check(method, value)
    // Shifting a negative bigint yields its two's complement, so the sign needs no case of its own.
    const bytes = Uint8Array.from({ length }, (_, index) =>
      Number((BigInt(value) >> BigInt(8 * index)) & 0xffn),
    )
    const order = this.byteOrder === ByteOrder.HOST_ENDIAN ? HOST_ORDER : this.byteOrder
    this.write(order === ByteOrder.BIG_ENDIAN ? bytes.reverse() : bytes)
  }
}
