// How users take part: a pair of functions for a type, or two methods on a class.
import { checkFunction, checkOptions, refuseArgument } from '../../base/arguments.js'
import { GInterface, GType, type BoxedType, type ParamSpec, type SKIP } from '../../core.js'
import { registerBuiltIn } from '../../object/class/registry.js'
import type { JsonValue } from '../value.js'

/** Turns the values of one type into JSON and back. Neither function sees null. */
export interface JsonCodec<T> {
  serialize(this: void, value: T): JsonValue
  /** May throw. What it returns is validated like any write. */
  deserialize(this: void, json: NonNullable<JsonValue>): T
}

const codecs = new Map<GType, JsonCodec<unknown>>()

/** Says how a boxed type is written and read. It replaces an earlier codec for that type. */
export function registerJsonCodec<T>(type: BoxedType<T>, codec: JsonCodec<NoInfer<T>>): void {
  if (type?.gtype?.parent !== GType.BOXED)
    refuseArgument('registerJsonCodec()', 'a result of defineBoxed()', type)
  checkOptions('registerJsonCodec()', codec, { serialize: 'function', deserialize: 'function' })
  checkFunction('The option "serialize"', codec.serialize)
  checkFunction('The option "deserialize"', codec.deserialize)
  codecs.set(type.gtype, codec)
}

export function codecOf(type: GType): JsonCodec<unknown> | undefined {
  return codecs.get(type)
}

export const missingCodec = (type: GType): string => `${type.name} has no JSON form: call registerJsonCodec()`

/** Lets a class decide how each of its properties is written and read. */
export abstract class Serializable extends GInterface.with({}) {
  static {
    registerBuiltIn(this, 'JsonSerializable')
  }

  /** The JSON for a property, or `SKIP` to leave it out. `standard` gives what would be written without a hook. */
  serializeProperty(
    _pspec: ParamSpec,
    _value: unknown,
    standard: () => JsonValue | typeof SKIP,
  ): JsonValue | typeof SKIP {
    return standard()
  }

  /**
   * The value for a member, or `SKIP` to ignore it. `standard` reads `json`, or another value, as without a hook.
   * Construct-only properties are read before the object exists, so neither hook sees them.
   */
  deserializeProperty(_pspec: ParamSpec, _json: JsonValue, standard: (json?: JsonValue) => unknown): unknown {
    return standard()
  }
}
