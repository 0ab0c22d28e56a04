import { GType, type GObject } from '../core.js'
import { internalsOf } from '../object/storage/values.js'
import { identifierOf, idOf, type Id } from './identity.js'

/** The objects that have one id. Only within a transaction, or after a peer's merge, can there be more than one. */
export interface IdEntry {
  readonly scope: GType
  readonly id: Id
  readonly objects: GObject[]
}

/** The objects of a document by their ids. */
export class IdTable {
  readonly #byId = new Map<GType, Map<Id, IdEntry>>()
  readonly #byObject = new Map<GObject, IdEntry>()
  readonly #onChange: (entry: IdEntry) => void

  /** @param onChange Hears of each object that an entry gains or loses. */
  constructor(onChange: (entry: IdEntry) => void) {
    this.#onChange = onChange
  }

  get(scope: GType, id: Id): GObject | undefined {
    return this.#byId.get(scope)?.get(id)?.objects[0]
  }

  /** The entries with more than one object. It looks at all. */
  duplicates(): IdEntry[] {
    return [...this.#byObject.values()].filter(({ objects }) => objects.length > 1)
  }

  /** Enters the object under the id that it has now. */
  update(object: GObject): void {
    this.delete(object)
    const id = idOf(object)
    if (id === undefined) return
    const { scope } = identifierOf(internalsOf(object).classInfo())!
    if (!this.#byId.has(scope)) this.#byId.set(scope, new Map())
    const entries = this.#byId.get(scope)!
    let entry = entries.get(id)
    if (entry) entry.objects.push(object)
    else entries.set(id, (entry = { scope, id, objects: [object] }))
    this.#byObject.set(object, entry)
    this.#onChange(entry)
  }

  delete(object: GObject): void {
    const entry = this.#byObject.get(object)
    if (!entry) return
    this.#byObject.delete(object)
    entry.objects.splice(entry.objects.indexOf(object), 1)
    if (entry.objects.length === 0) this.#byId.get(entry.scope)!.delete(entry.id)
    this.#onChange(entry)
  }
}
