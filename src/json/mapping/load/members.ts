import { nearestName, unknownName } from '../../../base/names.js'
import { isPlainObject } from '../../../base/plain.js'
import { show } from '../../../base/show.js'
import type { GObject, GType } from '../../../core.js'
import { valuesOf } from '../../../object/storage/values.js'
import { isLoaded, mappingOf, type ClassMapping, type Member } from '../class-mapping.js'
import { ambiguity } from '../lenient.js'
import { writtenName } from '../naming.js'
import type { DeserializeOptions, ToJsonOptions } from '../options.js'
import { hasMember, ID, needsOption, REF } from '../references.js'
import type { TagTable } from '../tag-table.js'
import { tableOf, TAG, taggedType } from '../tags.js'
import { leavesOut } from './leave-out.js'
import type { ValueReader } from './values.js'
import { FAILED, type Values, type Walk } from './walk.js'

/** A member that is read once the object exists. */
export interface Deferred {
  readonly member: Member
  readonly name: string
}

/** Works out which class a JSON object stands for, and which property each of its members. */
export class MemberReader {
  readonly #walk: Walk
  readonly #values: ValueReader
  readonly #tags: TagTable | undefined

  constructor(walk: Walk, values: ValueReader) {
    this.#walk = walk
    this.#values = values
    this.#tags = tableOf(walk.options.typeTags)
  }

