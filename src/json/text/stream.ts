// Gathers a stream into one input, so that a chunk may end anywhere.
import { refuseArgument } from '../../base/arguments.js'
import { lifetimeOf, type AbortSignalLike } from '../../base/lifetime.js'
import { asBytes, type JsonInput } from './decode.js'
import { checkSize } from './size.js'

interface Step {
  done?: boolean | undefined
  value?: unknown
}

/** The part of a web `ReadableStream` that is read, so that the types need neither the DOM's nor Node's. */
export interface ReadableStreamLike {
  getReader(): {
    read(): Promise<{ done: boolean; value?: JsonInput | undefined }>
    cancel(reason?: unknown): Promise<void>
    releaseLock(): void
  }
}

/** A web stream, a Node stream or any async iterable, of strings or of bytes. */
export type JsonStream = ReadableStreamLike | AsyncIterable<JsonInput>

export interface ReadOptions {
  signal?: AbortSignalLike | undefined
  maxSize?: number | undefined
}

interface Source {
  read(): Promise<Step>
  cancel(reason: unknown): unknown
  release?(): void
}

function open(stream: JsonStream): Source {
  if (typeof stream === 'object' && stream !== null) {
    if ('getReader' in stream) {
      const reader = stream.getReader()
      return {
        read: () => reader.read(),
        cancel: (reason) => reader.cancel(reason),
        release: () => reader.releaseLock(),
      }
    }
    if (Symbol.asyncIterator in stream) {
      const iterator = stream[Symbol.asyncIterator]()
      const cancel = (): unknown => {
        // A Node stream's iterator would hold `return` back until the pending read ends.
        ;(stream as { destroy?(): void }).destroy?.()
        return iterator.return?.()
      }
      return { read: () => iterator.next(), cancel }
    }
  }
  return refuseArgument('loadFromStream()', 'a ReadableStream or an async iterable', stream)
}

class Chunks {
  #text = ''
  #bytes: Uint8Array
  #byteCount = 0
  readonly #maxSize: number | undefined

  constructor(maxSize: number | undefined, expectedSize: number) {
    this.#maxSize = maxSize
    this.#bytes = new Uint8Array(expectedSize)
  }

  add(chunk: unknown): void {
    if (typeof chunk === 'string' && this.#byteCount === 0) {
      checkSize(this.#text.length + chunk.length, this.#maxSize)
      this.#text += chunk
      return
    }
    const bytes = asBytes(chunk)
    if (!bytes || this.#text)
      refuseArgument('loadFromStream()', 'chunks that are all strings or all bytes', chunk)
    const total = this.#byteCount + bytes.length
    checkSize(total, this.#maxSize)
    if (total > this.#bytes.length) {
      const larger = new Uint8Array(Math.max(total, this.#bytes.length * 2))
      larger.set(this.#bytes)
      this.#bytes = larger
    }
    // Copied at once, because a source may fill the same buffer again.
    this.#bytes.set(bytes, this.#byteCount)
    this.#byteCount = total
  }

  join(): JsonInput {
    return this.#text || this.#bytes.subarray(0, this.#byteCount)
  }
}

/**
 * All that the stream holds. An abort or a failure cancels the stream.
 * @param expectedSize Saves growing the buffer.
 */
export async function readStream(
  stream: JsonStream,
  { signal, maxSize }: ReadOptions,
  expectedSize = 0,
): Promise<JsonInput> {
  const lifetime = signal && lifetimeOf(signal)
  const source = open(stream)
  const chunks = new Chunks(maxSize, expectedSize)
  // Racing each read against one promise would leave a reaction on that promise for every chunk.
  let interrupt: ((reason: unknown) => void) | undefined
  const link = { release: () => interrupt?.(signal?.reason) }
  lifetime?.addResource(link)
  try {
    for (;;) {
      if (signal?.aborted) throw signal.reason
      const step = await new Promise<Step>((resolve, reject) => {
        interrupt = reject
        Promise.resolve(source.read()).then(resolve, reject)
      })
      if (step.done) return chunks.join()
      chunks.add(step.value)
    }
  } catch (error) {
    // Not awaited: a stalled source may never answer, and its own failure would hide the first.
    new Promise((resolve) => resolve(source.cancel(error))).catch(() => {})
    throw error
  } finally {
    lifetime?.removeResource(link)
    source.release?.()
  }
}
