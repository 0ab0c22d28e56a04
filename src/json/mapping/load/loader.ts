import type { ClassOf, GObject, GType } from '../../../core.js'
import type { Assignment } from '../../../transaction/change.js'
import { transact } from '../../../transaction/transact.js'
import { isFillable, sampleChild } from '../children.js'
import { mappingOf, type ClassMapping } from '../class-mapping.js'
import type { DeserializeOptions } from '../options.js'
import { commit, commitToNew, constructAndCommit, type Update } from './commit.js'
import { GraphLoader } from './graph/graph-loader.js'
import { make } from './make.js'
import { MemberReader, needsNoCopy, type Deferred } from './members.js'
import { EXISTING, Updater } from './updater.js'
import { isLive, ValueReader } from './values.js'
import { FAILED, Walk, type Values } from './walk.js'

/** A level with hooks and rules takes dozens of call frames. What lies deeper goes to the loader that keeps its own stack. */
const MOST_LEVELS = 64

/** One load, from a JSON value to objects. It changes an existing object only after finding no problem. */
export class Loader {
  readonly #walk: Walk
  readonly #values: ValueReader
  readonly #members: MemberReader
  readonly #updater: Updater

  constructor(options: DeserializeOptions, ownsJson: boolean) {
    this.#walk = new Walk(options, ownsJson)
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
    if (isLive(json, declared)) return json
    if (this.#walk.path.length >= MOST_LEVELS) {
      this.#walk.ownsJson = false
      return new GraphLoader(this.#walk).createPart(declared, json)
    }
    const type = this.#members.typeToMake(declared, json)
    if (type === FAILED) return FAILED
    const mapping = mappingOf(type)
    const known = this.#walk.problemCount
    const isRead = this.#walk.ownsJson && needsNoCopy(mapping, json as Values)
    const values = isRead ? (json as Values) : {}
    const deferred = isRead ? undefined : this.#members.read(type, mapping, json as Values, values, true)
    if (mapping.required.length > 0) this.#members.expectRequired(type, mapping, json as Values, values)
    if (this.#walk.problemCount > known) {
      // Hooks need the object, but lists and children can still tell of their problems.
      for (const { member, name } of mapping.hasHooks ? [] : (deferred ?? [])) {
        const outer = this.#walk.enter(name, member)
        const given = (json as Values)[name]
        const before = this.#walk.problemCount
        if (!member.isOwned) this.#values.read(member, given)
        else if (given !== null && isFillable(sampleChild(member)))
          this.#updater.prepare(sampleChild(member)!, given, { isNew: true, isReadOnly: true })
        if (member.isOwned || member.needsTrust) this.#walk.takeObstacles(before)
        this.#walk.leave(outer)
      }
      return FAILED
    }
    const mustWait = deferred ?? (this.#walk.options.trusted && mapping.rules.length > 0)
    if (!mustWait) return this.#walk.loaded(make(this.#walk, mapping, values), json as Values, true)
    const object = this.#constructAndFill(mapping, values, deferred ?? [], json as Values)
    return this.#walk.problemCount > known ? FAILED : object
  }

  /** The class's rules are judged once the deferred members are in place. */
  #constructAndFill(mapping: ClassMapping, values: Values, deferred: Deferred[], json: Values): unknown {
    const known = this.#walk.problemCount
    let object: GObject | typeof FAILED = FAILED
    const prepare = (): Update[] => {
      const later: Assignment[] = []
      object = this.#walk.loaded(make(this.#walk, mapping, values, later), json, true)
      if (object === FAILED) return []
      const readRest = this.#updater.prepareNew.bind(this.#updater, object, deferred, json, later)
      // Each object among the rest answers for its own rules, at its own place in the JSON.
      return mapping.rules.length > 0 && deferred.length > 0
        ? transact(readRest, { checksIn: 'constructor' })
        : readRest()
    }
    if (mapping.rules.length > 0) this.#walk.attempt(() => constructAndCommit(this.#walk, prepare))
    else {
      const updates = prepare()
      if (this.#walk.problemCount === known) this.#walk.attempt(() => commitToNew(updates, this.#walk))
    }
    return object
  }
}
