// Gives the objects of a load their memories.
import { setEntry } from '../../base/changing.js'
import { isContainer, isPlainObject, sameData } from '../../base/plain.js'
import type { GObject, GType } from '../../core.js'
import { isLoaded, mappingOf, type Member } from '../mapping/class-mapping.js'
import { freshLike } from '../mapping/load/reset.js'
import { ON_COPY, ON_LEFT_OUT, ON_OBJECT, type LoadOptions, type Values } from '../mapping/load/walk.js'
import type { DeserializeOptions } from '../mapping/options.js'
import { ID, ITEMS } from '../mapping/references.js'
import { Writer, type WriteListener } from '../mapping/save/writer.js'
import { tableOf, TAG, tagIn } from '../mapping/tags.js'
import { VERSION, withVersion } from '../mapping/versions.js'
import { encodingOf, marksOf, type JsonInput } from '../text/decode.js'
import { stringifyJson } from '../text/stringify.js'
import { MAX_DEPTH, setMember, type JsonObject, type JsonValue } from '../value.js'
import { Edits } from './edits.js'
import { memories, Memory, wholes, type Origin } from './memory.js'
import { Patcher } from './patcher.js'
import { Source } from './source.js'
import { membersOf, styleOf, type NameStyle } from './spelling.js'

/** What a load has read. */
export interface Loaded {
  /** The document, after any migration and without its version. */
  readonly data: unknown
  readonly isMigrated: boolean
  /** The document as it was given. */
  readonly json: unknown
  /** Undefined for a plain value. */
  readonly text?: string
  readonly input?: JsonInput
}

interface Filled {
  readonly object: GObject
  readonly json: Values
  readonly isNew: boolean
  memory?: Memory
}

/** Follows one load. It leaves no trace until that has succeeded. */
export class Recorder {
  /** The options for the loader. */
  readonly options: LoadOptions
  readonly #filled: Filled[] = []
  /** The options for writing as a save would, but without defaults. */
  readonly #writing: DeserializeOptions & { allValues: false; only: undefined }
  /** The memory of the object that each JSON object stands for, be it loaded or written. */
  readonly #memories = new Map<unknown, Memory>()
  readonly #leftOut = new Map<object, Set<string>>()
  readonly #triedNames = new Map<GType, Set<string>>()
  readonly #spares = new Map<GType, GObject | undefined>()
  /** The objects that come back as another class without a tag. */
  readonly #subclassed = new Set<GObject>()
  /** Whether the source spells all that was loaded. A plain value may hold dates and objects. */
  #isExact = true
  /** Whether an object holds more than the source. */
  #hasMore = false

  constructor(options: DeserializeOptions) {
    const originals = new Map<Values, Values>()
    const original = (json: Values): Values => originals.get(json) ?? json
    this.options = {
      ...options,
      [ON_COPY]: (copy, json) => originals.set(copy, original(json)),
      [ON_LEFT_OUT]: (record, name) => {
        const json = original(record)
        this.#leftOut.set(json, (this.#leftOut.get(json) ?? new Set<string>()).add(name))
      },
      [ON_OBJECT]: (object, json, isNew) => this.#filled.push({ object, json: original(json), isNew }),
    }
    this.#writing = { ...options, allValues: false, only: undefined }
  }

  remember(root: GObject, loaded: Loaded): void {
    const { references, lenient = false, version, merge } = this.options
    const origin: Origin = { source: this.#sourceOf(loaded), isLenient: lenient, nameStyle: undefined }
    this.#place(origin, loaded.data)

    const bodies = new Map<Memory, JsonObject>()
    const written = this.#write(root, (object, json, needsTag) => {
      const memory = memories.get(object)
      if (memory?.origin !== origin) return
      if (needsTag && merge) this.#subclassed.add(object)
      this.#memories.set(json, memory)
      bodies.set(memory, json)
    })
    for (const filled of written === undefined ? [] : this.#filled) {
      const json = bodies.get(filled.memory!)
      if (json) this.#note(filled.memory!, filled, json)
    }
    const memory = memories.get(root)
    if (memory?.origin === origin && version !== undefined)
      memory.marks = { ...memory.marks, [VERSION]: version }
    const isAll = references && written !== undefined && !this.#hasMore && merge !== 'upsert'
    const { input = '' } = loaded
    setEntry(wholes, root, {
      origin,
      prefix: marksOf(input),
      encoding: encodingOf(input),
      version,
      unedited: isAll ? new Writer(this.#writing).write(root) : undefined,
    })
  }

