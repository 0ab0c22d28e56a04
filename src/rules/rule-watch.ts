// Knows whose rules may have come to be broken. Each object's rules are run tracked, like an effect, so a change of
// anything that they read makes them due. An `ObjectGraph` checks those before the transaction ends.
import type { GObject } from '../object/gobject.js'
import type { Property } from '../object/instance/property.js'
import { Observers } from '../object/storage/observers.js'
import { internalsOf, valuesOf } from '../object/storage/values.js'
import { ComputedNode } from '../tracking/computed.js'
import type { Dependency } from '../tracking/engine.js'
import { Follower } from '../tracking/follower.js'
import { Phase } from '../tracking/scheduler.js'
import { Source } from '../tracking/source.js'
import { checkValues, evaluateRules, followsRules, storedIn, valuesForRules } from './evaluate.js'
import { hasSuspended } from './policy.js'

export interface RuleListener {
  /** Some rules have become due. Somebody has to call `follow` before long. */
  onDue(): void
  /** A rule reads an object, which may be outside the document. */
  onRead?(observers: Observers): void
  /** The object's rules have been run, on views that may be behind. */
  onFollowed?(object: GObject, isBroken: boolean): void
}

/** Returns whether one is broken. The object's own stored values are tracked only while one is. */
function runTracked(object: GObject): boolean {
  const state = valuesOf(object)
  const read = (property: Property): unknown => property.read(object)
  try {
    if (!hasSuspended(object)) return (checkValues(state, valuesForRules(state, read)), false)
  } catch {
    // The rules after the first that is broken have yet to run.
  }
  return evaluateRules(state[0].classInfo(), read, storedIn(state)).some(({ errors }) => errors.length > 0)
}

export class RuleWatch {
  readonly #reads = new Map<GObject, Follower>()
  /** True if it was one of the reads that has changed. */
  #due = new Map<GObject, boolean>()
  /** Those that were due and are spared further dry runs, until something that their rules read changes. */
  readonly #spared = new Set<GObject>()
  /** The computed values behind which the listeners have been told of all that is read. */
  readonly #told = new WeakSet<Dependency>()
  readonly #listeners: () => readonly RuleListener[]

  constructor(listeners: () => readonly RuleListener[]) {
    this.#listeners = listeners
  }

  makeDue(object: GObject, byRead = false): void {
    if (!internalsOf(object).hasRules) return
    this.#due.set(object, byRead || this.#due.get(object) === true)
    for (const listener of this.#listeners()) listener.onDue()
  }

  forget(object: GObject): void {
    this.#due.delete(object)
    this.#spared.delete(object)
    this.#reads.get(object)?.stop()
    this.#reads.delete(object)
  }

  /** @param withSpared False for a dry run. */
  due(withSpared: boolean): Iterable<GObject> {
    if (withSpared) this.#recallSpared()
    return this.#due.keys()
  }

  /** After a dry run inside a transaction, whose next dry run would meet all of these objects again. */
  spareSoundObjects(): void {
    const sound = [...this.#due].filter(([object]) => followsRules(object))
    for (const [object] of sound) {
      this.#due.delete(object)
      this.#spared.add(object)
    }
    this.#learn(sound)
  }

  /** Learns anew what the rules that are due read. */
  follow(): void {
    this.#recallSpared()
    if (this.#due.size === 0) return
    const due = this.#due
    this.#due = new Map()
    this.#learn(due)
  }

  stop(): void {
    for (const object of [...this.#reads.keys(), ...this.#due.keys(), ...this.#spared]) this.forget(object)
  }

  #recallSpared(): void {
    if (this.#spared.size === 0) return
    for (const object of this.#spared) this.#due.set(object, true)
    this.#spared.clear()
  }

  #learn(due: Iterable<readonly [GObject, boolean]>): void {
    const listeners = this.#listeners()
    let seen: Set<Dependency> | undefined
    for (const [object, byRead] of due) {
      const known = this.#reads.get(object)
      const reads = known ?? this.#newFollower(object)
      const isBroken = reads.follow(() => runTracked(object))
      const dependencies = reads.lastRead()
      if (dependencies.length === 0) this.#reads.delete(object)
      else if (!known) this.#reads.set(object, reads)
      // The loop also visits what it adds.
      for (const node of dependencies) {
        if (node instanceof Source && node.owner instanceof Observers)
          for (const listener of listeners) listener.onRead?.(node.owner)
        if (!(node instanceof ComputedNode) || seen?.has(node) || (!byRead && this.#told.has(node))) continue
        ;(seen ??= new Set()).add(node)
        this.#told.add(node)
        for (const each of node.lastRead()) dependencies.push(each)
      }
      for (const listener of listeners) listener.onFollowed?.(object, isBroken)
    }
  }

  #newFollower(object: GObject): Follower {
    const wake = (): void => this.makeDue(object, true)
    return new Follower(Phase.update, 'a rule', wake, wake)
  }
}
