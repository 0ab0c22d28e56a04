// `typeTags: { member, classes }`: a member of the file's own format names the class.
import { checkOptions, refuseArgument } from '../../base/arguments.js'
import { isObjectClass } from '../../base/classes.js'
import { dashed } from '../../base/names.js'
import { isPlainObject } from '../../base/plain.js'
import { show } from '../../base/show.js'
import { classOf, type ClassOf, type GObject, type GType } from '../../core.js'
import { asKind } from '../../paramspec/kinds.js'
import { mappingOf, type Member } from './class-mapping.js'
import { looseName } from './lenient.js'
import { ID, ITEMS, REF } from './references.js'
import { VERSION } from './versions.js'

/** The member that names an object's class, and the class for each of its values. */
export interface MemberTags {
  readonly member: string
  readonly classes: Readonly<Record<string, ClassOf<GObject>>>
}

type Tag = string | number

const RESERVED = ['', '__proto__', ID, REF, ITEMS, VERSION]

export function checkMemberTags(tags: MemberTags): void {
  const where = 'The option "typeTags"'
  checkOptions(where, tags, { member: 'any', classes: 'any' })
  const { member, classes } = tags
  if (typeof member !== 'string' || RESERVED.includes(member))
    refuseArgument(where, "a member's name such as { member: 'type' }", member)
  if (!isPlainObject(classes)) refuseArgument(where, 'classes such as { text: TextNode }', classes)
  for (const [tag, each] of Object.entries(classes))
    if (!isObjectClass(each)) refuseArgument(where, `a class for the tag ${show(tag)}`, each)
}

export class TagTable {
  readonly member: string
  readonly #types = new Map<string, GType>()
  readonly #tags = new Map<GType, Tag[]>()
  readonly #covered = new Map<GType, boolean>()

  constructor({ member, classes }: MemberTags) {
    this.member = member
    for (const [text, { gtype }] of Object.entries(classes)) {
      this.#types.set(text, gtype)
      const isNumber = /^(?:0|-?[1-9]\d{0,14})$/.test(text) && this.propertyIn(gtype)?.form !== 'string'
      this.#tags.set(gtype, [...this.tagsOf(gtype), isNumber ? Number(text) : text])
    }
  }

  get types(): GType[] {
    return [...this.#tags.keys()]
  }

  tagsOf(type: GType): readonly Tag[] {
    return this.#tags.get(type) ?? []
  }

  /** Whether the member is a tag where `declared` is expected. Elsewhere it is like any other member. */
  covers(declared: GType): boolean {
    let isCovered = this.#covered.get(declared)
    if (isCovered === undefined)
      this.#covered.set(declared, (isCovered = this.types.some((type) => type.isA(declared))))
    return isCovered
  }

  /** The property that has the member's name, and so holds the tag. */
  propertyIn(type: GType): Member | undefined {
    return classOf(type) && mappingOf(type).find(this.member)
  }

  /** Whether a tag without a class loads as `declared`, which is so if its own property keeps that tag. */
  keepsOtherTags(declared: GType): boolean {
    return !declared.isAbstract && !this.#tags.has(declared) && this.propertyIn(declared)?.isLoadable === true
  }

  /** How `json` spells the member, if it has it. */
  nameIn(json: Record<string, unknown>, declared: GType, isLenient = false): string | undefined {
    if (!this.covers(declared)) return undefined
    if (Object.hasOwn(json, this.member) && json[this.member] !== undefined) return this.member
    const plain = isLenient ? looseName : dashed
    const wanted = plain(this.member)
    return Object.keys(json).find((name) => json[name] !== undefined && plain(name) === wanted)
  }

  /** The type that a tag names, or why it is refused. */
  resolve(tag: unknown, declared: GType, isLenient = false): GType | string {
    const type = this.#typeFor(tag, isLenient)
    if (type?.isA(declared)) return type
    if (!type && this.keepsOtherTags(declared)) return declared
    const known = [...this.#types].filter(([, each]) => each.isA(declared)).map(([text]) => show(text))
    return `The "${this.member}" of a ${declared.name} is ${known.join(' or ')}, got ${show(tag)}`
  }

  /** Puts the tag into the JSON of an object. Returns why it would not come back as it is, if so. */
  write(object: GObject, json: Record<string, unknown>): string | undefined {
    const { gtype } = object
    const property = this.propertyIn(gtype)
    const tags = this.tagsOf(gtype)
    if (!property) return undefined
    const label = `${gtype.name}.${property.key}`
    if (tags.length === 0) {
      const other = this.#typeFor(json[this.member], false)
      return other && `${label} is ${show(json[this.member])}, which is the tag of ${other.name}`
    }
    const value = property.property.peek(object)
    const texts = [value, asKind('enum', property.spec)?.enumeration.fromValue(value as number)?.nick]
      .filter((each) => typeof each === 'string' || typeof each === 'number')
      .map(String)
    const own =
      tags.find((tag) => texts.includes(String(tag))) ??
      tags.find((tag) => texts.some((text) => looseName(text) === looseName(String(tag))))
    json[this.member] = own ?? tags[0]
    if (own !== undefined || !property.isLoadable || property.spec.isDefault(value)) return undefined
    return `${label} is ${show(value)}, but the tag of its class is ${show(tags[0])}`
  }

  #typeFor(tag: unknown, isLenient: boolean): GType | undefined {
    if (typeof tag !== 'string' && typeof tag !== 'number') return undefined
    const exact = this.#types.get(String(tag))
    if (exact || !isLenient) return exact
    const wanted = looseName(String(tag))
    const matches = [...this.#types].filter(([text]) => looseName(text) === wanted).map(([, type]) => type)
    return new Set(matches).size === 1 ? matches[0] : undefined
  }
}
