// The four entry points for objects.
import { checkOptions, refuseArgument } from '../../base/arguments.js'
import { checkObject } from '../../base/classes.js'
import { refuseForeign } from '../../base/copies.js'
import { GObject, type ClassOf } from '../../core.js'
import { ListModel, ListStore } from '../../list/index.js'
import { decodeText, type JsonInput } from '../text/decode.js'
import { JsonError } from '../error.js'
import { Loader } from './load/loader.js'
import { GraphLoader } from './load/graph/graph-loader.js'
import { checkMerge, type DeserializeOptions } from './load/options.js'
import { locate, parseJson } from '../text/parse.js'
import { stringifyJson } from '../text/stringify.js'
import { checkTypeTags } from './tags.js'
import type { JsonObject, JsonPath, JsonValue } from '../value.js'
import { checkVersions, upgrade, withVersion } from './versions.js'
import { Writer, type SerializeOptions } from './writer.js'

/** How objects are written as text. */
export interface ToJsonOptions extends SerializeOptions {
  /** Spreads the text over indented lines. */
  pretty?: boolean
}

const writing = {
  camelCase: 'boolean',
  nicks: 'boolean',
  allValues: 'boolean',
  typeTags: 'any',
  references: 'boolean',
} as const
const reading = {
  strict: 'boolean',
  reset: 'boolean',
  lenient: 'boolean',
  onUnknown: 'function',
  merge: 'any',
  typeTags: 'any',
} as const
// Each side takes the other's options, so that one object can describe a format.
const known = { ...writing, ...reading, version: 'number', migrations: 'object' } as const
const knownForText = { ...known, pretty: 'boolean' } as const

/** An object as a plain value; a list as an array. An integer beyond 2^53 stays a bigint. */
export function serialize(
  object: ListModel<GObject>,
  options: SerializeOptions & { references: true },
): JsonObject[] | JsonObject
export function serialize(object: ListModel<GObject>, options?: SerializeOptions): JsonObject[]
export function serialize(object: GObject, options?: SerializeOptions): JsonObject
export function serialize(object: GObject, options: SerializeOptions = {}): JsonValue {
  checkObject('serialize()', object)
  checkOptions('serialize()', options, known)
  checkTypeTags(options.typeTags)
  checkVersions(options)
  return withVersion(new Writer(options).write(object), options)
}

/**
 * An object, or plain data with objects inside, as JSON text. Without `typeTags` a subclass comes back as the
 * declared class. Without `references` a shared object comes back as two, and a cycle throws.
 */
export function toJson(value: unknown, options: ToJsonOptions = {}): string {
  refuseForeign('toJson()', value)
  checkOptions('toJson()', options, knownForText)
  checkTypeTags(options.typeTags)
  checkVersions(options)
  return stringifyJson(withVersion(new Writer(options).write(value), options), { pretty: options.pretty })
}

function checkTarget(where: string, target: unknown, options: DeserializeOptions): void {
  refuseForeign(where, target)
  checkOptions(where, options, knownForText)
  checkTypeTags(options.typeTags)
  checkVersions(options)
  checkMerge(options.merge)
  const sample: unknown = typeof target === 'function' ? target.prototype : target
  if (!(sample instanceof GObject) && target !== GObject)
    refuseArgument(where, 'a GObject or its class', target)
  if (sample instanceof ListModel && !(target instanceof ListStore)) {
    refuseArgument(where, 'a list as new ListStore(ItemClass)', target)
  }
}

function load(target: ClassOf<GObject> | GObject, json: unknown, options: DeserializeOptions): GObject {
  const loader = options.references || options.merge ? new GraphLoader(options) : new Loader(options)
  if (typeof target === 'function') return loader.create(target, json)
  loader.update(target, json)
  return target
}

/**
 * Makes an object of a class from a plain value, or loads the value into an existing object or ListStore.
 * That is all or nothing, and notifies once for each property that changes.
 */
export function deserialize<T extends GObject>(
  target: ClassOf<T> | T,
  json: unknown,
  options?: DeserializeOptions,
): T
export function deserialize(
  target: ClassOf<GObject> | GObject,
  json: unknown,
  options: DeserializeOptions = {},
): GObject {
  checkTarget('deserialize()', target, options)
  return load(target, upgrade(json, options).data, options)
}

/** `deserialize` from JSON text, or from its bytes in UTF-8 or UTF-16. Errors also give the line and column. */
export function fromJson<T extends GObject>(
  target: ClassOf<T> | T,
  input: JsonInput,
  options?: DeserializeOptions,
): T
export function fromJson(
  target: ClassOf<GObject> | GObject,
  input: JsonInput,
  options: DeserializeOptions = {},
): GObject {
  checkTarget('fromJson()', target, options)
  if (Array.isArray(input) || (input && Object.getPrototypeOf(input) === Object.prototype)) {
    refuseArgument('fromJson()', 'text or bytes (deserialize() takes parsed JSON)', input)
  }
  const text = decodeText(input)
  const json = parseJson(text, options.lenient)
  let origin: JsonPath | undefined = []
  try {
    const upgraded = upgrade(json, options)
    origin = upgraded.origin
    return load(target, upgraded.data, options)
  } catch (error) {
    // One that has a line already came from a handler's own reading.
    if (!(error instanceof JsonError) || error.line !== undefined) throw error
    const { problems, cause } = error
    const { code, message, path } = problems[0]!
    throw new JsonError(code, message, {
      path,
      problems,
      cause,
      position: origin && locate(text, [...origin, ...path], options.lenient),
    })
  }
}
