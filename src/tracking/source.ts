import type { Link } from 'alien-signals/system'
import { changing } from '../base/changing.js'
import { reading as sharedReading } from '../base/reading.js'
import type { Mirror } from './bridges.js'
import { clock as sharedClock, engine, isIdentical as sharedIsIdentical, type Dependency } from './engine.js'
import * as Flag from './flags.js'
import { scheduler as sharedScheduler, type Job } from './scheduler.js'

const clock = sharedClock
const isIdentical = sharedIsIdentical
const reading = sharedReading
const scheduler = sharedScheduler
const DIRTY = Flag.DIRTY
const MUTABLE = Flag.MUTABLE
const { propagate, shallowPropagate } = engine

/** The object that a source belongs to. */
export interface SourceOwner {
  readonly values: readonly unknown[]
  labelOf(slot: number): string
}

/** A property or a list, as a node of the graph. It is made at the first tracked read. */
export class Source {
  subs: Link | undefined
  subsTail: Link | undefined
  flags: number = MUTABLE
  version = 0
  changedAt = 0
  /** Set in a subclass whose changes are nothing to a framework. */
  declare readonly skipsBridges?: boolean
  /** One for each bridge. */
  mirrors: Mirror[] | undefined
  readonly owner: SourceOwner
  readonly #slot: number
  /** Stands for the changes that the slot does not show. */
  #revision = 0
  #wasRevised = false
  // What the subscribers last saw. A change that is taken back before they look is none.
  #seen: unknown
  #seenRevision = 0

  constructor(owner: SourceOwner, slot: number) {
    this.owner = owner
    this.#slot = slot
    this.#seen = owner.values[slot]
    changing.transaction?.onRollback(() => this.#outliveTransaction())
  }

  read(): void {
    const { reader } = reading
    if (reader !== undefined) {
      if (this.flags & DIRTY) this.refresh()
      reader.dependOn(this as Dependency)
    }
    reading.bridges?.readSource(this)
  }

  /**
   * @param isForced It counts as a change whatever the slot holds.
   * @param parking Takes the jobs that become due, if they must wait for a thaw.
   */
  change(isForced: boolean, parking: Job[] | undefined): void {
    this.changedAt = ++clock.now
    if (isForced) this.#revise()
    const isTold = this.flags & DIRTY
    this.flags = MUTABLE | DIRTY
    scheduler.suspects?.add(this.owner.labelOf(this.#slot))
    if (this.subs === undefined) this.unwatched()
    else if (!isTold) {
      scheduler.parking = parking
      propagate(this.subs, false)
      scheduler.parking = undefined
    }
    if (this.mirrors !== undefined) reading.bridges?.change(this.mirrors)
  }

  update(): boolean {
    const value = this.owner.values[this.#slot]
    this.flags = MUTABLE
    if (isIdentical(value, this.#seen) && this.#revision === this.#seenRevision) return false
    this.#seen = value
    this.#seenRevision = this.#revision
    this.version++
    return true
  }

  refresh(): void {
    if (this.flags & DIRTY && this.update() && this.subs !== undefined) shallowPropagate(this.subs)
  }

  unwatched(): void {
    // With no subscriber to compare it, the old value would only be kept from being collected.
    if (typeof this.#seen === 'object' && this.#seen !== this.owner.values[this.#slot]) this.refresh()
  }

  /** Its first revision stands for a state within the transaction, so going back to that is a change too. */
  #outliveTransaction(): void {
    changing.transaction?.onRollback(() => this.#outliveTransaction())
    if (!this.#wasRevised) return
    this.change(false, undefined)
    this.#revision = clock.now
  }

  #revise(): void {
    this.#wasRevised = true
    const revision = this.#revision
    this.#revision = clock.now
    changing.transaction?.onRollback(() => {
      this.#revision = revision
      // It has been read since the rollback began.
      if (!(this.flags & DIRTY)) this.change(false, undefined)
    })
  }
}

/** A source without a value, for state that is kept out of sight. */
export class Trigger implements SourceOwner {
  readonly values = []
  readonly #label: string
  readonly #source = new Source(this, 0)

  constructor(label: string) {
    this.#label = label
  }

  labelOf(): string {
    return this.#label
  }

  read(): void {
    this.#source.read()
  }

  /** The caller holds effects back. */
  change(): void {
    this.#source.change(true, undefined)
  }
}