  /** A migration counts as an edit of the text, so that what it leaves in place keeps its comments. */
  #sourceOf({ text, json: given, data, isMigrated }: Loaded): Source {
    if (text !== undefined && !isMigrated) return new Source(text, true)
    if (!isMigrated) return new Source(this.#textOf(given), false)
    const json = withVersion(this.#asJson(data, []), this.options)
    if (text === undefined) return new Source(stringifyJson(json), false)
    const old = { source: new Source(text, true), isLenient: true, nameStyle: undefined }
    return new Source(new Patcher(old, new Edits({}, old), {}).document(json), true)
  }

  #textOf(value: unknown): string {
    try {
      return stringifyJson(value)
    } catch {
      return stringifyJson(this.#asJson(value, []))
    }
  }

  #asJson(value: unknown, ancestors: readonly unknown[]): JsonValue {
    if (value === null || typeof value === 'string' || typeof value === 'boolean') return value
    if (typeof value === 'bigint' || Number.isFinite(value)) return value as number
    const inner = ancestors.length < MAX_DEPTH - 1 && !ancestors.includes(value) && [...ancestors, value]
    if (inner && Array.isArray(value)) return Array.from(value, (item) => this.#asJson(item, inner))
    if (inner && isPlainObject(value)) {
      const json: JsonObject = {}
      for (const name of Object.keys(value))
        if (value[name] !== undefined) setMember(json, name, this.#asJson(value[name], inner))
      return json
    }
    this.#isExact = false
    return value instanceof Date ? value.toJSON() : null
  }

  /** Finds each object in the text. */
  #place(origin: Origin, data: unknown): void {
    const { source } = origin
    const { references } = this.options
    for (const filled of this.#filled) {
      const { json } = filled
      filled.memory = new Memory(origin, references ? (json as JsonObject)[ID] : undefined)
      this.#memories.set(json, filled.memory)
    }
    // The rows of a list stand beside the version.
    const isWrapped = Array.isArray(data) && !source.isLike(source.root, data)
    source.pair(isWrapped ? { [ITEMS]: data } : data, source.root, -1, (json, at, parent) => {
      const names = this.#leftOut.get(json)
      if (names) (origin.leftOut ??= new Map()).set(at, names)
      const memory = this.#memories.get(json)
      if (!memory) return
      memory.at = at
      memory.parent = parent
    })
    for (const { object, json, memory } of this.#filled as Required<Filled>[]) {
      if (memory.at < 0) {
        // A plain value holds this JSON twice, or a hook has made it.
        const { at, parent } = this.#memories.get(json)!
        if (at < 0) continue
        memory.at = at
        memory.parent = parent
      }
      setEntry(memories, object, memory)
      origin.nameStyle ??= this.#styleIn(object.gtype, json)
    }
  }

  /** Rows repeat their names, and an unknown one is slow to look up, so each is tried once for its class. */
  #styleIn(gtype: GType, json: Values): NameStyle | undefined {
    let tried = this.#triedNames.get(gtype)
    if (!tried) this.#triedNames.set(gtype, (tried = new Set()))
    for (const name in json) {
      if (tried.has(name)) continue
      tried.add(name)
      const member = mappingOf(gtype).find(name)
      const style = member && styleOf(member, name)
      if (style) return style
    }
    return undefined
  }

  /** Undefined if a save would fail, which is no concern of the load. */
  #write(root: GObject, wrote: WriteListener['wrote']): JsonValue | undefined {
    if (!this.#isExact) return undefined
    // An `$id` that the text lacks must differ from any that a save gives.
    const label = (object: GObject): JsonValue => memories.get(object)?.label ?? false
    try {
      return new Writer(this.#writing, undefined, { wrote, named() {}, label }).write(root)
    } catch {
      return undefined
    }
  }

  #note(memory: Memory, { object, json: given, isNew }: Filled, json: JsonObject): void {
    const mapping = mappingOf(object.gtype)
    const { references, merge, lenient = false } = this.options
    const isUpsert = merge === 'upsert' && !isNew
    const names =
      references || !isNew ? Object.keys(given).filter((name) => given[name] !== undefined) : undefined
    const members = names && membersOf(mapping, names, lenient)
    const written = (memory.written = mapping.members.map((): unknown => undefined))
    // A merge keeps an object of a subclass that the text does not name, so its tag is in no file yet.
    const lacksTag = !isNew && this.#subclassed.has(object) && !tagIn(given, object.gtype, this.options)
    const absentTag = lacksTag && (tableOf(this.options.typeTags)?.member ?? TAG)
    for (const name of Object.keys(json)) {
      this.#hasMore ||= name === absentTag
      if (name === absentTag) continue
      const member = mapping.find(name)
      if (!member) {
        memory.marks = { ...memory.marks, [name]: json[name]! }
        continue
      }
      let value: unknown = json[name]
      if (members && isLoaded(member, this.options)) {
        const spelled = names[members.indexOf(member)]
        if (spelled === undefined) {
          // What an existing object had before the load is in no file yet, so it counts as an edit.
          if (!isNew && !this.#isInitial(object, member, value)) value = undefined
          this.#hasMore ||= value === undefined
        } else if (member.field.holdsObjects && (isUpsert || (references && !member.isReference))) {
          // The rows, and the places of shared objects, may not be those that a save gives.
          if (!mapping.hasHooks || isUpsert) value = given[spelled]
        }
      }
      written[member.index] = this.#snapshot(value)
    }
  }

  /** Whether a new object has this value too. */
  #isInitial(object: GObject, member: Member, json: unknown): boolean {
    if (member.spec.$isRequired || (member.isConstructOnly && !member.isOwned)) return false
    const { gtype } = object
    if (!this.#spares.has(gtype)) this.#spares.set(gtype, freshLike(object))
    const spare = this.#spares.get(gtype)
    try {
      return (
        !!spare &&
        sameData(json, new Writer(this.#writing).writeProperty(spare, member, mappingOf(gtype).hasHooks))
      )
    } catch {
      return false
    }
  }

  #snapshot(json: unknown): unknown {
    if (!isContainer(json)) return json
    if (Array.isArray(json)) return json.map((item) => this.#snapshot(item))
    const memory = this.#memories.get(json)
    if (memory) return memory
    const record = {}
    for (const name of Object.keys(json)) setMember(record, name, this.#snapshot(json[name]))
    return record
  }
}
