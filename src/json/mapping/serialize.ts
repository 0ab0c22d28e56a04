// The four entry points for objects.
import { refuseArgument } from '../../base/arguments.js'
import { checkObject } from '../../base/classes.js'
import { refuseForeign } from '../../base/copies.js'
import { withoutTracking } from '../../base/reading.js'
import { batch, GObject, type ClassOf } from '../../core.js'
import { ListModel, ListStore } from '../../list/index.js'
import { JsonError } from '../error.js'
import { Recorder, type Loaded } from '../preserve/remember.js'
import { isPreserving, preservedText, preservedValue } from '../preserve/save.js'
import { decodeText, type JsonInput } from '../text/decode.js'
import { locate, parseJson } from '../text/parse.js'
import { stringifyJson } from '../text/stringify.js'
import type { JsonObject, JsonPath, JsonValue } from '../value.js'
import { GraphLoader } from './load/graph/graph-loader.js'
import { Loader } from './load/loader.js'
import { concealSyntaxError } from './load/secrets.js'
import { usesIds } from './load/uses-ids.js'
import { once } from './load/once.js'
import { ON_APPLIED, Walk, type LoadOptions } from './load/walk.js'
import { checkFormat, type DeserializeOptions, type SerializeOptions, type ToJsonOptions } from './options.js'
import { save } from './save/save.js'
import { upgrade, withVersion } from './versions.js'

/** An object as a plain value; a list as an array. An integer beyond 2^53 stays a bigint. */
export function serialize(
  object: ListModel<GObject>,
  options: SerializeOptions & { references: true },
): JsonObject[] | JsonObject
export function serialize(object: ListModel<GObject>, options?: SerializeOptions): JsonObject[]
export function serialize(object: GObject, options?: SerializeOptions): JsonObject
export function serialize(object: GObject, options: SerializeOptions = {}): JsonValue {
  checkObject('serialize()', object)
  checkFormat('serialize()', options, {})
  if (isPreserving(options)) return preservedValue(object, options, load)
  return withVersion(save(object, options, load), options)
}

/**
 * An object, or plain data with objects inside, as JSON text. Without `typeTags` a subclass comes back as the
 * declared class. Without `references` a shared object comes back as two, and a cycle throws.
 */
export function toJson(value: unknown, options: ToJsonOptions = {}): string {
  refuseForeign('toJson()', value)
  checkFormat('toJson()', options)
  if (isPreserving(options)) return preservedText(value, options, load)
  return stringifyJson(withVersion(save(value, options, load), options), { pretty: options.pretty })
}

function checkTarget(where: string, target: unknown, options: DeserializeOptions): void {
  refuseForeign(where, target)
  checkFormat(where, options)
  const sample: unknown = typeof target === 'function' ? target.prototype : target
  if (!(sample instanceof GObject) && target !== GObject)
    refuseArgument(where, 'a GObject or its class', target)
  if (sample instanceof ListModel && !(target instanceof ListStore)) {
    refuseArgument(where, 'a list as new ListStore(ItemClass)', target)
  }
}

function load(
  target: ClassOf<GObject> | GObject,
  json: unknown,
  options: LoadOptions,
  ownsJson = false,
): GObject {
  const { gtype } = target instanceof ListStore ? (target as ListStore).itemClass : target
  const loader =
    options.references || options.merge || usesIds(gtype, options.typeTags)
      ? new GraphLoader(new Walk(options), ownsJson)
      : new Loader(options, ownsJson)
  if (typeof target === 'function') return loader.create(target, json)
  loader.update(target, json)
  return target
}

function loadAndRemember(
  target: ClassOf<GObject> | GObject,
  loaded: Loaded,
  options: DeserializeOptions,
): GObject {
  const recorder = new Recorder(options)
  if (typeof target === 'function') {
    const object = load(target, loaded.data, recorder.options)
    recorder.remember(object, loaded)
    return object
  }
  // What a graph, handlers and effects change in answer is in no file yet, so the memories are made ahead of that.
  const remember = once(() => recorder.remember(target, loaded))
  batch(() => {
    load(target, loaded.data, { ...recorder.options, [ON_APPLIED]: remember })
    remember()
  })
  return target
}

/**
 * Makes an object of a class from a plain value, or loads the value into an existing object or ListStore.
 * An object that stands in the value is taken as it is. A load is all or nothing, and notifies once for each property that changes.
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
  return withoutTracking(() => {
    const { data, origin } = upgrade(json, options, target instanceof ListStore)
    if (!options.preserve) return load(target, data, options)
    return loadAndRemember(target, { json, data, isMigrated: !origin }, options)
  })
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
  return withoutTracking(() => loadText(target, input, options))
}

function loadText(
  target: ClassOf<GObject> | GObject,
  input: JsonInput,
  options: DeserializeOptions,
): GObject {
  const text = decodeText(input, options.maxSize)
  let json: JsonValue
  try {
    json = parseJson(text, options.lenient)
  } catch (error) {
    throw concealSyntaxError(error, text, target, options)
  }
  let origin: JsonPath | undefined = []
  try {
    const upgraded = upgrade(json, options, target instanceof ListStore)
    origin = upgraded.origin
    if (options.preserve)
      return loadAndRemember(target, { json, data: upgraded.data, isMigrated: !origin, text, input }, options)
    // What a migration gives may hold its constants.
    return load(target, upgraded.data, options, origin !== undefined)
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
