import { RuleError, type ClassOf, type GObject, type GType } from '../../../core.js'
import { finishConstruction } from '../../../object/instance/late-values.js'
import { isFillable, sampleChild } from '../children.js'
import { mappingOf, type ClassMapping } from '../class-mapping.js'
import { commit, commitToNew, type Change } from './commit.js'
import { MemberReader } from './members.js'
import type { DeserializeOptions } from './options.js'
import { EXISTING, NEW, Updater } from './updater.js'
import { ValueReader } from './values.js'
import { FAILED, Walk, type Values } from './walk.js'

/** One load, from a JSON value to objects. It changes an existing object only after finding no problem. */
export class Loader {
  readonly #walk: Walk
  readonly #values: ValueReader
  readonly #members: MemberReader
  readonly #updater: Updater

  constructor(options: DeserializeOptions) {
    this.#walk = new Walk(options)
    this.#values = new ValueReader(this.#walk, this.#object.bind(this))
    this.#members = new MemberReader(this.#walk, this.#values)
    this.#updater = new Updater(this.#walk, this.#values, this.#members)
  }

  create(objectClass: ClassOf<GObject>, json: unknown): GObject {
    const object = this.#object(objectClass.gtype, json)
    this.#walk.report()
    return object as GObject
  }

  update(object: GObject, json: unknown): void {
    const changes = this.#updater.prepare(object, json, EXISTING)
    this.#walk.report()
    commit(changes!, this.#walk)
    this.#walk.report()
  }

  #object(declared: GType, json: unknown): unknown {
    const type = this.#members.typeOf(declared, json)
    if (type === FAILED) return FAILED
    if (type.isAbstract)
      return this.#walk.problem(`${type.name} is abstract: the object needs a type tag`, 'abstract-type')
    const mapping = mappingOf(type)
    const known = this.#walk.problemCount
    const values: Values = {}
    const deferred = this.#members.read(type, mapping, json as Values, values, true)
    if (mapping.required.length > 0) this.#members.expectRequired(type, mapping, values)
    if (this.#walk.problemCount > known) {
      // Hooks need the object, but lists and children can still tell of their problems.
      for (const { member, name } of mapping.hasHooks ? [] : (deferred ?? [])) {
        this.#walk.path.push(name)
        const given = (json as Values)[name]
        if (!member.isOwned) this.#values.read(member, given)
        else if (given !== null && isFillable(sampleChild(member)))
          this.#updater.prepare(sampleChild(member)!, given, { isNew: true, isReadOnly: true })
        this.#walk.path.pop()
      }
      return FAILED
    }
    if (!deferred) return this.#construct(mapping.class, values)
    const later: Values = {}
    const object = this.#constructUnfinished(mapping, values, later)
    if (object === FAILED) return FAILED
    const changes = this.#updater.prepareDeferred(object, deferred, json as Values, later, NEW)
    if (this.#walk.problemCount === known) this.#finish(changes)
    return this.#walk.problemCount > known ? FAILED : object
  }

  #finish(changes: readonly Change[]): void {
    this.#walk.attempt(() => commitToNew(changes, this.#walk))
  }

  /**
   * The constructor checks the rules while the deferred members still have their defaults. If that breaks one,
   * the values that can wait move to `later`, to be judged together with those members.
   */
  #constructUnfinished(mapping: ClassMapping, values: Values, later: Values): GObject | typeof FAILED {
    try {
      return finishConstruction(new mapping.class(values))
    } catch (error) {
      if (!(error instanceof RuleError)) return this.#walk.caught(error)
    }
    const first: Values = {}
    for (const [key, value] of Object.entries(values)) {
      const { isConstructOnly, spec } = mapping.find(key)!
      ;(isConstructOnly || spec.$isRequired ? first : later)[key] = value
    }
    return this.#construct(mapping.class, first)
  }

  // Apart from `attempt`, whose closure would be an allocation for each object.
  #construct(objectClass: typeof GObject, values: Values): GObject | typeof FAILED {
    try {
      return finishConstruction(new objectClass(values))
    } catch (error) {
      return this.#walk.caught(error)
    }
  }
}
