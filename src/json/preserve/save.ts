// A save with `preserve`.
import { isContainer, sameData } from '../../base/plain.js'
import type { GObject } from '../../core.js'
import type { ToJsonOptions } from '../mapping/options.js'
import type { Load } from '../mapping/save/audit.js'
import { save } from '../mapping/save/save.js'
import { Writer } from '../mapping/save/writer.js'
import { withVersion } from '../mapping/versions.js'
import type { Encoding } from '../text/decode.js'
import { parseJson } from '../text/parse.js'
import { stringifyJson } from '../text/stringify.js'
import type { JsonValue } from '../value.js'
import { Edits } from './edits.js'
import { memories, wholes, type Whole } from './memory.js'
import { Patcher } from './patcher.js'
import { Source } from './source.js'

/** What `only` writes is a message, and no version of the file. */
export const isPreserving = ({ preserve, only }: ToJsonOptions): boolean => preserve === true && !only

const wholeOf = (root: unknown): Whole | undefined => (isContainer(root) ? wholes.get(root) : undefined)

export function encodingToSave(root: unknown, options: ToJsonOptions): Encoding {
  return (isPreserving(options) && wholeOf(root)?.encoding) || 'utf-8'
}

function isUnedited(root: unknown, { unedited, version }: Whole, options: ToJsonOptions): boolean {
  if (unedited === undefined || !options.references || version !== options.version) return false
  return sameData(unedited, new Writer({ ...options, allValues: false }).write(root))
}

function patch(root: unknown, options: ToJsonOptions, load: Load): string {
  const whole = wholeOf(root)
  const edits = new Edits(options, whole?.origin)
  const body = save(root, options, load, edits)
  if (whole && isUnedited(root, whole, options)) return whole.origin.source.text
  const origin = whole?.origin ?? { source: new Source('', true), isLenient: false, nameStyle: undefined }
  // A list of version 1 may stand without its version.
  const staysBare =
    whole?.version === options.version &&
    Array.isArray(body) &&
    origin.source.isLike(origin.source.root, body)
  const json = staysBare ? body : withVersion(body, options)
  if (edits.objects.has(body)) edits.objects.set(json, root as GObject)
  if (!whole && ![...edits.objects.values()].some((object) => memories.has(object)))
    return stringifyJson(json, { pretty: options.pretty })
  return new Patcher(origin, edits, options).document(json)
}

export function preservedText(root: unknown, options: ToJsonOptions, load: Load): string {
  const text = patch(root, options, load)
  const whole = wholeOf(root)
  if (whole?.origin.source.isText === false && options.pretty)
    return stringifyJson(parseJson(text, true), { pretty: true })
  return (whole?.prefix ?? '') + text
}

export function preservedValue(root: unknown, options: ToJsonOptions, load: Load): JsonValue {
  return parseJson(patch(root, options, load), true)
}
