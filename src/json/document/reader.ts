import { refuseArgument } from '../../base/arguments.js'
import { isPlainObject } from '../../base/plain.js'
import { show } from '../../base/show.js'
import { GObject, param, type ConstructProps } from '../../core.js'
import { registerBuiltIn } from '../../object/class/registry.js'
import { JsonError } from '../error.js'
import type { JsonPath } from '../value.js'
import { isScalar, type SealedJson } from './structure.js'

/** What a {@link JsonReader} missed. */
export type JsonReaderReason =
  'no-array' | 'invalid-index' | 'no-object' | 'invalid-member' | 'no-value' | 'invalid-type'

/** The error state of a {@link JsonReader}. Its `path` is where the cursor stands. */
export class JsonReaderError extends JsonError {
  override name = 'JsonReaderError'
  readonly reason: JsonReaderReason

  constructor(reason: JsonReaderReason, message: string, path: JsonPath) {
    super('invalid-value', message, { path })
    this.reason = reason
  }
}

interface Place {
  readonly value: unknown
  readonly parent?: Place
  readonly step?: string | number
  /** The name of the nearest member on the way here. */
  readonly memberName: string | null
  /** Kept, so that walking an object by index takes linear time. */
  names?: string[]
}

interface Cursor {
  readonly root: unknown
  place: Place
  /** Becomes an error only on request: probing for optional members should not pay for stack traces. */
  failure?:
    { readonly reason: JsonReaderReason; readonly message: string; error?: JsonReaderError } | undefined
}

const isInteger = (value: unknown): boolean => typeof value === 'bigint' || Number.isSafeInteger(value)
const namesOf = (place: Place): string[] => (place.names ??= Object.keys(place.value as object))

/**
 * A cursor over a JSON value. A call that fails leaves the cursor in place and sets an error. Until `endMember` or
 * `endElement` clears it, the other calls do nothing and return false, 0, -1 or null.
 */
