// The graph of dependencies. alien-signals keeps the links and finds what is stale; the nodes are ours.
import { createReactiveSystem, type Link, type ReactiveNode } from 'alien-signals/system'
import { reading as sharedReading } from '../base/reading.js'
import * as Flag from './flags.js'

// V8 loads and checks an imported or exported name at each use, but folds a module's own constants.
// So the modules of this folder take what their hot paths need into constants of their own.
const reading = sharedReading

const DIRTY = Flag.DIRTY
const PENDING = Flag.PENDING
const RUNNING = Flag.RUNNING

/** What can be depended on. */
export interface Dependency extends ReactiveNode {
  /** Rises when the value is found to differ. */
  readonly version: number
  /** Brings the value up to date. Returns whether it differs. */
  update(): boolean
  /** `update`, if it is needed, and tells the subscribers. */
  refresh(): void
  /** Its last subscriber has gone. */
  unwatched(): void
}

export const engine = createReactiveSystem({
  update: (node) => updateInCheck(node as Dependency),
  notify: (node) => (node as unknown as { wake(): void }).wake(),
  unwatched: (node) => (node as Dependency).unwatched(),
})
const { link, unlink, checkDirty, shallowPropagate } = engine

const CUT_OFF = Symbol()

/**
 * A getter that runs in a check can cut the links that the check stands on: it meets a cycle, or stops an effect.
 * The engine cannot go on from there, so the check starts again.
 */
function updateInCheck(node: Dependency): boolean {
  const first = node.subs
  if (first === undefined) {
    // It is found stale when it is next read.
    if (!(node.flags & RUNNING)) node.flags |= DIRTY
    throw CUT_OFF
  }
  if (!node.update()) return false
  // The engine takes a lone subscriber for the one that it came from, and tells the others from `first` on.
  if (node.subs !== undefined && (node.subs !== first || first.nextSub === undefined))
    shallowPropagate(node.subs)
  return true
}

/** `Object.is`, for which V8 makes a call unless it knows the types. */
export const isIdentical = (a: unknown, b: unknown): boolean =>
  a === b ? a !== 0 || Object.is(a, b) : a !== a && b !== b

/** Rises with every change that a node could care about. */
export const clock = { now: 0 }

// A field, since V8 checks a `let` at each use.
const runs = { count: 0 }

/**
 * What depends on whatever its function read when it last ran.
 * It is cast for the engine, whose types have optional members where ours are present for the sake of one shape.
 */
export abstract class Subscriber {
  deps: Link | undefined
  depsTail: Link | undefined
  flags = 0
  #run = 0

  dependOn(dependency: Dependency): void {
    link(dependency, this as ReactiveNode, this.#run)
  }

  /** Whether a dependency has really changed. It brings computed ones up to date to find out. */
  protected isStale(): boolean {
    while ((this.flags & (DIRTY | PENDING)) === PENDING && this.deps !== undefined) {
      try {
        if (checkDirty(this.deps, this as ReactiveNode)) return true
        break
      } catch (error) {
        if (error !== CUT_OFF) throw error
      }
    }
    return (this.flags & DIRTY) !== 0
  }

  /** Returns the reader to give to `endRun`. */
  protected beginRun(): Subscriber | undefined {
    const outer = reading.reader as Subscriber | undefined
    reading.reader = this
    this.depsTail = undefined
    this.#run = ++runs.count
    return outer
  }

  protected endRun(outer: Subscriber | undefined): void {
    reading.reader = outer
    let unread = this.depsTail === undefined ? this.deps : this.depsTail.nextDep
    while (unread !== undefined) unread = unlink(unread, this as ReactiveNode)
  }

  protected unlinkAll(): void {
    for (let each = this.deps; each !== undefined;) each = unlink(each, this as ReactiveNode)
  }

  /** In a run, those that it has read so far. */
  protected linked(): Dependency[] {
    let count = 0
    for (let each = this.depsTail; each !== undefined; each = each.prevDep) count++
    // A sleeping value keeps it, and `push` would make room for 17.
    const found = Array<Dependency>(count)
    for (let each = this.depsTail; each !== undefined; each = each.prevDep)
      found[--count] = each.dep as Dependency
    return found
  }
}
