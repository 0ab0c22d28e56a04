import { isPlainObject, sameData } from '../../../base/plain.js'
import { show } from '../../../base/show.js'
import {
  GObject,
  SKIP,
  type GType,
  type ParamSpecEnum,
  type ParamSpecFlags,
  type ParamSpecVariant,
} from '../../../core.js'
import { asId, idOf } from '../../../document/identity.js'
import { ListModel } from '../../../list/index.js'
import { checkAllRules } from '../../../rules/evaluate.js'
import { JsonError, messageOf, tooDeep } from '../../error.js'
import { compactInteger, MAX_DEPTH, setMember, type JsonObject, type JsonValue } from '../../value.js'
import { isRefilled } from '../children.js'
import { isLoaded, mappingOf, type Member, type Shape } from '../class-mapping.js'
import { writeDate } from '../dates.js'
import { flagNicks } from '../enums.js'
import { codecOf, missingCodec, type Serializable } from '../hooks.js'
import { identifierIn } from '../ids.js'
import { writtenName } from '../naming.js'
import type { SerializeOptions } from '../options.js'
import { ID, ITEMS, REF, takenByReferences } from '../references.js'
import type { TagTable } from '../tag-table.js'
import { tableOf, TAG, untaggable } from '../tags.js'
import { variantToData } from '../variant.js'
import type { Audit } from './audit.js'
import { Identities } from './identities.js'
import { Layout } from './layout.js'
import { needsTag, overriddenDefaults, propertyOf, untaggedType } from './loaded-as.js'

/** From this depth on, a RangeError (an InternalError in Firefox) is taken for a full stack. */
const DEEP = 128

/** Follows a save. */
export interface WriteListener {
  /** `json` is the body of `object`. */
  wrote(object: GObject, json: JsonObject, needsTag: boolean): void
  /** A reference has been written as the identifier of `target`. */
  named(target: GObject): void
  /** Chooses the `$id` of an object. */
  label(object: GObject): JsonValue
}

/** One walk from objects to a JSON value. */
export class Writer {
  readonly #options: SerializeOptions
  readonly #tags: TagTable | undefined
  readonly #audit: Audit | undefined
  readonly #listener: WriteListener | undefined
  readonly #path: (string | number)[] = []
  readonly #ancestors: object[] = []
  #isInOptional = false
  /** The members of the root to write, if not all. */
  #only: readonly Member[] | undefined
  #identities: Identities | undefined
  /** The object and the property that are being written. A list's rows have no property. */
  #holder: GObject | undefined
  #heldBy: Member | undefined

  /** @param audit Given for a document that is to be loaded again. */
  constructor(options: SerializeOptions, audit?: Audit, listener?: WriteListener) {
    this.#listener = listener
    this.#audit = audit
    this.#options = options
    this.#tags = tableOf(options.typeTags)
  }

