import type { Lifetime, Resource } from '../base/lifetime.js'
import type { Channel } from './channel.js'

/** Identifies a connection. Ids are never reused. */
export type HandlerId = number

export type Callback = (...args: unknown[]) => unknown

/** Ids rise, so they also tell which handler came first, and whether it came before an emission began. */
export const ids = { next: 1 }

// The bits of a handler's `traits`.
export const AFTER = 1
export const ONCE = 2
/** Its id is known to the user. Bindings and the like hold their handlers directly. */
export const PUBLISHED = 4

export const traitsOf = (
  options: { after?: boolean | undefined; once?: boolean | undefined } | undefined,
): number => (options?.after ? AFTER : 0) | (options?.once ? ONCE : 0)

/** One connection: a node in the doubly linked list of its channel. */
export class Handler implements Resource {
  readonly id: HandlerId = ids.next++
  /** Undefined unless it is connected. */
  callback: Callback | undefined
  next: Handler | undefined
  /** The first handler's `previous` is the last. */
  previous: Handler = this
  blocks = 0
  declare readonly traits: number
  declare readonly key: Channel['key']
  declare readonly table: HandlerTable
  lifetimes: Lifetime[] | undefined

  constructor(table: HandlerTable, key: Channel['key'], traits: number) {
    this.table = table
    this.key = key
    this.traits = traits
  }

  // Spreading is several times slower than passing arguments one by one.
  call(callback: Callback, emitter: object, args: readonly unknown[]): unknown {
    if (args.length === 1) return callback(emitter, args[0])
    return args.length === 0 ? callback(emitter) : callback(emitter, ...args)
  }

  /** Tells a handler that was connected in a failed transaction of a value that has gone back. */
  callAfterRollback(callback: Callback, emitter: object, args: readonly unknown[]): void {
    this.call(callback, emitter, args)
  }

  /** Disconnects the handler when `lifetime` ends. */
  endWith(lifetime: Lifetime): void {
    ;(this.lifetimes ??= []).push(lifetime)
    lifetime.addResource(this)
  }

  release(): void {
    if (this.callback !== undefined) this.table.unlink(this)
    if (this.lifetimes === undefined) return
    for (const lifetime of this.lifetimes) lifetime.removeResource(this)
    this.lifetimes = undefined
  }
}

export function hasUnblocked(first: Handler | undefined): boolean {
  let handler = first
  while (handler !== undefined && handler.blocks > 0) handler = handler.next
  return handler !== undefined
}

/** What a table needs only once it has more than one plain handler. */
class Overflow {
  readonly byIndex: (Handler | undefined)[] = []
  byName: Map<string, Handler> | undefined
  byId: Map<HandlerId, Handler> | undefined
  afterHandlers = 0
  onChange: (() => void) | undefined
}

/** The handlers of one object: a list for each channel, so an emission meets only those that concern it. */
export class HandlerTable {
  readonly id = ids.next++
  /** How many emissions are under way on the object. */
  emissions = 0
  /** The list of one channel that has an index. Most objects have no other. */
  private inline: Handler | undefined
  private overflow: Overflow | undefined

  get hasAfterHandlers(): boolean {
    return this.overflow !== undefined && this.overflow.afterHandlers > 0
  }

  /** Runs after a handler has come or gone. */
  get onChange(): (() => void) | undefined {
    return this.overflow?.onChange
  }

  set onChange(callback: (() => void) | undefined) {
    ;(this.overflow ??= new Overflow()).onChange = callback
  }

  first(key: Channel['key']): Handler | undefined {
    const { inline, overflow } = this
    if (typeof key !== 'number') return overflow?.byName?.get(key)
    if (inline !== undefined && inline.key === key) return inline
    return overflow !== undefined && key < overflow.byIndex.length ? overflow.byIndex[key] : undefined
  }

  add({ key }: Channel, callback: Callback, traits = 0): Handler {
    const handler = new Handler(this, key, traits)
    this.link(handler, callback)
    return handler
  }

  /** Connects a handler, which must be newer than all others of its channel. */
  link(handler: Handler, callback: Callback): void {
    const { key, traits } = handler
    const first = this.first(key)
    handler.callback = callback
    if (first !== undefined) {
      handler.previous = first.previous
      first.previous = first.previous.next = handler
    } else if (this.inline === undefined && typeof key === 'number') {
      this.inline = handler
    } else {
      this.setInOverflow(key, handler)
    }
    if (traits & AFTER) (this.overflow ??= new Overflow()).afterHandlers++
    if (traits & PUBLISHED && this.inline !== handler)
      ((this.overflow ??= new Overflow()).byId ??= new Map()).set(handler.id, handler)
    this.overflow?.onChange?.()
  }

  // An unlinked handler keeps its `next`, so an emission standing on it can move on.
  unlink(handler: Handler): void {
    const { key, previous, next } = handler
    const { overflow } = this
    const first = this.first(key)!
    handler.callback = undefined
    if (handler !== first) previous.next = next
    else if (handler === this.inline) this.inline = next
    else this.setInOverflow(key, next)
    ;(next ?? first).previous = previous
    if (overflow === undefined) return
    if (handler.traits & AFTER) overflow.afterHandlers--
    overflow.byId?.delete(handler.id)
    overflow.onChange?.()
  }

  /** The published handler with this id. */
  find(id: HandlerId): Handler | undefined {
    const { inline } = this
    return inline !== undefined && inline.id === id && inline.traits & PUBLISHED
      ? inline
      : this.overflow?.byId?.get(id)
  }

  /** The published handlers that call `callback`. */
  findAll(callback: unknown): Handler[] {
    const candidates = new Set([
      ...(this.inline ? [this.inline] : []),
      ...(this.overflow?.byId?.values() ?? []),
    ])
    return [...candidates].filter((handler) => handler.traits & PUBLISHED && handler.callback === callback)
  }

  /** The handlers that hear a channel and were connected from `firstId` on. */
  newerThan({ key, general }: Channel, firstId: HandlerId): Handler[] {
    const found: Handler[] = []
    for (const first of [this.first(key), general && this.first(general.key)]) {
      for (let handler = first?.previous; handler && handler.id >= firstId; handler = handler.previous) {
        found.push(handler)
        if (handler === first) break
      }
    }
    return found.sort((a, b) => a.id - b.id)
  }

  /** Whether an emission on the channel would find a handler to call. */
  hears(channel: Channel): boolean {
    const { key, general } = channel
    return hasUnblocked(this.first(key)) || (general !== undefined && hasUnblocked(this.first(general.key)))
  }

  /** The one channel that may have handlers, -1 if none has, and undefined if there could be several. */
  get soleKey(): number | undefined {
    if (this.overflow !== undefined) return undefined
    return this.inline === undefined ? -1 : (this.inline.key as number)
  }

  clear(): void {
    const { inline, overflow } = this
    for (const first of [inline, ...(overflow?.byIndex ?? []), ...(overflow?.byName?.values() ?? [])]) {
      for (let handler = first; handler; handler = handler.next) handler.release()
    }
  }

  private setInOverflow(key: Channel['key'], handler: Handler | undefined): void {
    const overflow = (this.overflow ??= new Overflow())
    if (typeof key === 'number') {
      // Filled up, since V8 reads an array with holes more slowly.
      while (overflow.byIndex.length < key) overflow.byIndex.push(undefined)
      overflow.byIndex[key] = handler
    } else if (handler) (overflow.byName ??= new Map()).set(key, handler)
    else overflow.byName!.delete(key)
  }
}
