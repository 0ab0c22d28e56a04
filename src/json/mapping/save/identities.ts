import type { GObject } from '../../../core.js'
import type { Member } from '../class-mapping.js'
import { hasMember, ID, REF } from '../references.js'
import type { Layout } from './layout.js'

/** The ids that one pass of the writer has given, and the bodies that it has written. */
export class Identities {
  /** An object has turned out to be shared after its body was written without an id. */
  needsAnotherPass = false
  readonly #layout: Layout
  readonly #ids = new Map<GObject, number>()
  readonly #written = new Set<GObject>()
  /** The ids that stand in the output as bodies, and as references that a load will follow. */
  readonly #bodies: number[] = []
  readonly #references: number[] = []

  constructor(layout: Layout) {
    this.#layout = layout
  }

  /** An object that is referred to, though a hook has dropped its body. */
  get lost(): GObject | undefined {
    const bodies = new Set(this.#bodies)
    const id = this.#references.find((each) => !bodies.has(each))
    return id === undefined ? undefined : [...this.#ids.keys()][id - 1]
  }

  /** Whether the object is written out at a place that a load reads. */
  hasHome(object: GObject): boolean {
    return this.#layout.has(object) || this.#written.has(object)
  }

  /** Returns whether the body is to be written here, which is so once for each object. */
  claimBody(object: GObject, holder: GObject | undefined, member: Member | undefined): boolean {
    if (this.#written.has(object) || this.#layout.isElsewhere(object, holder, member)) return false
    this.#written.add(object)
    return true
  }

  /** The id for a body that is written now, if it needs one. */
  idOfBody(object: GObject): number | undefined {
    if (!this.#layout.shared.has(object)) return undefined
    const id = this.idOf(object)
    this.#bodies.push(id)
    return id
  }

  /** The id for a reference that a load will follow. */
  refer(object: GObject): number {
    const id = this.idOf(object)
    this.#references.push(id)
    return id
  }

  /** Runs a hook, which may drop any part of what is written for it. */
  through<T>(hook: () => T): T {
    const [bodies, references] = [this.#bodies.length, this.#references.length]
    const json = hook()
    keepPresent(this.#bodies, bodies, json, ID)
    keepPresent(this.#references, references, json, REF)
    return json
  }

  idOf(object: GObject): number {
    const { shared } = this.#layout
    if (!shared.has(object) && this.#written.has(object)) this.needsAnotherPass = true
    shared.add(object)
    if (!this.#ids.has(object)) this.#ids.set(object, this.#ids.size + 1)
    return this.#ids.get(object)!
  }
}

/** Removes each of the ids from `start` on that no member called `name` in `json` has. */
function keepPresent(ids: number[], start: number, json: unknown, name: string): void {
  if (ids.length === start) return
  const present = new Set<unknown>()
  const values = new Set([json])
  for (const value of values) {
    if (typeof value !== 'object' || value === null) continue
    if (hasMember(value, name)) present.add(value[name])
    for (const item of Object.values(value)) if (typeof item === 'object') values.add(item)
  }
  for (const id of ids.splice(start)) if (present.has(id)) ids.push(id)
}
