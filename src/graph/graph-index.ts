// Which objects a root owns, by id, and who refers to whom. It follows every change as it is stored, also those with
// which a transaction goes back, so it needs no rollback of its own. It refuses nothing: that is for `ObjectGraph`.
import { reading } from '../base/reading.js'
import type { GObject, GType } from '../core.js'
import { fieldOf, fieldsOf } from '../document/fields.js'
import { identifierOf, idOf, type Id, type Index } from '../document/identity.js'
import { ReachableObjects } from '../document/reachable.js'
import { ListModel, ListStore } from '../list/index.js'
import { isWrite, type Change } from '../object/instance/change.js'
import { internalsOf } from '../object/instance/values.js'
import { Source, Trigger } from '../tracking/source.js'

/** The objects that have one id. Only within a transaction can there be more than one. */
export class IdEntry {
  readonly scope: GType
  readonly id: Id
  /** The first is the answer of `find`, which `source` watches. */
  readonly values: GObject[] = []
  source: Source | undefined

  constructor(scope: GType, id: Id) {
    this.scope = scope
    this.id = id
  }

  labelOf(): string {
    return 'an ObjectGraph'
  }
}

/** Stands for an answer of `parentOf` or `referrersOf`. */
class Answer {
  readonly values = [0]
  readonly source = new Source(this, 0)

  labelOf(): string {
    return 'an ObjectGraph'
  }

  /** @param isSweep What a sweep finds may be older than the open transaction, so it must not go back with that. */
  change(isSweep = false): void {
    if (isSweep) this.values[0]!++
    this.source.change(!isSweep, undefined)
  }
}

export interface IndexListener {
  came(object: GObject): void
  left(object: GObject): void
  changed(change: Change): void
  duplicated(entry: IdEntry): void
  /** `target`, which is outside, has a new referrer. */
  referredOutside(target: GObject): void
  transientReferenceChanged?(object: GObject): void
}

const isTracking = (): boolean => reading.reader !== undefined || reading.bridges?.isTracking() === true

export class GraphIndex implements Index {
  /** Changes with each transaction that the graph accepts. */
  readonly revision = new Trigger('an ObjectGraph')
  readonly #objects: ReachableObjects
  readonly #listener: IndexListener
  readonly #byId = new Map<GType, Map<Id, IdEntry>>()
  readonly #entries = new Map<GObject, IdEntry>()
  readonly #targets = new Map<GObject, ReadonlySet<GObject>>()
  readonly #referrers = new Map<GObject, Set<GObject>>()
  /** For the readers of `parentOf` and `referrersOf`. */
  readonly #parentAnswers = new WeakMap<GObject, Answer>()
  readonly #referrerAnswers = new WeakMap<GObject, Answer>()

  constructor(root: GObject, listener: IndexListener) {
    this.#listener = listener
    this.#objects = new ReachableObjects(root, (change) => this.#hear(change))
    this.#objects.onTransientReference = (object) => listener.transientReferenceChanged?.(object)
  }

