import { isAbsolute, sep } from 'node:path'
import { fileURLToPath } from 'node:url'
import { types } from 'node:util'
import { checkOptions, checkRecord, refuseArgument } from '../../base/arguments.js'
import { lifetimeOf } from '../../base/lifetime.js'
import type { AbortSignalLike, ClassOf, GObject } from '../../core.js'
import { JsonGenerator } from '../document/generator.js'
import { JsonParser } from '../document/parser.js'
import { JsonError } from '../error.js'
import type { DeserializeOptions, ToJsonOptions } from '../mapping/options.js'
import { fromJson, toJson } from '../mapping/serialize.js'
import { encodingToSave } from '../preserve/save.js'
import { decodeText, type Encoding } from '../text/decode.js'
import { checkMaxSize, checkSize } from '../text/size.js'
import type { JsonValue } from '../value.js'
import { writeAtomically } from './atomic.js'
import { read } from './read.js'

/** A path, or a `file:` URL. */
export type FilePath = string | { readonly href: string }

/** What loading and saving both take. */
export interface FileOptions {
  /** Cancels the call, which then changes nothing and rejects with the signal's reason. */
  signal?: AbortSignalLike | undefined
  /** Refuses a file of more bytes with `json-limit`, before it is read or written. At most, and by default, 2^28. */
  maxSize?: number | undefined
}

const fileKinds = { signal: 'object', maxSize: 'any' } as const

function toPath(where: string, path: FilePath): string {
  if (typeof path === 'string' && path !== '' && !path.includes('\0')) return path
  if (path instanceof URL && path.protocol === 'file:') return fileURLToPath(path)
  return refuseArgument(where, 'a path or a file: URL', path)
}

function checkFileOptions(where: string, options: FileOptions): void {
  checkRecord(where, options, 'an object of options')
  const { signal, maxSize } = options
  checkOptions(where, { signal }, fileKinds)
  checkMaxSize(maxSize)
  if (signal) lifetimeOf(signal)
  if (signal?.aborted) throw signal.reason
}

function encode(text: string, encoding: Encoding): string | Uint8Array {
  if (encoding === 'utf-8') return text
  const bytes = Buffer.from(text, 'utf16le')
  return encoding === 'utf-16le' ? bytes : bytes.swap16()
}

/** Puts the file in front of the message of a JsonError or a system error. */
function naming(action: 'load' | 'save', file: string, error: unknown): unknown {
  // Under Jest, Node's errors are no instances of the `Error` in scope.
  if (!(error instanceof JsonError) && !(types.isNativeError(error) && 'syscall' in error)) return error
  const before = error.message
  // The system's message repeats the path, so control characters are escaped in the whole line.
  const message = `Cannot ${action} "${file}": ${before}`.replace(
    /\p{Cc}/gu,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
  const stack = error.stack?.replace(before, () => message)
  return Object.defineProperties(error, { message: { value: message }, stack: { value: stack } })
}

/**
 * Loads a file into a parser and resolves with its `root`, or does as `fromJson` for a class or an object. People
 * edit files, so the latter is lenient unless `strict` or `lenient: false` is given.
 */
export function loadJsonFile(parser: JsonParser, path: FilePath, options?: FileOptions): Promise<JsonValue>
export function loadJsonFile<T extends GObject>(
  target: ClassOf<T> | T,
  path: FilePath,
  options?: DeserializeOptions & FileOptions,
): Promise<T>
export async function loadJsonFile(
  target: ClassOf<GObject> | GObject,
  path: FilePath,
  options: DeserializeOptions & FileOptions = {},
): Promise<unknown> {
  const file = toPath('loadJsonFile()', path)
  checkFileOptions('loadJsonFile()', options)
  if (target instanceof JsonParser) checkOptions('loadJsonFile() with a parser', options, fileKinds)
  const { signal, ...reading } = options
  try {
    let input = await read(file, options)
    if (signal?.aborted) throw signal.reason
    if (target instanceof JsonParser) return target.load(input)
    // Lets go of the bytes while the objects are made.
    if (!reading.preserve) input = decodeText(input)
    const { lenient = !reading.strict } = reading
    return fromJson(target, input, { ...reading, lenient })
  } catch (error) {
    throw naming('load', file, error)
  }
}

/**
 * Saves a generator's text, or `toJson` of any other value, as it is at the call. A failure or a kill midway
 * leaves the old file whole. A lone string is refused: save one through a generator.
 */
export async function saveJsonFile(
  value: unknown,
  path: FilePath,
  options: ToJsonOptions & FileOptions = {},
): Promise<void> {
  const file = toPath('saveJsonFile()', path)
  checkFileOptions('saveJsonFile()', options)
  // It is a path in the wrong place or text that is JSON already, and either would overwrite a file with junk.
  if (typeof value === 'string')
    refuseArgument('saveJsonFile(value, path)', 'an object to save, not text', value)
  if (value instanceof JsonGenerator) checkOptions('saveJsonFile() with a generator', options, fileKinds)
  const { signal, ...writing } = options
  try {
    const text = value instanceof JsonGenerator ? value.toText() : toJson(value, writing)
    const content = encode(text, encodingToSave(value, writing))
    // A file that could not be loaded again must not replace one that can.
    checkSize(Buffer.byteLength(content), options.maxSize)
    // The working directory may change while the save waits its turn.
    await writeAtomically(isAbsolute(file) ? file : process.cwd() + sep + file, content, signal)
  } catch (error) {
    throw naming('save', file, error)
  }
}
