// Turns written JSON into text, and takes all that it can from the text that was loaded.
import { isContainer } from '../../base/plain.js'
import { SKIP, type GObject } from '../../core.js'
import { isLoaded, mappingOf, type Member, type Shape } from '../mapping/class-mapping.js'
import { looseName } from '../mapping/lenient.js'
import { writtenName } from '../mapping/naming.js'
import type { ToJsonOptions } from '../mapping/options.js'
import { ID } from '../mapping/references.js'
import { Writer } from '../mapping/save/writer.js'
import { parseJson } from '../text/parse.js'
import { stringifyJson } from '../text/stringify.js'
import type { JsonObject, JsonValue } from '../value.js'
import { align } from './align.js'
import type { Edits } from './edits.js'
import { enclose, indent, Layout, lookOf, type Look, type Piece, type Trivia } from './layout.js'
import type { Memory, Origin } from './memory.js'
import type { Entry, Source } from './source.js'
import { fingerprint, membersOf, spellLike } from './spelling.js'

/** Where a new value goes. */
interface Spot {
  readonly margin: string
  readonly look: Look
  /** A value whose style it follows. */
  readonly model?: number | undefined
}

/** Writes into one source. An object that comes from another is written by that one's patcher. */
export class Patcher {
  readonly #origin: Origin
  readonly #source: Source
  readonly #edits: Edits
  readonly #options: ToJsonOptions
  readonly #others: Map<Origin, Patcher>
  readonly #layouts = new Map<number, Layout>()
  readonly #look: Look
  /** Whether what people type may stay: the file that is saved must have been read leniently too. */
  readonly #isLenient: boolean

