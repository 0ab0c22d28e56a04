// The stored format, version 1. Documents that a release has written must keep opening.
//
// The map `name` has the key "1/<version>" for each version of the program that has written. The map
// "<name>/1/<version>" has the entries below. Each value is JSON text, since Yjs's own encoding changes lone
// surrogates, 64-bit numbers and the key "__proto__". In a value, an object is spelled as its key.
//
//   K           [class, values] or [class, values, true]: an object as it was made. A class that can refuse
//               values writes it again with each change. `true` says that it was outside what is shared.
//   K/name      The property's value, which counts before the one in K.
//   K#          The row's place, [[list, position], …], or [] if it is removed. Further places are for a tangle.
//   K#list#n    The same, for an object that is a row more than once.
//   ?entry      Stands in while that entry is absent or cannot be used.
//   ??entry     What a peer started with, which counts last. The first edit copies it to ?entry, so that a peer that
//               joins with its own, before it has heard of the document, changes nothing that was built upon.
//
// The root's key is "$". A list or child that a property makes by default has the key "K.name", and needs no entry.
import { fail } from '../base/errors.js'
import { show } from '../base/show.js'
import { parseJson } from '../json/text/parse.js'
import type { JsonValue } from '../json/value.js'

export const LAYOUT = 1
export const ROOT = '$'
export const STAND_IN = '?'
export const START = '??'
/** The name of an object's first row. */
export const FIRST = '#'

/** How many default children deep a key can go. A class may make one of its own kind. */
const DEEPEST = 4

export const isObjectKey = (key: unknown): key is string => typeof key === 'string' && /^[$\w.-]+$/.test(key)

/** The key of a default child, unless it lies too deep. */
export const childKey = (holder: string, name: string): string | undefined =>
  holder.split('.').length > DEEPEST ? undefined : `${holder}.${name}`

/** The object's key, and the rest: nothing, "/name" or a row's name. */
export function splitKey(key: string): [object: string, part: string] {
  const end = key.search(/[/#]/)
  return end < 0 ? [key, ''] : [key.slice(0, end), key.slice(end)]
}

export function refuseEntry(expected: string, got: unknown): never {
  return fail('invalid-value', `Expected ${expected}, got ${show(got)}`)
}

export const parseEntry = (text: unknown): JsonValue =>
  typeof text === 'string' ? parseJson(text) : refuseEntry('JSON text', text)
