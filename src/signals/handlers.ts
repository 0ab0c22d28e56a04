import type { Lifetime, Resource } from '../base/lifetime.js'
import type { Channel } from './channel.js'

/** Identifies a connection. Ids are never reused. */
export type HandlerId = number

export type Callback = (...args: unknown[]) => unknown

/** Ids rise, so they also tell which handler came first, and whether it came before an emission began. */
export const ids = { next: 1 }

/** One connection: a node in the doubly linked list of its channel. */
export class Handler implements Resource {
  readonly id: HandlerId = ids.next++
  /** Undefined once disconnected. */
  callback: Callback | undefined
  next: Handler | undefined
  /** The first handler's `previous` is the last. */
  previous: Handler = this
  blocks = 0
  readonly after: boolean
  readonly once: boolean
  readonly key: Channel['key']
  readonly table: HandlerTable
  lifetimes: Lifetime[] | undefined
  /** What ends with the handler: its binding. */
  dependent: Resource | undefined

  constructor(table: HandlerTable, key: Channel['key'], callback: Callback, after: boolean, once: boolean) {
    this.table = table
    this.key = key
    this.callback = callback
    this.after = after
    this.once = once
  }

  /** Disconnects the handler when `lifetime` ends. */
  endWith(lifetime: Lifetime): void {
    ;(this.lifetimes ??= []).push(lifetime)
    lifetime.addResource(this)
  }

  release(): void {
    if (!this.callback) return
    this.callback = undefined
    this.table.unlink(this)
    if (this.lifetimes) for (const lifetime of this.lifetimes) lifetime.removeResource(this)
    this.dependent?.release()
    this.dependent = this.lifetimes = undefined
  }
}

export function hasUnblocked(first: Handler | undefined): boolean {
  let handler = first
  while (handler !== undefined && handler.blocks > 0) handler = handler.next
  return handler !== undefined
}

/** The handlers of one object: a list for each channel, so an emission meets only those that concern it. */
export class HandlerTable {
  readonly id = ids.next++
  /** How many emissions are under way on the object. */
  emissions = 0
  afterHandlers = 0
  /** Runs after a handler has come or gone. */
  onChange: (() => void) | undefined
  readonly #byIndex: (Handler | undefined)[]
  #byName: Map<string, Handler> | undefined
  /** Most objects have one handler, and a Map would be most of their size. */
  #sole: Handler | undefined
  #byId: Map<HandlerId, Handler> | undefined

  /** @param empty An `undefined` for each channel that the class knows in advance. */
  constructor(empty: readonly undefined[]) {
    this.#byIndex = empty.slice()
  }

  first(key: Channel['key']): Handler | undefined {
    return typeof key === 'number' ? this.#byIndex[key] : this.#byName?.get(key)
  }

  add({ key }: Channel, callback: Callback, after = false, once = false): Handler {
    const handler = new Handler(this, key, callback, after, once)
    const first = this.first(key)
    if (first) {
      handler.previous = first.previous
      first.previous = first.previous.next = handler
    } else {
      this.#setFirst(key, handler)
    }
    if (after) this.afterHandlers++
    this.onChange?.()
    return handler
  }

  /** Lets {@link find} find the handler. Bindings hold theirs directly and skip this. */
  publish(handler: Handler): HandlerId {
    if (this.#sole) (this.#byId ??= new Map()).set(handler.id, handler)
    else this.#sole = handler
    return handler.id
  }

  find(id: HandlerId): Handler | undefined {
    return this.#sole?.id === id ? this.#sole : this.#byId?.get(id)
  }

  /** The published handlers that call `callback`. */
  findAll(callback: unknown): Handler[] {
    const published = [...(this.#sole ? [this.#sole] : []), ...(this.#byId?.values() ?? [])]
    return published.filter((handler) => handler.callback === callback)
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

  // An unlinked handler keeps its `next`, so an emission standing on it can move on.
  unlink(handler: Handler): void {
    const { key, previous, next } = handler
    const first = this.first(key)!
    if (handler === first) this.#setFirst(key, next)
    else previous.next = next
    ;(next ?? first).previous = previous
    if (handler.after) this.afterHandlers--
    if (handler === this.#sole) this.#sole = undefined
    else this.#byId?.delete(handler.id)
    this.onChange?.()
  }

  /** Whether an emission on the channel would find a handler to call. */
  hears(channel: Channel): boolean {
    const { key, general } = channel
    return hasUnblocked(this.first(key)) || (general !== undefined && hasUnblocked(this.first(general.key)))
  }

  clear(): void {
    for (const first of [...this.#byIndex, ...(this.#byName?.values() ?? [])]) {
      for (let handler = first; handler; handler = handler.next) handler.release()
    }
  }

  #setFirst(key: Channel['key'], handler: Handler | undefined): void {
    if (typeof key === 'number') this.#byIndex[key] = handler
    else if (handler) (this.#byName ??= new Map()).set(key, handler)
    else this.#byName!.delete(key)
  }
}
