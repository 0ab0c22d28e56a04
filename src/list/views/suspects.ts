import type { GObject } from '../../core.js'
import { Internals } from '../../object/instance/internals.js'
import { clock } from '../../tracking/engine.js'
import { Phase, Task } from '../../tracking/scheduler.js'
import type { Entry } from './source-tracker.js'

/** The entries whose item, or something that was read for it, may have changed, and has not yet said so. */
export class Suspects<T extends GObject> {
  readonly #entries = new Set<Entry<T>>()
  /** Those that have come since the last change settled. */
  #recent: Entry<T>[] = []
  #takenAt = -1
  readonly #onChange: () => void
  readonly #cleanUp = new Task(Phase.close, 'a list view', () => this.#dropUnchanged())

  constructor(onChange: () => void) {
    this.#onChange = onChange
  }

  get size(): number {
    return this.#entries.size
  }

  add(entry: Entry<T>): void {
    this.#takenAt = -1
    if (this.#entries.size < this.#entries.add(entry).size) this.#recent.push(entry)
    this.#cleanUp.request()
    this.#onChange()
  }

  delete(entry: Entry<T>): void {
    this.#entries.delete(entry)
  }

  /** Call it when the entry is evaluated. It stays a suspect if a further change to it would go unreported. */
  clear(entry: Entry<T>): void {
    if (!entry.missesChanges) this.#entries.delete(entry)
  }

  /** Runs `evaluate` on them, unless nothing has changed since the last time. */
  take(evaluate: (entries: Entry<T>[]) => void): void {
    const entries = this.#takenAt === clock.now ? [] : [...this.#entries]
    for (const entry of entries) this.clear(entry)
    evaluate(entries)
    this.#takenAt = clock.now
  }

  /** A change that was taken back never notifies. One that waits for a thaw still may. */
  #dropUnchanged(): void {
    const recent = this.#recent
    this.#recent = []
    for (const entry of recent) {
      if (!this.#entries.has(entry) || entry.missesChanges) continue
      const { parking } = Internals.queueOf(entry.item)
      if (parking) parking.push(new Task(Phase.close, 'a list view', () => this.#retry(entry)))
      else this.#entries.delete(entry)
    }
    this.#onChange()
  }

  #retry(entry: Entry<T>): void {
    if (this.#entries.delete(entry)) this.add(entry)
  }
}