  /** Apart from the constructor, so that the listener can use the index. */
  start(): void {
    this.#objects.forEachArrival((object) => {
      this.#indexId(object, true)
      this.#indexReferences(object, true)
      this.#parentAnswers.get(object)?.change()
      this.#listener.came(object)
    })
  }

  stop(): void {
    this.#objects.stop()
    for (const map of [this.#byId, this.#entries, this.#targets, this.#referrers]) map.clear()
  }

  /** Lets go of the objects that nothing owns any more. Until then, putting one back is a cheap move. */
  sweep(): void {
    for (const object of this.#objects.sweep()) {
      this.#indexId(object, false)
      this.#indexReferences(object, false)
      this.#parentAnswers.get(object)?.change(true)
      this.#listener.left(object)
    }
  }

  has(object: GObject): boolean {
    this.sweep()
    return this.#objects.has(object)
  }

  /** Like `has`, but counts an object that has left and waits for the sweep. A listener must not sweep. */
  holds(object: GObject): boolean {
    return this.#objects.has(object)
  }

  lookUp(scope: GType, id: Id): GObject | undefined {
    this.sweep()
    return this.#byId.get(scope)?.get(id)?.values[0]
  }

  holdersOf(object: GObject): GObject[] {
    this.sweep()
    return this.#objects.holdersOf(object)
  }

  find(scope: GType, id: Id): GObject | undefined {
    const found = this.lookUp(scope, id)
    if (isTracking()) {
      const entry = this.#entryFor(scope, id)
      ;(entry.source ??= new Source(entry, 0)).read()
    }
    return found
  }

  /** A store counts before a property, and that before a view. */
  holderOf(object: GObject): GObject | undefined {
    const holders = this.holdersOf(object)
    this.#read(this.#parentAnswers, object)
    return (
      holders.find((each) => each instanceof ListStore) ??
      holders.find((each) => !(each instanceof ListModel)) ??
      holders[0]
    )
  }

  referrersOf(object: GObject): GObject[] {
    this.sweep()
    this.#read(this.#referrerAnswers, object)
    return [...(this.#referrers.get(object) ?? [])]
  }

  readRevision(): void {
    this.revision.read()
  }

  isReferredTo(object: GObject): boolean {
    return this.#referrers.has(object)
  }

  #read(answers: WeakMap<GObject, Answer>, object: GObject): void {
    if (!isTracking()) return
    if (!answers.has(object)) answers.set(object, new Answer())
    answers.get(object)!.source.read()
  }

  #hear(change: Change): void {
    const { object } = change
    const moved = (child: GObject): void => this.#parentAnswers.get(child)?.change()
    this.#listener.changed(change)
    if (!isWrite(change)) {
      for (const rows of [change.removed, change.added]) for (const row of rows) moved(row)
      return
    }
    const field = fieldOf(change)
    if (field.isReference) this.#indexReferences(object, true)
    else if (field.holdsObjects)
      for (const value of [change.old, change.value]) field.forEachObject(value, moved)
    else if (change.property === identifierOf(internalsOf(object).classInfo())?.property)
      this.#indexId(object, true)
  }

  #entryFor(scope: GType, id: Id): IdEntry {
    if (!this.#byId.has(scope)) this.#byId.set(scope, new Map())
    const entries = this.#byId.get(scope)!
    if (!entries.has(id)) entries.set(id, new IdEntry(scope, id))
    return entries.get(id)!
  }

  #indexId(object: GObject, isInside: boolean): void {
    const old = this.#entries.get(object)
    if (old) {
      this.#entries.delete(object)
      old.values.splice(old.values.indexOf(object), 1)
      old.source?.change(false, undefined)
      if (old.values.length === 0 && !old.source?.subs) this.#byId.get(old.scope)!.delete(old.id)
    }
    const id = isInside ? idOf(object) : undefined
    if (id === undefined) return
    const entry = this.#entryFor(identifierOf(internalsOf(object).classInfo())!.scope, id)
    this.#entries.set(object, entry)
    if (entry.values.push(object) > 1) this.#listener.duplicated(entry)
    else entry.source?.change(false, undefined)
  }

  #indexReferences(object: GObject, isInside: boolean): void {
    const { references } = fieldsOf(object)
    if (references.length === 0) return
    const old = this.#targets.get(object)
    const targets = new Set(
      isInside ? references.flatMap((field) => field.objectsIn(field.read(object))) : [],
    )
    if (targets.size > 0) this.#targets.set(object, targets)
    else this.#targets.delete(object)
    for (const target of old ?? []) {
      if (targets.has(target)) continue
      const referrers = this.#referrers.get(target)!
      if (referrers.delete(object) && referrers.size === 0) this.#referrers.delete(target)
      this.#referrerAnswers.get(target)?.change(!isInside)
    }
    for (const target of targets) {
      if (old?.has(target)) continue
      if (!this.#referrers.get(target)?.add(object)) this.#referrers.set(target, new Set([object]))
      this.#referrerAnswers.get(target)?.change()
      if (!this.#objects.has(target)) this.#listener.referredOutside(target)
    }
  }
}