export class JsonReader extends GObject.with({
  properties: {
    root: param.pointer<SealedJson>({ blurb: 'The value to read. Another one resets the cursor.' }),
  },
}) {
  #state: Cursor | undefined

  static {
    registerBuiltIn(this, 'JsonReader')
  }

  constructor(props?: ConstructProps<JsonReader>) {
    super(props)
    // Checking at each call alone would miss a root that was swapped and swapped back.
    this.connect('notify::root', () => void this.#cursor())
  }

  #cursor(): Cursor {
    const { root } = this
    if (!this.#state || !Object.is(this.#state.root, root)) {
      this.#state = { root, place: { value: root, memberName: null } }
    }
    return this.#state
  }

  #fail(reason: JsonReaderReason, message: string): undefined {
    this.#cursor().failure = { reason, message }
  }

  #holds(fits: (value: unknown) => boolean): boolean {
    const { failure, place } = this.#cursor()
    return !failure && fits(place.value)
  }

  #expect(fits: (value: unknown) => boolean, reason: JsonReaderReason, noun: string): Place | undefined {
    const { failure, place } = this.#cursor()
    if (failure) return undefined
    return fits(place.value) ? place : this.#fail(reason, `Expected ${noun}, got ${show(place.value)}`)
  }

  #object(): Place | undefined {
    return this.#expect(isPlainObject, 'no-object', 'an object')
  }

  #scalar(fits: (value: unknown) => boolean, noun: string): unknown {
    this.#expect((value) => value !== null && isScalar(value), 'no-value', noun)
    return this.#expect(fits, 'invalid-type', noun)?.value
  }

  #enter(parent: Place, step: string | number): true {
    const value = (parent.value as Record<string | number, unknown>)[step]
    this.#cursor().place = {
      value,
      parent,
      step,
      memberName: typeof step === 'string' ? step : parent.memberName,
    }
    return true
  }

  /** The first failure since the error was last cleared, or null. */
  getError(): JsonReaderError | null {
    const { failure, place } = this.#cursor()
    if (!failure) return null
    if (failure.error) return failure.error
    const path: (string | number)[] = []
    for (let at = place; at.parent; at = at.parent) path.push(at.step!)
    path.reverse()
    return (failure.error = new JsonReaderError(failure.reason, failure.message, path))
  }

  /** Whether the cursor is on an array. */
  isArray(): boolean {
    return this.#holds(Array.isArray)
  }

  /** Whether the cursor is on an object. */
  isObject(): boolean {
    return this.#holds(isPlainObject)
  }

  /** Whether the cursor is on a string, a number, a boolean or null. */
  isValue(): boolean {
    return this.#holds(isScalar)
  }

  /** Moves to an element of an array, or to the member at that position in an object. */
  readElement(index: number): boolean {
    if (!Number.isInteger(index)) refuseArgument('JsonReader.readElement()', 'an integer', index)
    const isContainer = (value: unknown): boolean => Array.isArray(value) || isPlainObject(value)
    const place = this.#expect(isContainer, 'no-array', 'an array or an object')
    if (!place) return false
    const names = Array.isArray(place.value) ? undefined : namesOf(place)
    const { length } = names ?? (place.value as unknown[])
    if (index >= 0 && index < length) return this.#enter(place, names?.[index] ?? index)
    this.#fail('invalid-index', `There is no index ${index}: the length is ${length}`)
    return false
  }

  /** Clears the error if there is one, and otherwise moves back to the container. At the root it stays. */
  endElement(): void {
    const cursor = this.#cursor()
    if (cursor.failure) cursor.failure = undefined
    else cursor.place = cursor.place.parent ?? cursor.place
  }

  /** The length of the array, or -1. */
  countElements(): number {
    return (this.#expect(Array.isArray, 'no-array', 'an array')?.value as unknown[] | undefined)?.length ?? -1
  }

  /** Moves to a member of an object. */
  readMember(name: string): boolean {
    if (typeof name !== 'string') refuseArgument('JsonReader.readMember()', 'a string', name)
    const place = this.#object()
    if (!place) return false
    if (Object.hasOwn(place.value as object, name)) return this.#enter(place, name)
    this.#fail('invalid-member', `There is no member ${show(name)}`)
    return false
  }

  /** The same as {@link endElement}. */
  endMember(): void {
    this.endElement()
  }

  /** The number of members of the object, or -1. */
  countMembers(): number {
    const place = this.#object()
    return place ? namesOf(place).length : -1
  }

  /** The names of the object's members, or null. */
  listMembers(): string[] | null {
    const place = this.#object()
    return place ? [...namesOf(place)] : null
  }

  /** The name of the innermost member that the cursor is on or inside, or null. */
  getMemberName(): string | null {
    const { failure, place } = this.#cursor()
    return failure ? null : place.memberName
  }

  /** The string, number, boolean or null under the cursor. Undefined on an error. */
  getValue(): string | number | bigint | boolean | null | undefined {
    return this.#expect(isScalar, 'no-value', 'a string, a number, a boolean or null')?.value as never
  }

  /** The integer under the cursor, or 0. One beyond 2^53 is an error: use {@link getInt64Value}. */
  getIntValue(): number {
    const fits = (value: unknown): boolean => isInteger(value) && Number.isSafeInteger(Number(value))
    return Number(this.#scalar(fits, 'an integer that a number holds exactly') ?? 0)
  }

  /** The integer under the cursor with all its digits, or 0n. */
  getInt64Value(): bigint {
    return BigInt((this.#scalar(isInteger, 'an exact integer') ?? 0) as number | bigint)
  }

  /** The number under the cursor, or 0. */
  getDoubleValue(): number {
    const fits = (value: unknown): boolean =>
      Number.isFinite(typeof value === 'bigint' ? Number(value) : value)
    return Number(this.#scalar(fits, 'a number') ?? 0)
  }

  /** The string under the cursor, or null. */
  getStringValue(): string | null {
    return (this.#scalar((value) => typeof value === 'string', 'a string') ?? null) as string | null
  }

  /** The boolean under the cursor, or false. */
  getBooleanValue(): boolean {
    return this.#scalar((value) => typeof value === 'boolean', 'a boolean') === true
  }

  /** Whether the cursor is on null. */
  getNullValue(): boolean {
    return this.#holds((value) => value === null)
  }
}