  /** Writes any value, and gives what users' getters and hooks throw a path too. */
  write(root: unknown, only?: readonly Member[]): JsonValue {
    this.#only = only
    try {
      return this.#options.references ? this.#withReferences(root) : this.#data(root, true)
    } catch (cause) {
      if (cause instanceof JsonError) throw cause
      const depth = this.#ancestors.length
      if (depth >= DEEP && cause instanceof Error && ['RangeError', 'InternalError'].includes(cause.name)) {
        const message = `Values nest ${depth} deep, and the call stack is full`
        throw new JsonError('json-limit', message, { path: this.#path, cause })
      }
      throw new JsonError('unserializable', messageOf(cause), { path: this.#path, cause })
    }
  }

  /** Writes a value of a kind. Throws as a save would. */
  writeValue({ form, kind, element, isReference, unit }: Shape, value: unknown): JsonValue {
    if (value === null) return null
    switch (form) {
      case 'unichar':
        return (value as string).codePointAt(0)!
      case 'enum':
        if (typeof value === 'string' || !this.#options.nicks) return value as string | number
        return (kind as ParamSpecEnum).enumeration.fromValue(value as number)!.nick
      case 'flags':
        return this.#options.nicks
          ? flagNicks((kind as ParamSpecFlags).enumeration, value as number)
          : (value as number)
      case 'gtype':
        return (value as GType).name
      case 'array':
        return this.#array(value as unknown[], value as unknown[], (item) => this.writeValue(element!, item))
      case 'record':
        return this.#record(value as Record<string, unknown>, (item) => this.writeValue(element!, item))
      case 'date':
        return writeDate(value as Date, unit)
      case 'variant':
        return this.#data(variantToData((kind as ParamSpecVariant).variantType, value), false)
      case 'list':
      case 'object':
        return isReference
          ? this.#target(value as GObject, kind.valueType)
          : this.#object(value as GObject, kind.valueType)
      case 'boxed': {
        const codec = codecOf(kind.valueType) ?? this.#refuse(missingCodec(kind.valueType))
        return this.#data(codec.serialize(value), false)
      }
      default:
        return this.#data(value, false)
    }
  }

  /** Writes one property of an object, through its hook. */
  writeProperty(object: GObject, member: Member, hasHooks: boolean): JsonValue | typeof SKIP {
    const value = object.getProperty(member.key)
    return hasHooks && !member.isConstructOnly
      ? this.#hooked(object as Serializable, member, value)
      : this.#member(member, value)
  }

  #withReferences(root: unknown): JsonValue {
    const layout = new Layout(root, this.#options, this.#only)
    // The layout does not see what hooks and read-only properties refer to. One pass finds all of that.
    for (let pass = 0; pass < 2; pass++) {
      const identities = (this.#identities = new Identities(layout))
      this.#audit?.ids.entries.splice(0)
      const json = this.#data(root, true)
      if (identities.needsAnotherPass) continue
      const { lost } = identities
      if (!lost) return json
      this.#refuse(`A hook leaves out a ${lost.gtype.name} that is referred to elsewhere`)
    }
    return this.#refuse('A getter or hook makes a shared object anew at each call, so it cannot have an id')
  }

  #refuse(message: string): never {
    throw new JsonError('unserializable', message, { path: this.#path })
  }

  #enter(container: object): void {
    if (this.#ancestors.includes(container))
      this.#refuse('The value contains itself, and JSON cannot hold a cycle')
    if (this.#ancestors.push(container) > MAX_DEPTH) throw tooDeep(this.#path)
  }

  #array(container: object, items: readonly unknown[], write: (item: unknown) => JsonValue): JsonValue[] {
    this.#enter(container)
    const json: JsonValue[] = []
    for (let index = 0; index < items.length; index++) {
      this.#path.push(index)
      json.push(write(items[index]))
      this.#path.pop()
    }
    this.#ancestors.pop()
    return json
  }

  #record(record: Record<string, unknown>, write: (item: unknown) => JsonValue): JsonObject {
    this.#enter(record)
    const json: JsonObject = {}
    for (const name of Object.keys(record)) {
      this.#path.push(name)
      setMember(json, name, write(record[name]))
      this.#path.pop()
    }
    this.#ancestors.pop()
    return json
  }

  /** Plain data. Inside a property it must hold no GObject, which would come back as a plain object. */
  #data(value: unknown, allowsObjects: boolean): JsonValue {
    if (value === null || typeof value === 'string' || typeof value === 'boolean') return value
    if (typeof value === 'bigint') return compactInteger(value)
    if (typeof value === 'number' && Number.isFinite(value)) return value
    if (Array.isArray(value)) return this.#array(value, value, (item) => this.#data(item, allowsObjects))
    if (allowsObjects && value instanceof GObject) return this.#object(value, undefined)
    if (!isPlainObject(value)) this.#refuse(`JSON cannot hold ${show(value)}`)
    return this.#record(value, (item) => this.#data(item, allowsObjects))
  }

  /**
   * An object or a list. With references, that is the body at the object's home and a reference at its other places.
   * Each level of nesting passes through here, so the steps that need not stay on the stack are methods of their own.
   * @param declared The type that a reader will expect here, if that is known.
   */
  #object(object: GObject, declared: GType | undefined): JsonValue {
    const isList = object instanceof ListModel
    if (isList && declared && !declared.isA(ListModel.gtype))
      this.#refuse(`A list in place of a ${declared.name} could not be read back: use ListStore.param()`)
    const reference = this.#identities && this.#reference(object, this.#identities)
    if (reference) return reference
    const id = this.#isInOptional ? undefined : this.#identities?.idOfBody(object)
    const holder = this.#holder
    const heldBy = this.#heldBy
    this.#holder = object
    this.#heldBy = undefined
    try {
      return isList ? this.#list(object as ListModel<GObject>, id) : this.#body(object, declared, heldBy, id)
    } finally {
      this.#holder = holder
      this.#heldBy = heldBy
    }
  }

  /** The value of a `param.ref`. A `$ref` stands in where the target has no id. */
  #target(target: GObject, declared: GType): JsonValue {
    const member = identifierIn(declared)?.member
    // Tracked, so that an effect which saves hears of a new id also where the target is not saved.
    const id = member && asId(propertyOf(target, member).read(target))
    if (id !== undefined) {
      if (!this.#isInOptional) this.#audit?.ids.add(target, declared, this.#path, true)
      this.#listener?.named(target)
      return this.#data(id, false)
    }
    const identities = this.#identities
    if (identities?.hasHome(target))
      return this.#link(target, this.#isInOptional ? identities.idOf(target) : identities.refer(target))
    const lack = identifierIn(declared)
      ? `This ${declared.name} has no id yet`
      : `${declared.name} has no identifier`
    return this.#refuse(
      `${lack}: a reference to it needs one, or references: true and the target in what is saved`,
    )
  }

  /** Undefined if the body belongs here. */
  #reference(object: GObject, identities: Identities): JsonObject | undefined {
    // What a load skips can be no home: an object that stands only there is written without an id.
    if (this.#isInOptional)
      return identities.hasHome(object) ? this.#link(object, identities.idOf(object)) : undefined
    const [holder, member] = [this.#holder, this.#heldBy]
    if (identities.claimBody(object, holder, member)) return undefined
    if (member?.isReadOnly && member.isLoadable) {
      this.#refuse(
        `${holder!.gtype.name}.${member.key} could not be read back: its holder must make it, but it is the root, ` +
          'has another holder, or is the only way to this one',
      )
    }
    return this.#link(object, identities.refer(object))
  }

  #link(object: GObject, id: number): JsonObject {
    return { [REF]: this.#listener?.label(object) ?? id }
  }

  #list(list: ListModel<GObject>, id: number | undefined): JsonValue {
    if (id !== undefined) this.#path.push(ITEMS)
    this.#enter(list)
    const items = list.toArray()
    const { gtype } = list.itemClass
    const rows: JsonValue[] = []
    for (let index = 0; index < items.length; index++) {
      this.#path.push(index)
      rows.push(this.#object(items[index]!, gtype))
      this.#path.pop()
    }
    this.#ancestors.pop()
    if (id === undefined) return rows
    this.#path.pop()
    return { [ID]: this.#listener?.label(list) ?? id, [ITEMS]: rows }
  }

  #body(object: GObject, declared: GType | undefined, heldBy: Member | undefined, id?: number): JsonValue {
    const json: JsonObject = {}
    if (id !== undefined) json[ID] = this.#listener?.label(object) ?? id
    const { gtype } = object
    this.#listener?.wrote(object, json, needsTag(gtype, declared, heldBy))
    const mapping = mappingOf(gtype)
    const loaded = this.#begin(object, gtype, declared, heldBy, json)
    if (mapping.rules.length + mapping.required.length + mapping.prerequisites.length > 0)
      this.#check(object, loaded, heldBy)
    const overridden = loaded === gtype ? undefined : overriddenDefaults(gtype, loaded)
    const { hasHooks, identifier } = mapping
    const tags = this.#tags?.covers(gtype) ? this.#tags : undefined
    const tagged = tags?.propertyIn(gtype)
    const readable = this.#only && this.#path.length === 0 ? this.#only : mapping.readable
    for (let index = 0; index < readable.length; index++) {
      const member = readable[index]!
      const name = member === tagged ? tags!.member : writtenName(member, this.#options)
      this.#path.push(name)
      this.#heldBy = member
      let written: JsonValue | typeof SKIP
      if (member.isReadOnly && !this.#isInOptional && !this.#isLoaded(object, member)) {
        written = this.#optional(object, member, hasHooks)
      } else if (hasHooks) {
        written = this.writeProperty(object, overridden?.get(member) ?? member, true)
      } else {
        const value = object.getProperty(member.key)
        written = this.#isLeftOut(overridden?.get(member) ?? member, value)
          ? SKIP
          : this.writeValue(member, value)
      }
      if (written !== SKIP) json[name] = written
      this.#path.pop()
    }
    if (tagged) this.#settleTag(object, tags!, json)
    if (identifier && !this.#isInOptional) this.#noteId(object, loaded, identifier.member, json)
    this.#ancestors.pop()
    return json
  }

  /** For a class with a property that has the name of the tag. */
  #settleTag(object: GObject, tags: TagTable, json: JsonObject): void {
    const obstacle = tags.write(object, json)
    if (obstacle) this.#refuse(obstacle)
  }

  /** A hook or `only` may have left the id out. */
  #noteId(object: GObject, loaded: GType, member: Member, json: JsonObject): void {
    if (Object.hasOwn(json, writtenName(member, this.#options)) || idOf(object) === member.defaultValue)
      this.#audit?.ids.add(object, loaded, this.#path, false)
  }

  /** Enters an object and writes its tag. Returns the class that it will come back as. */
  #begin(
    object: GObject,
    gtype: GType,
    declared: GType | undefined,
    heldBy: Member | undefined,
    json: JsonObject,
  ): GType {
    if ('$servesAnother' in object)
      this.#refuse(`A ${gtype.name} could not be read back: mark the property transient`)
    this.#enter(object)
    const rival = this.#identities && mappingOf(gtype).rivalOfReferences
    if (rival) this.#refuse(takenByReferences(rival.spec.$label, rival.dashedName))
    if (this.#tags) {
      const [tag] = this.#tags.tagsOf(gtype)
      if (tag !== undefined) json[this.#tags.member] = tag
      else if (needsTag(gtype, declared, heldBy))
        this.#refuse(`${gtype.name} is not among the classes in "typeTags"`)
      return gtype
    }
    if (gtype === declared) return gtype
    const { typeTags } = this.#options
    if (!typeTags) return this.#isInOptional ? gtype : untaggedType(object, declared, heldBy)
    const obstacle = untaggable(gtype, typeTags)
    if (!obstacle) json[TAG] = gtype.name
    else if (declared) this.#refuse(obstacle)
    return gtype
  }

  #check(object: GObject, loaded: GType, heldBy: Member | undefined): void {
    if (this.#isInOptional) return
    // A change inside a child or a list may have broken a rule, and a load would refuse the document.
    if (mappingOf(object.gtype).rules.length > 0) checkAllRules(object)
    this.#audit?.inspect(object, loaded, heldBy, this.#path)
  }

  /** Whether a load reads a member that is read-only. */
  #isLoaded(object: GObject, member: Member): boolean {
    if (!member.isLoadable) return isLoaded(member, this.#options)
    return !this.#identities || isRefilled(object, member)
  }

  /**
   * What is never loaded back is left out if it cannot be written. Only the outermost such member gives way:
   * going on inside it would walk every path through a web of read-only references.
   */
  #optional(object: GObject, member: Member, hasHooks: boolean): JsonValue | typeof SKIP {
    const steps = this.#path.length
    const depth = this.#ancestors.length
    this.#isInOptional = true
    try {
      return this.writeProperty(object, member, hasHooks)
    } catch {
      this.#path.length = steps
      this.#ancestors.length = depth
      return SKIP
    } finally {
      this.#isInOptional = false
    }
  }

  #hooked(object: Serializable, member: Member, value: unknown): JsonValue | typeof SKIP {
    let standard: unknown = SKIP
    const ask = (): JsonValue | typeof SKIP => {
      const json = object.serializeProperty(member.spec, value, () =>
        // A second writing would give references to the bodies of the first.
        this.#identities && standard !== SKIP
          ? (standard as JsonValue)
          : (standard = this.#member(member, value)),
      )
      return json === SKIP || json === standard ? json : this.#data(json, true)
    }
    const entries = this.#audit?.ids.entries
    const known = entries?.length ?? 0
    const written = this.#identities ? this.#identities.through(ask) : ask()
    if (written === SKIP) entries?.splice(known)
    else if (member.kind.$isIdentifier && !sameData(written, this.writeValue(member, value)))
      this.#refuse(`${object.gtype.name}.${member.key} is the identifier, so a hook cannot change it`)
    // No hook could read another form back, and to ignore this one could write what it means to hide.
    if (
      member.spec.$isRequired &&
      !sameData(written, standard === SKIP ? this.#member(member, value) : standard)
    )
      this.#refuse(`${object.gtype.name}.${member.key} is required, so a hook cannot skip or change it`)
    return written
  }

  #member(member: Member, value: unknown): JsonValue | typeof SKIP {
    return this.#isLeftOut(member, value) ? SKIP : this.writeValue(member, value)
  }

  #isLeftOut(member: Member, value: unknown): boolean {
    // A spec's own `equals` may take values for the same that are not, and leaving one out would lose it.
    const isDefault =
      Object.is(value, member.defaultValue) ||
      (typeof value === 'object' &&
        member.hasFixedDefault &&
        !member.spec.options.equals &&
        member.spec.isDefault(value))
    return isDefault && member.hasFixedDefault && !this.#options.allValues
  }
}
