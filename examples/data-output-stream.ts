// Gio's DataOutputStream, ported: the classes are in gio/. This writes a record, then fills in its length.
import { GObjectError } from 'gobject-ts'
import { ByteOrder, DataOutputStream } from './gio/data-output-stream.js'
import { IOError } from './gio/io-error.js'
import { MemoryOutputStream } from './gio/memory-output-stream.js'
import { Seekable } from './gio/seekable.js'

const memory = new MemoryOutputStream()
const stream = new DataOutputStream({ baseStream: memory })

function report(event: string): void {
  const hex = Array.from(memory.toBytes(), (byte) => byte.toString(16).padStart(2, '0'))
  console.log(`${event.padEnd(16)} ${hex.join(' ')}`)
}

function attempt(action: () => void): void {
  try {
    action()
  } catch (error) {
    if (!(error instanceof GObjectError || error instanceof IOError)) throw error
    console.log(`Refused (${error.code}): ${error.message}`)
  }
}

console.log(
  `${stream.gtype.name} extends ${stream.gtype.parent?.name}; seekable: ${stream instanceof Seekable}`,
)
stream.connect('notify::byte-order', () => console.log(`Now ${ByteOrder.fromValue(stream.byteOrder)?.nick}`))

stream.putUint16(0)
stream.putString('Gió')
report('Length and name')
stream.putInt32(-2)
report('-2 in 32 bits')
stream.byteOrder = ByteOrder.LITTLE_ENDIAN
stream.putUint64(0x0102030405060708n)
report('64 bits')

const length = stream.tell()
stream.seek(0)
stream.putUint16(length)
report('Length filled in')

attempt(() => stream.putByte(256))
attempt(() => stream.seek(-1))
stream.close()
console.log(`Closing closed the base stream too: ${memory.isClosed}`)
attempt(() => stream.putByte(1))