  typeOf(declared: GType, json: unknown): GType | typeof FAILED {
    if (!isPlainObject(json))
      return this.#walk.problem(`${declared.name} expects an object, got ${show(json)}`)
    this.#walk.checkDepth()
    if (this.#walk.options.references && hasMember(json, REF))
      return this.#walk.problem(`An existing ${declared.name} cannot become a reference`)
    const type = taggedType(json, declared, this.#walk.options)
    return typeof type === 'string' ? this.#walk.obstacle(type, 'unknown-type') : type
  }

  /** `typeOf`, for an object that is yet to be made. */
  typeToMake(declared: GType, json: unknown): GType | typeof FAILED {
    const type = this.typeOf(declared, json)
    if (type === FAILED || !type.isAbstract) return type
    return this.#walk.obstacle(`${type.name} is abstract: the object needs a type tag`, 'abstract-type')
  }

  /** Reads members into `values`, and returns those that must wait for the object. */
  read(
    type: GType,
    mapping: ClassMapping,
    json: Values,
    values: Values,
    isNew: boolean,
    mustWait?: (member: Member) => boolean,
  ): Deferred[] | undefined {
    let deferred: Deferred[] | undefined
    let exact: Set<Member | undefined> | undefined
    // No member from this position on has been read, so none of them can be given twice.
    let next = 0
    const tag = this.#tags?.nameIn(json, type, this.#walk.options.lenient)
    // V8 reads `json[name]` without a lookup, and allocates nothing, only in exactly this form of loop.
    for (const name in json) {
      if (!Object.prototype.hasOwnProperty.call(json, name)) continue
      const given = json[name]
      if (name === TAG || given === undefined) continue
      if (name === ID && this.#walk.options.references) continue
      const found = findFrom(mapping, next, name)
      if (found && found.index >= next && !mapping.hasHooks && needsNoReading(found, given)) {
        values[found.key] = given
        next = found.index + 1
        continue
      }
      if (name === tag && !this.#tags!.propertyIn(type)?.isLoadable) continue
      this.#walk.path.push(name)
      const member =
        found ??
        this.#guess(
          type,
          name,
          json,
          this.#walk.options.lenient ? (exact ??= exactMembers(mapping, json)) : undefined,
        )
      this.#walk.path.pop()
      const outer = this.#walk.enter(name, member)
      if (!member) {
        // `#guess` has dealt with it.
      } else if (!isLoaded(member, this.#walk.options)) {
        this.skipReadOnly(type, member)
      } else if (Object.hasOwn(values, member.key) || isAmong(deferred, member)) {
        this.#walk.problem(`${type.name}.${member.key} is given twice, in different spellings`)
      } else if (needsObject(mapping, member, isNew) || mustWait?.(member)) {
        ;(deferred ??= []).push({ member, name })
      } else {
        const known = this.#walk.problemCount
        const value = this.#walk.admit(member, this.#values.read(member, given))
        if (value !== FAILED || !leavesOut(this.#walk, mapping, member, given, known, isNew))
          values[member.key] = value
      }
      if (member) next = Math.max(next, member.index + 1)
      this.#walk.leave(outer)
    }
    return deferred
  }

  /** A new object needs each required member. One that exists has its value already. */
  expectRequired(type: GType, mapping: ClassMapping, json: Values, values: Values): void {
    for (const member of mapping.required) {
      if (Object.hasOwn(values, member.key)) continue
      const name = this.#nameOfMissing(mapping, member, json)
      this.#walk.problemAt(name, `${type.name}.${member.key} is required`, 'missing-value')
    }
  }

  /** A form holds an empty field as undefined, and looks for its problem under that name. */
  #nameOfMissing(mapping: ClassMapping, member: Member, json: Values): string {
    const options: DeserializeOptions & ToJsonOptions = this.#walk.options
    const means = (name: string): boolean =>
      mapping.find(name) === member ||
      (options.lenient === true && mapping.findLoosely(name).includes(member))
    return Object.keys(json).find(means) ?? writtenName(member, options)
  }

  /** The member that a name of no exact spelling means. Without one, the name is skipped or refused. */
  #guess(
    type: GType,
    name: string,
    json: Values,
    exact: ReadonlySet<Member | undefined> | undefined,
  ): Member | undefined {
    const { lenient, strict, onUnknown } = this.#walk.options
    const mapping = mappingOf(type)
    const matches = lenient ? mapping.findLoosely(name) : []
    const [match] = matches
    if (name === REF && Object.keys(json).length === 1) {
      // To skip it would put an object with defaults in place of the one that is meant.
      this.#walk.problem(needsOption(REF, 'references'), 'unknown-property')
    } else if (matches.length > 1) {
      this.#walk.problem(
        ambiguity(
          show(name),
          matches.map((each) => each.dashedName),
        ),
        'unknown-property',
      )
    } else if (match && !exact?.has(match)) return match
    else if (strict || onUnknown) {
      const names = mapping.members.map((each) => each.dashedName)
      if (strict)
        this.#walk.problem(`${type.name} has no property ${unknownName(name, names)}`, 'unknown-property')
      else this.#walk.skip(nearestName(name, names))
    }
    return undefined
  }

  skipReadOnly(type: GType, member: Member): void {
    const why = member.spec.$isTransient ? 'transient' : member.spec.$isTracked ? 'computed' : 'read-only'
    if (this.#walk.options.strict) this.#walk.problem(`${type.name}.${member.key} is ${why}`, 'read-only')
    else this.#walk.skip()
  }
}

const needsNoReading = ({ shortcut }: Member, json: unknown): boolean => shortcut.passes(json)

/** Members mostly come in the order of declaration, and a guess is quicker than the table. */
function findFrom(mapping: ClassMapping, position: number, name: string): Member | undefined {
  const guess = mapping.members[position]
  return guess && (guess.dashedName === name || guess.camelName === name) ? guess : mapping.find(name)
}

/** Whether `json`, as it stands, is what reading it would give the constructor. */
export function needsNoCopy(mapping: ClassMapping, json: Values): boolean {
  if (mapping.hasHooks) return false
  let next = 0
  for (const name in json) {
    const member = findFrom(mapping, next, name)
    if (member?.key !== name || !needsNoReading(member, json[name])) return false
    next = member.index + 1
  }
  return true
}

const holds = (state: readonly unknown[], { property }: Member, value: unknown): boolean =>
  state[property.slot] === value && !property.hasCustomAccessors && !property.alwaysNotifies

const holdsDefaults = (state: readonly unknown[], members: readonly Member[]): boolean =>
  members.every((each) => each.hasFixedDefault && holds(state, each, each.defaultValue))

/**
 * Whether loading `json` would leave the object as it is. It may say no, as for a value that needs reading.
 * @param resets Whether the members that `json` lacks get their defaults.
 */
export function isUnchangedBy(object: GObject, mapping: ClassMapping, json: Values, resets = false): boolean {
  if (mapping.hasHooks) return false
  const state = valuesOf(object)
  if (state[0].classInfo().class !== mapping.class) return false
  let next = 0
  for (const name in json) {
    const member = findFrom(mapping, next, name)
    const given = json[name]
    if (!member || member.index < next || !needsNoReading(member, given) || !holds(state, member, given))
      return false
    if (resets && member.index > next && !holdsDefaults(state, mapping.members.slice(next, member.index)))
      return false
    next = member.index + 1
  }
  return !resets || holdsDefaults(state, mapping.members.slice(next))
}

function exactMembers(mapping: ClassMapping, json: Values): Set<Member | undefined> {
  return new Set(Object.keys(json).map((name) => mapping.find(name)))
}

/** Hooks are methods, no constructor takes read-only state, and a list or child that is not replaced is refilled. */
function needsObject(mapping: ClassMapping, member: Member, isNew: boolean): boolean {
  if ((member.form === 'list' || member.isOwned) && (member.isReadOnly || !isNew)) return true
  return member.needsTrust || isHooked(mapping, member)
}

export const isHooked = (mapping: ClassMapping, member: Member): boolean =>
  mapping.hasHooks && !member.isConstructOnly && !member.spec.$isRequired && !member.kind.$isIdentifier

function isAmong(deferred: readonly Deferred[] | undefined, member: Member): boolean {
  if (deferred) for (const each of deferred) if (each.member === member) return true
  return false
}
