// Makes the questions of an `ObjectGraph` tracked. An answer has a source only once an effect or the like has asked.
import { reading } from '../base/reading.js'
import { GType, type GObject } from '../core.js'
import type { IdEntry } from '../document/id-table.js'
import type { Id } from '../document/identity.js'
import { Source } from '../tracking/source.js'

class Answer {
  readonly values: unknown[]
  readonly source: Source

  constructor(value: unknown) {
    this.values = [value]
    this.source = new Source(this, 0)
  }

  labelOf(): string {
    return 'an ObjectGraph'
  }

  /** Readers run again unless it comes back to the value that they saw. */
  set(value: unknown): void {
    this.values[0] = value
    this.source.change(false, undefined)
  }

  /** @param isSweep What a sweep finds may be older than the open transaction, so it must not go back with that. */
  outdate(isSweep: boolean): void {
    if (isSweep) this.set({})
    else this.source.change(true, undefined)
  }
}

const isTracking = (): boolean => reading.reader !== undefined || reading.bridges?.isTracking() === true

/** For one question that can be asked of each object. */
export class ObjectAnswers {
  readonly #answers = new WeakMap<GObject, Answer>()

  read(object: GObject): void {
    if (!isTracking()) return
    if (!this.#answers.has(object)) this.#answers.set(object, new Answer(undefined))
    this.#answers.get(object)!.source.read()
  }

  outdate(object: GObject, isSweep = false): void {
    this.#answers.get(object)?.outdate(isSweep)
  }
}

/** For `find`. */
export class IdAnswers {
  readonly #answers = new Map<GType, Map<Id, Answer>>()

  read(scope: GType, id: Id, found: GObject | undefined): void {
    if (!isTracking()) return
    if (!this.#answers.has(scope)) this.#answers.set(scope, new Map())
    const answers = this.#answers.get(scope)!
    if (!answers.has(id)) answers.set(id, new Answer(found))
    answers.get(id)!.source.read()
  }

  update({ scope, id, objects: [found] }: IdEntry): void {
    const answer = this.#answers.get(scope)?.get(id)
    answer?.set(found)
    if (answer && !found && !answer.source.subs) this.#answers.get(scope)!.delete(id)
  }

  clear(): void {
    this.#answers.clear()
  }
}
