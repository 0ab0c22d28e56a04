// Keeps the rules of a graph's objects true. Each object's rules are run tracked, like an effect, so a change of
// anything that they read makes them due. The transaction of that change then checks them before it ends.
import { causes } from '../base/cause.js'
import { show } from '../base/show.js'
import type { GObject } from '../core.js'
import { idOf } from '../document/identity.js'
import type { Property } from '../object/instance/property.js'
import { Observers } from '../object/instance/observers.js'
import { checkRules, runRules, RuleError } from '../object/instance/rules.js'
import type { Judge } from '../object/instance/transact.js'
import { ComputedNode } from '../tracking/computed.js'
import type { Dependency } from '../tracking/engine.js'
import { WATCHING } from '../tracking/flags.js'
import { Phase } from '../tracking/scheduler.js'
import { Source } from '../tracking/source.js'
import { Watcher } from '../tracking/watcher.js'

/** Follows what one object's rules read beyond its own stored values. */
class RuleReads extends Watcher {
  readonly phase = Phase.update
  readonly label = 'a rule'
  readonly #object: GObject
  readonly #rules: GraphRules

  constructor(object: GObject, rules: GraphRules) {
    super()
    this.#object = object
    this.#rules = rules
  }

  override wake(): void {
    this.flags &= ~WATCHING
    this.#rules.makeDue(this.#object, true)
  }

  /** Returns what they read. */
  follow(): Dependency[] {
    const object = this.#object
    try {
      this.track(() => runRules(object, (property: Property) => property.read(object)))
    } catch {
      // The verdict is for `check`.
    }
    return this.dependencies()
  }

  protected react(): void {
    this.wake()
  }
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
  readonly #reads = new Map<GObject, RuleReads>()
  /** True if it was one of the reads that has changed. */
  readonly #due = new Map<GObject, boolean>()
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
    this.#reads.get(object)?.stop()
    this.#reads.delete(object)
  }

  /** Throws for the first rule that is due and broken. It is untracked, so no effect sees what is then refused. */
  check(judge?: Judge): void {
    for (const object of this.#due.keys()) {
      if (judge) judge.judge(object)
      else if (!causes.current?.excuses?.(object)) checkNamed(object)
    }
  }

  /** Learns anew what the rules that are due read. */
  follow(): void {
    const seen = new Set<Dependency>()
    for (const [object, byRead] of Array.from(this.#due)) {
      this.#due.delete(object)
      const reads = this.#reads.get(object) ?? new RuleReads(object, this)
      const dependencies = reads.follow()
      if (dependencies.length > 0) this.#reads.set(object, reads)
      else this.#reads.delete(object)
      // The loop also visits what it adds.
      for (const node of dependencies) {
        if (seen.has(node) || (!byRead && this.#guarded.has(node))) continue
        if (node instanceof Source && node.owner instanceof Observers) this.#guard(node.owner)
        if (!(node instanceof ComputedNode)) continue
        seen.add(node)
        this.#guarded.add(node)
        for (const each of node.lastRead()) dependencies.push(each)
      }
    }
  }

  stop(): void {
    for (const object of [...this.#reads.keys(), ...this.#due.keys()]) this.forget(object)
  }
}
