import { checkOptions } from '../../base/arguments.js'
import { runThen } from '../../base/failures.js'
import { withoutTracking } from '../../base/reading.js'
import { GObject, param, signal, type AbortSignalLike, type ParamSpecPointer } from '../../core.js'
import { registerBuiltIn } from '../../object/class/registry.js'
import { JsonError, type Position } from '../error.js'
import { decodeText, type JsonInput } from '../text/decode.js'
import { readDocument, type ParseListener } from '../text/grammar.js'
import { LineCounter } from '../text/position.js'
import { checkMaxSize } from '../text/size.js'
import { readStream, type JsonStream } from '../text/stream.js'
import { Tokens } from '../text/tokens.js'
import type { JsonObject, JsonValue } from '../value.js'
import { sealJson } from './structure.js'

const NOWHERE: Position = { line: 0, column: 0 }

/** A signal argument that is never null. Nothing reads an argument's default. */
const given = <T>() => param.pointer<T>() as ParamSpecPointer<T>

/** Reads JSON documents, and reports each step through a signal. */
export class JsonParser extends GObject.with({
  properties: {
    immutable: param.boolean({ constructOnly: true, blurb: 'Whether loaded values are deeply frozen' }),
    root: param.pointer<JsonValue>({ readOnly: true, blurb: 'The last document that loaded' }),
  },
  signals: {
    parseStart: signal(),
    parseEnd: signal(),
    objectStart: signal(),
    objectMember: signal({ params: [given<JsonObject>(), param.string()] }),
    objectEnd: signal({ params: [given<JsonObject>()] }),
    arrayStart: signal(),
    arrayElement: signal({ params: [given<JsonValue[]>(), param.int()] }),
    arrayEnd: signal({ params: [given<JsonValue[]>()] }),
    error: signal({ params: [given<JsonError>()] }),
  },
}) {
  static {
    registerBuiltIn(this, 'JsonParser')
  }

  #position = (): Position => NOWHERE

  /** The line that the parser has reached, from 1. It is 0 outside a load. */
  get currentLine(): number {
    return this.#position().line
  }

  /** The column of the last character read, or of the fault after an error. It is 0 outside a load. */
  get currentPosition(): number {
    return this.#position().column
  }

  /** Parses text or bytes, and returns the new `root`. Bad input, or a handler that throws, keeps the old one. */
  load(input: JsonInput): JsonValue {
    return withoutTracking(() => this.#load(input))
  }

  #load(input: JsonInput): JsonValue {
    // All else that a load needs is local to it, so a handler may start another.
    const outer = this.#position
    this.#position = () => ({ line: 1, column: 0 })
    try {
      return runThen(
        () => {
          this.emit('parseStart')
          const root = this.#parse(input)
          this.setOwnProperty('root', root)
          return root
        },
        () => this.emit('parseEnd'),
      )
    } finally {
      this.#position = outer
    }
  }

  /**
   * Reads a stream to its end, then loads it. An abort cancels the stream and rejects with the signal's reason.
   * So does a chunk that passes `maxSize`, with `json-limit`.
   */
  async loadFromStream(
    stream: JsonStream,
    options: { signal?: AbortSignalLike | undefined; maxSize?: number | undefined } = {},
  ): Promise<JsonValue> {
    checkOptions('loadFromStream()', options, { signal: 'object', maxSize: 'any' })
    checkMaxSize(options.maxSize)
    const input = await readStream(stream, options)
    if (options.signal?.aborted) throw options.signal.reason
    return this.load(input)
  }

  #parse(input: JsonInput): JsonValue {
    const progress = { inHandler: false }
    try {
      const text = decodeText(input)
      const tokens = new Tokens(text)
      const lines = new LineCounter(text)
      this.#position = () => {
        const { line, column } = lines.at(tokens.end)
        return { line, column: column - 1 }
      }
      const root = readDocument(tokens, this.#listener(progress))
      // Sealed last, since handlers may edit the containers that they are given.
      return this.immutable ? sealJson(root) : root
    } catch (error) {
      // A JsonError out of a handler is about some other document.
      if (progress.inHandler || !(error instanceof JsonError)) throw error
      const { line, column } = error
      if (line && column) this.#position = () => ({ line, column })
      return runThen(
        () => {
          throw error
        },
        () => this.emit('error', error),
      )
    }
  }

  #listener(progress: { inHandler: boolean }): ParseListener {
    return {
      open: (container) => {
        progress.inHandler = true
        if (Array.isArray(container)) this.emit('arrayStart')
        else this.emit('objectStart')
        progress.inHandler = false
      },
      added: (container, key) => {
        progress.inHandler = true
        if (Array.isArray(container)) this.emit('arrayElement', container, key as number)
        else this.emit('objectMember', container, key as string)
        progress.inHandler = false
      },
      close: (container) => {
        progress.inHandler = true
        if (Array.isArray(container)) this.emit('arrayEnd', container)
        else this.emit('objectEnd', container)
        progress.inHandler = false
      },
    }
  }
}
