// Tells what a save has written differently from what the objects remember.
import { sameItems } from '../../base/arrays.js'
import { isContainer } from '../../base/plain.js'
import type { GObject } from '../../core.js'
import { idOf } from '../../document/identity.js'
import { mappingOf, type Member } from '../mapping/class-mapping.js'
import type { SerializeOptions } from '../mapping/options.js'
import type { WriteListener } from '../mapping/save/writer.js'
import type { JsonObject, JsonValue } from '../value.js'
import { memories, Memory, type Origin } from './memory.js'

/** The highest number that a text may use as an `$id`, also inside unknown members. */
function highestLabel(text: string): number {
  let highest = 0
  for (const [, digits] of text.matchAll(/"\$(?:id|ref)"\s*:\s*"?(\d{1,15})(?!\d)/g))
    highest = Math.max(highest, Number(digits))
  return highest
}

export class Edits implements WriteListener {
  /** The object behind each body that was written. */
  readonly objects = new Map<unknown, GObject>()
  readonly #options: SerializeOptions
  readonly #origin: Origin | undefined
  readonly #named = new Set<GObject>()
  readonly #labels = new Map<GObject, number>()
  readonly #edited = new Set<JsonObject>()
  #highest: number | undefined

  /** @param origin The load of the root, whose `$id`s stay. */
  constructor(options: SerializeOptions, origin: Origin | undefined) {
    this.#options = options
    this.#origin = origin
  }

  wrote(object: GObject, json: JsonObject): void {
    this.objects.set(json, object)
  }

  named(target: GObject): void {
    this.#named.add(target)
  }

  label(object: GObject): JsonValue {
    const memory = memories.get(object)
    if (memory?.label !== undefined && memory.origin === this.#origin) return memory.label
    this.#highest ??= highestLabel(this.#origin?.source.text ?? '')
    if (!this.#labels.has(object)) this.#labels.set(object, ++this.#highest)
    return this.#labels.get(object)!
  }

  memoryOf(json: unknown): Memory | undefined {
    const object = isContainer(json) ? this.objects.get(json) : undefined
    return object && memories.get(object)
  }

  /** Whether the file must hold this member, even if it did not before: a reference names the object by it. */
  isNeeded(object: GObject, member: Member): boolean {
    return !!member.kind.$isIdentifier && this.#named.has(object) && idOf(object) !== member.defaultValue
  }

  /** Whether an object's own text can be copied whole. */
  isUnedited(memory: Memory, json: JsonObject): boolean {
    if (this.#edited.has(json)) return false
    const isSame = this.#compare(memory, json)
    if (!isSame) this.#edited.add(json)
    return isSame
  }

  /** @param json Undefined if the save has left the member out. */
  isSameMember({ written }: Memory, object: GObject, member: Member, json: JsonValue | undefined): boolean {
    if (!written) return false
    const before = written[member.index]
    if (before !== undefined || json === undefined) return this.#isSame(before, json)
    // The memory has no defaults.
    const { hasFixedDefault, spec, key } = member
    return (
      !!this.#options.allValues &&
      hasFixedDefault &&
      !spec.options.equals &&
      spec.isDefault(object.getProperty(key))
    )
  }

  #compare(memory: Memory, json: JsonObject): boolean {
    const { written, marks } = memory
    const object = this.objects.get(json)!
    const mapping = mappingOf(object.gtype)
    if (!written) return false
    // Only the text tells whether it has an id that is needed, or an `$id` that another object may have taken.
    if (this.#named.has(object) || (memory.label !== undefined && memory.origin !== this.#origin))
      return false
    let unmatched = 0
    for (const before of written) if (before !== undefined) unmatched++
    for (const name of Object.keys(json)) {
      const member = mapping.find(name)
      if (member ? !this.isSameMember(memory, object, member, json[name]) : marks?.[name] !== json[name])
        return false
      if (member && written[member.index] !== undefined) unmatched--
    }
    return unmatched === 0
  }

  #isSame(before: unknown, json: JsonValue | undefined): boolean {
    if (!isContainer(before) || !isContainer(json)) return Object.is(before, json)
    if (before instanceof Memory)
      return this.memoryOf(json) === before && this.isUnedited(before, json as JsonObject)
    if (Array.isArray(before) || Array.isArray(json)) {
      if (!Array.isArray(before) || !Array.isArray(json) || before.length !== json.length) return false
      return json.every((item: JsonValue, index) => this.#isSame(before[index], item))
    }
    if (this.#named.has(this.objects.get(json)!)) return false
    const [names, earlier] = [Object.keys(json), Object.keys(before)]
    return sameItems(names, earlier) && names.every((name) => this.#isSame(before[name], json[name]))
  }
}
