import { checkOptions, refuseArgument } from '../../base/arguments.js'
import { endWithAny, lifetimeOf } from '../../base/lifetime.js'
import { GObject, GObjectError, param, type AbortSignalLike } from '../../core.js'
import { registerBuiltIn } from '../../object/class/registry.js'
import { stringifyJson } from '../text/stringify.js'
import type { JsonValue } from '../value.js'
import type { SealedJson } from './structure.js'

interface WebWritable {
  readonly locked: boolean
  getWriter(): { write(chunk: Uint8Array): Promise<void>; releaseLock(): void }
}

interface NodeWritable {
  write(chunk: Uint8Array, callback: (error?: Error | null) => void): unknown
  once(event: 'error' | 'close', listener: (error?: unknown) => void): unknown
  removeListener(event: 'error' | 'close', listener: (error?: unknown) => void): unknown
}

/** A web `WritableStream` or a Node `Writable`, described so that neither's types are needed. */
export type JsonOutputStream = WebWritable | NodeWritable

interface Sink {
  /** Settles once the stream has taken the chunk. */
  write(chunk: Uint8Array): Promise<void>
  release?(): void
}

const CHUNK_BYTES = 65_536

function writeToNode(stream: NodeWritable, chunk: Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => {
    const closed = (): void =>
      reject(new GObjectError('invalid-argument', 'The stream closed before the JSON was written'))
    stream.once('error', reject)
    stream.once('close', closed)
    stream.write(chunk, (error) => {
      stream.removeListener('close', closed)
      // The error listener stays: the event comes after this callback, and unheard it would end the process.
      if (error) return reject(error)
      stream.removeListener('error', reject)
      resolve()
    })
  })
}

function openSink(stream: JsonOutputStream): Sink {
  const candidate = stream as Partial<WebWritable & NodeWritable> | null | undefined
  if (typeof candidate?.getWriter === 'function') {
    if (candidate.locked) throw new GObjectError('invalid-argument', 'The stream is locked by another writer')
    const writer = candidate.getWriter()
    return { write: (chunk) => writer.write(chunk), release: () => writer.releaseLock() }
  }
  if (typeof candidate?.write !== 'function' || typeof candidate.once !== 'function') {
    refuseArgument('JsonGenerator.toStream()', 'a WritableStream or a Node Writable', stream)
  }
  return { write: (chunk) => writeToNode(stream as NodeWritable, chunk) }
}

/** Writes a JSON value as text. */
export class JsonGenerator extends GObject.with({
  properties: {
    root: param.pointer<SealedJson>({ blurb: 'The value to write' }),
    pretty: param.boolean({ blurb: 'Whether to spread the text over indented lines' }),
    indent: param.uint({ default: 2, max: 64, blurb: 'Characters for each level of indentation' }),
    indentChar: param.unichar({
      default: ' ',
      blurb: 'The character to indent with',
      check: (char) => char === ' ' || char === '\t' || 'must be a space or a tab',
    }),
  },
}) {
  static {
    registerBuiltIn(this, 'JsonGenerator')
  }

  /** The text of `root`. Throws, with the path, for what JSON cannot hold. */
  toText(): string {
    const { root, pretty, indent, indentChar } = this
    return stringifyJson(root as JsonValue, { pretty, indent, indentChar })
  }

  /**
   * Writes the text as UTF-8, each chunk once the stream has taken the one before, and leaves the stream open.
   * The text is made first, so a bad value writes nothing. Rejects with the stream's error or the signal's reason.
   */
  async toStream(
    stream: JsonOutputStream,
    options: { signal?: AbortSignalLike | undefined } = {},
  ): Promise<void> {
    checkOptions('JsonGenerator.toStream()', options, { signal: 'object' })
    const { signal } = options
    const lifetimes = signal ? [lifetimeOf(signal)] : []
    if (signal?.aborted) throw signal.reason
    const bytes = new TextEncoder().encode(this.toText())
    const sink = openSink(stream)
    let stopListening!: () => void
    // A stalled stream must not hold up an abort.
    const aborted = new Promise<void>((resolve) => (stopListening = endWithAny(lifetimes, resolve)))
    try {
      for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
        // A copy, since a sink may transfer the buffer.
        await Promise.race([sink.write(bytes.slice(start, start + CHUNK_BYTES)), aborted])
        if (signal?.aborted) throw signal.reason
      }
    } finally {
      stopListening()
      sink.release?.()
    }
  }
}
