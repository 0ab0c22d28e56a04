// Hears the changes of a document for a history, and knows which of them are to be left out.
import { changing } from '../base/seams.js'
import type { GObject } from '../core.js'
import { ListStore } from '../list/index.js'
import { batching } from '../object/instance/batch.js'
import { Instance } from '../object/instance/instance.js'
import { ReachableObjects, type GraphListener } from './reachable.js'
import type { Field } from './state.js'
import type { Step } from './step.js'

/** Takes recorded changes. */
export type Log = Pick<Step, 'addWrite' | 'addSplice'>

export class Recorder implements GraphListener {
  readonly #objects: ReachableObjects
  readonly #onChange: () => void
  /** The changes that are in no log yet, since a transaction may take them back. */
  #waiting: ((log: Log) => void)[] = []
  #isPaused = false
  /** The objects that the running batch has written on the record. */
  readonly #edited = new Set<GObject>()
  /** When each store last changed off the record. The positions in older splices are then off. */
  readonly #shiftedAt = new WeakMap<ListStore, number>()
  #time = 0

  /** @param onChange Hears of every change, recorded or not, and must not write. */
  constructor(root: GObject, onChange: () => void) {
    this.#onChange = onChange
    this.#objects = new ReachableObjects(root, this)
  }

  /** Advances whenever a store changes off the record. */
  get time(): number {
    return this.#time
  }

  follows(object: GObject): boolean {
    return this.#objects.has(object)
  }

  hasShifted(store: ListStore, since: number): boolean {
    return (this.#shiftedAt.get(store) ?? 0) > since
  }

  fieldChanged(object: GObject, field: Field, old: unknown, value: unknown): void {
    this.#onChange()
    if (this.#isPaused || !field.canRestore) return
    if (batching.held) this.#edited.add(object)
    this.#record((log) => log.addWrite(object, field, old, value))
  }

  listChanged(list: GObject, position: number, removed: readonly GObject[], added: readonly GObject[]): void {
    this.#onChange()
    // A view follows its source by itself.
    if (!(list instanceof ListStore)) return
    const [store, time] = [list as ListStore, this.#time]
    if (this.#isPaused) this.#shiftedAt.set(store, ++this.#time)
    else this.#record((log) => log.addSplice(store, { position, removed, added }, time))
  }

  /** Hands over the changes that wait. Returns whether there were any. */
  drainInto(log: Log): boolean {
    const changes = this.#waiting
    if (changes.length === 0) return false
    this.#waiting = []
    changing.journal?.onRollback(() => (this.#waiting = changes))
    for (const addTo of changes) addTo(log)
    return true
  }

  /** Lets go of the objects that have left, whose state goes into the step that removed them. */
  sweepInto(step: Step): void {
    if (!batching.held && this.#edited.size > 0) this.#edited.clear()
    for (const object of this.#objects.sweep()) {
      if (!step.isEmpty) step.addDeparture(object)
      else if (object instanceof ListStore) this.#shiftedAt.set(object as ListStore, ++this.#time)
    }
  }

  /** Records `action`, even in the middle of `offRecord`. */
  onRecord<T>(action: () => T): T {
    return this.#withPause(false, action)
  }

  /** Leaves out what `action` changes, and the answers of handlers and bindings, also if a batch holds them back. */
  offRecord<T>(action: () => T): T {
    const { held } = batching
    const first = held?.length ?? 0
    try {
      return this.#withPause(true, action)
    } finally {
      if (held) this.#muteQueues(held, first)
    }
  }

  stop(): void {
    this.#objects.stop()
    this.#waiting = []
    this.#edited.clear()
  }

  /** An object that the batch also edits on the record notifies of both at once, and those answers count. */
  #muteQueues(held: NonNullable<typeof batching.held>, first: number): void {
    let edited: Set<unknown> | undefined
    for (let index = first; index < held.length; index++) {
      const queue = held[index]!
      const release = (): void => {
        edited ??= new Set([...this.#edited].map((object) => Instance.queueOf(object)))
        this.#withPause(this.#isPaused || !edited.has(queue), () => queue.release())
      }
      held[index] = { release }
    }
  }

  #withPause<T>(isPaused: boolean, action: () => T): T {
    const wasPaused = this.#isPaused
    this.#isPaused = isPaused
    try {
      return action()
    } finally {
      this.#isPaused = wasPaused
    }
  }

  #record(change: (log: Log) => void): void {
    const length = this.#waiting.push(change) - 1
    changing.journal?.onRollback(() => this.#waiting.splice(length))
  }
}