  constructor(origin: Origin, edits: Edits, options: ToJsonOptions, others = new Map<Origin, Patcher>()) {
    this.#origin = origin
    const source = (this.#source = origin.source)
    this.#edits = edits
    this.#options = options
    this.#others = others.set(origin, this)
    const [saved] = others.keys()
    this.#isLenient = origin.isLenient && saved!.isLenient
    this.#look = lookOf(source.text ? source : undefined, options.pretty ?? false)
    if (/[[{]/.test(source.text[source.root] ?? '')) this.#look = this.#layout(source.root).look
  }

  /** The whole text, with `json` for its value. */
  document(json: JsonValue): string {
    const { text, root } = this.#source
    if (!text) return this.#render(json, undefined, { margin: '', look: this.#look })
    return (
      text.slice(0, root) +
      this.#patch(root, json, undefined, this.#look) +
      text.slice(this.#source.endOf(root))
    )
  }

  #layout(at: number, around = this.#look): Layout {
    let layout = this.#layouts.get(at)
    if (!layout) this.#layouts.set(at, (layout = new Layout(this.#source, at, around)))
    return layout
  }

  #patcherOf(origin: Origin): Patcher {
    return this.#others.get(origin) ?? new Patcher(origin, this.#edits, this.#options, this.#others)
  }

  /** The text of `json` in place of the value at an offset. */
  #patch(at: number, json: JsonValue, shape: Shape | undefined, look: Look): string {
    const source = this.#source
    const memory = this.#edits.memoryOf(json)
    if (memory?.origin === this.#origin && memory.at === at)
      return this.#object(memory, json as JsonObject, look)
    if (!isContainer(json)) {
      if (fingerprint(shape, source.valueAt(at), this.#isLenient) === fingerprint(shape, json))
        return source.textAt(at)
    } else if (source.isLike(at, json) && !this.#edits.objects.has(json)) {
      const layout = this.#layout(at, look)
      return Array.isArray(json)
        ? this.#array(at, layout, json, shape?.element)
        : this.#record(at, layout, json, shape)
    }
    return this.#render(json, shape, {
      margin: isContainer(json) ? source.marginAt(at) : '',
      look,
      model: at,
    })
  }

  #kept({ entries }: Layout, position: number): Piece {
    return { position, text: this.#source.text.slice(entries[position]!.from, entries[position]!.to) }
  }

  #patched({ entries, look }: Layout, position: number, json: JsonValue, shape: Shape | undefined): Piece {
    const { from, at } = entries[position]!
    return { position, text: this.#source.text.slice(from, at) + this.#patch(at, json, shape, look) }
  }

  #added(layout: Layout, name: string, json: JsonValue, shape: Shape | undefined, model?: Entry): Piece {
    const { margin, look } = layout
    return {
      text: JSON.stringify(name) + look.colon + this.#render(json, shape, { margin, look, model: model?.at }),
    }
  }

  #record(at: number, layout: Layout, json: JsonObject, shape: Shape | undefined): string {
    const pieces = new Map<string, Piece>()
    const [leftOut, element] = [this.#origin.leftOut?.get(at), shape?.element]
    for (const [position, { name }] of layout.entries.entries()) {
      if (Object.hasOwn(json, name!))
        pieces.set(name!, this.#patched(layout, position, json[name!]!, element))
      else if (leftOut?.has(name!)) pieces.set(name!, this.#kept(layout, position))
    }
    for (const name of Object.keys(json))
      if (!pieces.has(name))
        pieces.set(name, this.#added(layout, name, json[name]!, element, layout.entries.at(-1)))
    // A record's order is part of its value, except for integer keys, which JavaScript always puts first.
    const ordered =
      shape?.form === 'record' ? Object.keys(json).filter((name) => !/^(0|[1-9]\d*)$/.test(name)) : []
    const isOrdered = new Set(ordered)
    let next = 0
    return layout.with(
      [...pieces.keys()].map((name) => pieces.get(isOrdered.has(name) ? ordered[next++]! : name)!),
    )
  }

  #array(at: number, layout: Layout, json: readonly JsonValue[], shape: Shape | undefined): string {
    const { entries, look } = layout
    const edits = this.#edits
    let next = 0
    const positions = json.map((item) => {
      const memory = edits.memoryOf(item)
      if (memory?.origin !== this.#origin || memory.parent !== at) return undefined
      const position = entries[next]?.at === memory.at ? next : layout.positionOf(memory.at)!
      next = position + 1
      return position
    })
    if (!json.every((item) => edits.objects.has(item))) {
      const used = new Set(positions)
      const old = entries.map((entry, position) =>
        used.has(position) ? undefined : fingerprint(shape, this.#source.valueAt(entry.at), this.#isLenient),
      )
      align(
        old,
        json.map((item) => (edits.objects.has(item) ? undefined : fingerprint(shape, item))),
        positions,
      )
    }
    let model = entries[0]?.at
    const pieces = json.map((item, index): Piece => {
      const position = positions[index]
      if (position !== undefined) {
        model = entries[position]!.at
        return this.#patched(layout, position, item, shape)
      }
      const { margin } = layout
      return {
        text: this.#render(item, shape, { margin, look, model }),
        trivia: this.#triviaOf(item, margin),
      }
    })
    return layout.with(pieces)
  }

  /** The comments of a row that comes from another array. */
  #triviaOf(json: JsonValue, margin: string): Trivia | undefined {
    const memory = this.#edits.memoryOf(json)
    if (!memory || !this.#canCopy(memory.origin)) return undefined
    const { source } = memory.origin
    if (source.text[memory.parent] !== '[') return undefined
    const layout = this.#patcherOf(memory.origin).#layout(memory.parent)
    const { ahead, beforeComma, behind } = layout.triviaOf(layout.positionOf(memory.at)!)
    const moved = (text: string): string =>
      indent(text, source.marginAt(memory.at), margin, this.#look.lineEnd)
    return { ahead: moved(ahead), beforeComma: moved(beforeComma), behind: moved(behind) }
  }

  /** Comments must not get into a file whose readers may refuse them. */
  #canCopy(origin: Origin): boolean {
    if (origin === this.#origin) return true
    return (
      origin.source.isText && (origin.source.isStrict || (this.#source.text !== '' && !this.#source.isStrict))
    )
  }

  /** An object in its own text. One that has moved may need a type tag that its old place did not. */
  #object(memory: Memory, json: JsonObject, around: Look, hasMoved = false): string {
    const edits = this.#edits
    const mustRespell = this.#origin.isLenient && !this.#isLenient
    if (!mustRespell && !(hasMoved && memory.marks) && edits.isUnedited(memory, json))
      return this.#source.textAt(memory.at)
    const object = edits.objects.get(json)!
    const mapping = mappingOf(object.gtype)
    const layout = new Layout(this.#source, memory.at, around)
    const names = layout.entries.map(({ name }) => name!)
    const members = membersOf(mapping, names, this.#origin.isLenient)
    const shapeOf = (member: Member): Shape | undefined => (mapping.hasHooks ? undefined : member)
    const pieces: Piece[] = []
    const written = new Map<Member, string>()
    for (const name of Object.keys(json)) {
      const member = mapping.find(name)
      if (member) written.set(member, name)
      else if (
        (hasMoved || memory.marks?.[name] !== json[name]) &&
        !names.some(
          (each) => each === name || (this.#origin.isLenient && looseName(each) === looseName(name)),
        )
      )
        pieces.push(this.#added(layout, name, json[name]!, undefined))
    }
    const valueOf = (member: Member): JsonValue | undefined =>
      written.has(member) ? json[written.get(member)!] : undefined

    for (const [position, name] of names.entries()) {
      const member = members[position]
      if (!member) {
        if (Object.hasOwn(json, name) && memory.marks?.[name] !== json[name])
          pieces.push(this.#patched(layout, position, json[name]!, undefined))
        else if (name !== ID || memory.label === undefined || edits.label(object) === memory.label)
          pieces.push(this.#kept(layout, position))
      } else if (
        !mapping.readable.includes(member) ||
        (!mustRespell && edits.isSameMember(memory, object, member, valueOf(member)))
      ) {
        pieces.push(this.#kept(layout, position))
      } else {
        const value = written.has(member) ? valueOf(member)! : this.#leftOut(object, member)
        if (value === SKIP) continue
        const piece = this.#patched(layout, position, value, shapeOf(member))
        if (!mustRespell || mapping.find(name) === member) pieces.push(piece)
        else {
          const exact = JSON.stringify(this.#nameOf(object, member, written.get(member)))
          pieces.push({
            position,
            text: exact + piece.text.slice(this.#source.textAt(layout.entries[position]!.from).length),
          })
        }
      }
    }
    for (const member of mapping.readable) {
      if (members.includes(member) || !isLoaded(member, this.#options)) continue
      if (!edits.isNeeded(object, member) && edits.isSameMember(memory, object, member, valueOf(member)))
        continue
      if (!written.has(member) && !memory.written) continue
      const value = written.has(member) ? valueOf(member)! : this.#leftOut(object, member)
      if (value === SKIP) continue
      const name = this.#nameOf(object, member, written.get(member))
      pieces.push(this.#added(layout, name, value, shapeOf(member)))
    }
    return layout.with(pieces)
  }

  /** The JSON of a default, or `SKIP` for a member that the save has left out for another reason. */
  #leftOut(object: GObject, member: Member): JsonValue | typeof SKIP {
    const writer = new Writer({ ...this.#options, allValues: true })
    try {
      return writer.writeProperty(object, member, mappingOf(object.gtype).hasHooks)
    } catch (error) {
      if (isLoaded(member, this.#options)) throw error
      return SKIP
    }
  }

  /** A name that an option has chosen stays, and any other follows the file. */
  #nameOf(object: GObject, member: Member, written: string | undefined): string {
    const name = written ?? writtenName(member, this.#options)
    const styled = name === member.dashedName ? this.#origin.nameStyle?.(member) : undefined
    return styled !== undefined && mappingOf(object.gtype).find(styled) === member ? styled : name
  }

  /** A value that is new at its place. */
  #render(json: JsonValue, shape: Shape | undefined, { margin, look: around, model }: Spot): string {
    const source = this.#source
    if (!isContainer(json))
      return stringifyJson(
        model === undefined || !shape ? json : spellLike(shape, json, source.valueAt(model)),
      )
    const memory = this.#edits.memoryOf(json)
    if (memory) return this.#moved(memory, json as JsonObject, { margin, look: around, model })
    const layout = model !== undefined && source.isLike(model, json) ? this.#layout(model, around) : undefined
    const look = layout?.look ?? around
    const inner = look.isSpread ? margin + look.step : margin
    const spot = (entry: Entry | undefined): Spot => ({ margin: inner, look, model: entry?.at })
    if (Array.isArray(json)) {
      const items = json.map((item: JsonValue) =>
        this.#render(item, shape?.element, spot(layout?.entries[0])),
      )
      return enclose('[]', items, margin, look)
    }
    const object = this.#edits.objects.get(json)
    const mapping = object && mappingOf(object.gtype)
    const members = Object.keys(json).map((written) => {
      const member = mapping?.find(written)
      const name = member ? this.#nameOf(object!, member, written) : written
      const position = layout?.positionOf(name)
      const within = mapping ? (mapping.hasHooks ? undefined : member) : shape?.element
      const value = this.#render(json[written]!, within, spot(layout?.entries[position ?? -1]))
      return { position, text: JSON.stringify(name) + look.colon + value }
    })
    // The properties that the model has too come in its order. A record's order is its own.
    const shared = object ? members.filter(({ position }) => position !== undefined) : []
    shared.sort((a, b) => b.position! - a.position!)
    const texts = members.map((each) => (object && each.position !== undefined ? shared.pop()! : each).text)
    return enclose('{}', texts, margin, look)
  }

  /** An object that was loaded at another place. */
  #moved(memory: Memory, json: JsonObject, spot: Spot): string {
    const { origin, at } = memory
    const text = this.#patcherOf(origin).#object(memory, json, spot.look, true)
    if (this.#canCopy(origin)) return indent(text, origin.source.marginAt(at), spot.margin, spot.look.lineEnd)
    return this.#render(parseJson(text, true), undefined, spot)
  }
}
