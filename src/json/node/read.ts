// Reads a file, a pipe or a terminal to its end.
import { closeSync, constants, open as openDescriptor } from 'node:fs'
import { open, stat } from 'node:fs/promises'
import { Socket } from 'node:net'
import { isatty, ReadStream as Terminal } from 'node:tty'
import { promisify } from 'node:util'
import type { JsonInput } from '../text/decode.js'
import { checkSize } from '../text/size.js'
import { readStream, type JsonStream, type ReadOptions } from '../text/stream.js'

declare const Bun: { file(fd: number): { stream(): JsonStream } } | undefined

type Waiting = readonly [stream: JsonStream, close: () => unknown]

/**
 * A stream of a pipe or a terminal that waits in the event loop. The calls of `node:fs` would wait in a thread,
 * where no abort reaches them and they keep the process alive.
 */
async function openWaiting(path: string): Promise<Waiting | undefined> {
  // Any failure is left to `open`, which reports it.
  const stats = await stat(path).catch(() => undefined)
  if (process.platform === 'win32' || !(stats?.isFIFO() || stats?.isCharacterDevice())) return undefined
  const fd = await promisify(openDescriptor)(path, constants.O_RDONLY | constants.O_NONBLOCK)
  if (!stats.isFIFO() && !isatty(fd)) {
    closeSync(fd)
    return undefined
  }
  // Bun's `Socket` never reads from a descriptor.
  if (typeof Bun !== 'undefined') return [Bun.file(fd).stream(), () => closeSync(fd)]
  const socket = stats.isFIFO() ? new Socket({ fd, readable: true, writable: false }) : new Terminal(fd)
  return [socket, () => socket.destroy()]
}

export async function read(path: string, options: ReadOptions): Promise<JsonInput> {
  const waiting = await openWaiting(path)
  if (waiting) return readStream(waiting[0], options).finally(waiting[1])
  const file = await open(path, 'r')
  try {
    const { size } = await file.stat()
    checkSize(size, options.maxSize)
    // A device or a growing file has no size to trust, and a stream is measured as it comes.
    return await readStream(
      file.createReadStream({ autoClose: false, highWaterMark: 2 ** 20 }),
      options,
      size,
    )
  } finally {
    await file.close()
  }
}
