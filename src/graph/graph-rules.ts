// Keeps the rules of a graph's objects true. Each object's rules are run tracked, like an effect, so a change of
// anything that they read makes them due. The transaction of that change then checks them before it ends.
import { causes } from '../base/cause.js'
import { show } from '../base/show.js'
import type { GObject } from '../core.js'
import { idOf } from '../document/identity.js'
import { brokenRulesOf } from '../object/instance/broken-rules.js'
import { Observers } from '../object/instance/observers.js'
import { checkRules, followsRules, runRules, RuleError } from '../object/instance/rules.js'
import type { Judge } from '../object/instance/transact.js'
import { internalsOf } from '../object/instance/values.js'
import { ComputedNode } from '../tracking/computed.js'
import type { Dependency } from '../tracking/engine.js'
import { Follower } from '../tracking/follower.js'
import { Phase } from '../tracking/scheduler.js'
import { Source } from '../tracking/source.js'

/** Has `follower` depend on what the object's rules read beyond its own stored values, and returns that. */
function followRules(object: GObject, follower: Follower): Dependency[] {
  const observers = internalsOf(object).observers()
  try {
    follower.follow(() => (observers?.tolerated ? brokenRulesOf(object) : runRules(object)))
  } catch {
    // The verdict is for `check`.
  }
  return follower.lastRead()
}

/** The caller may have changed another object, so the error says which one this is. */
function checkNamed(object: GObject): void {
  try {
    checkRules(object)
  } catch (error) {
    const id = idOf(object)
    if (error instanceof RuleError && id !== undefined) error.message += ` (id ${show(id)})`
    throw error
  }
}

export class GraphRules {
  readonly #reads = new Map<GObject, Follower>()
  /** True if it was one of the reads that has changed. */
  #due = new Map<GObject, boolean>()
  /** Those that were due and are spared further trials, until something that their rules read changes. */
  readonly #spared = new Set<GObject>()
  readonly #guarded = new WeakSet<Dependency>()
  readonly #onDue: () => void
  readonly #guard: (observers: Observers) => void

  /** @param guard Makes each change of an object a transaction. A rule may read one outside the graph. */
  constructor(onDue: () => void, guard: (observers: Observers) => void) {
    this.#onDue = onDue
    this.#guard = guard
  }

  makeDue(object: GObject, byRead = false): void {
    this.#due.set(object, byRead || this.#due.get(object) === true)
    this.#onDue()
  }

  forget(object: GObject): void {
    this.#due.delete(object)
    this.#spared.delete(object)
    this.#reads.get(object)?.stop()
    this.#reads.delete(object)
  }

  /** Throws for the first rule that is due and broken. It is untracked, so no effect sees what is then refused. */
  check(): void {
    this.#recallSpared()
    for (const object of this.#due.keys()) if (!causes.current?.excuses?.(object)) checkNamed(object)
  }

  /**
   * Like `check`, but `judge` hears of every object that is due.
   * @param isNested True for a trial inside a transaction, whose next trial would meet all of these objects again.
   */
  judgeAll(judge: Judge, isNested = false): void {
    for (const object of this.#due.keys()) judge.judge(object)
    if (!isNested) return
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

  #recallSpared(): void {
    if (this.#spared.size === 0) return
    for (const object of this.#spared) this.#due.set(object, true)
    this.#spared.clear()
  }

  #learn(due: Iterable<readonly [GObject, boolean]>): void {
    let seen: Set<Dependency> | undefined
    for (const [object, byRead] of due) {
      const known = this.#reads.get(object)
      const reads = known ?? this.#newFollower(object)
      const dependencies = followRules(object, reads)
      if (dependencies.length === 0) this.#reads.delete(object)
      else if (!known) this.#reads.set(object, reads)
      // The loop also visits what it adds.
      for (const node of dependencies) {
        if (node instanceof Source && node.owner instanceof Observers) this.#guard(node.owner)
        if (!(node instanceof ComputedNode) || seen?.has(node) || (!byRead && this.#guarded.has(node)))
          continue
        ;(seen ??= new Set()).add(node)
        this.#guarded.add(node)
        for (const each of node.lastRead()) dependencies.push(each)
      }
    }
  }

  #newFollower(object: GObject): Follower {
    const wake = (): void => this.makeDue(object, true)
    return new Follower(Phase.update, 'a rule', wake, wake)
  }

  stop(): void {
    for (const object of [...this.#reads.keys(), ...this.#due.keys(), ...this.#spared]) this.forget(object)
  }
}
