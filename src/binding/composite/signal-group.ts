import { checkOptions } from '../../base/arguments.js'
import { checkClass } from '../../base/classes.js'
import { fail } from '../../base/errors.js'
import { runThen } from '../../base/failures.js'
import { DISPOSE, type Resource } from '../../base/lifetime.js'
import { withoutTracking } from '../../base/reading.js'
import type { GObject } from '../../object/gobject.js'
import type { HandlerOf, HasSignals, Named } from '../../object/inference/members.js'
import { checkConnection, type ConnectOptions } from '../../object/instance/connection.js'
import { Internals } from '../../object/instance/internals.js'
import type { ClassOf } from '../../paramspec/references.js'
import { traitsOf, type Callback, type Handler } from '../../signals/handlers.js'
import { isInstance, showMismatch } from '../../types/instances.js'

/** What GLib's group announces with its `bind` and `unbind` signals. */
export interface SignalGroupOptions<Target> {
  /** Runs once the handlers are connected to a new target. */
  onBind?: (target: Target) => void
  /** Runs once the handlers are disconnected from a target. */
  onUnbind?: () => void
}

interface Member extends Resource {
  readonly name: string
  readonly callback: Callback
  readonly after: boolean
  handler: Handler | undefined
}

/** A set of handlers on one target, which all move when the target is swapped. */
export class SignalGroup<Target extends GObject = GObject> {
  readonly #class: ClassOf<Target> & Pick<typeof GObject, '$channel'>
  readonly #options: SignalGroupOptions<Target>
  readonly #members = new Set<Member>()
  readonly #targetResource: Resource = { isCallback: true, release: () => (this.target = null) }
  #target: Target | null = null
  #internals: Internals | undefined
  #blocks = 0
  #isDisposed = false

  /** @param targetClass The class or interface that every target is an instance of. */
  constructor(targetClass: ClassOf<Target>, options: SignalGroupOptions<Target> = {}) {
    checkClass('SignalGroup', targetClass)
    checkOptions('SignalGroup', options, { onBind: 'function', onUnbind: 'function' })
    this.#class = targetClass as never
    this.#options = { ...options }
  }

  /** Becomes null when it is disposed. */
  get target(): Target | null {
    return this.#target
  }

  set target(target: Target | null) {
    const old = this.#target
    if (target === old) return
    const internals = target === null ? undefined : Internals.live('SignalGroup.target', target)
    if (target) {
      this.#checkAlive()
      if (!isInstance(target, this.#class)) {
        const expected = `an instance of ${this.#class.gtype.name} or null`
        fail(
          'invalid-argument',
          `SignalGroup.target expects ${expected}, got ${showMismatch(target, this.#class)}`,
        )
      }
      for (const { name } of this.#members) this.#checkVersion(target, name)
    }
    this.#moveTo(null, undefined)
    runThen(
      () => old && withoutTracking(() => this.#options.onUnbind?.()),
      () => {
        // `onUnbind` may have chosen another target, or disposed this one or the group.
        if (!target || target.isDisposed || this.#target || this.#isDisposed) return
        this.#moveTo(target, internals)
        withoutTracking(() => this.#options.onBind?.(target))
      },
    )
  }

  /** Connects a handler to each target, present and future. Returns a function that disconnects it. */
  connect<S, K extends string>(
    this: { target: HasSignals<S> | null },
    name: Named<K, keyof S>,
    handler: NoInfer<HandlerOf<Target, S, K>>,
    options?: ConnectOptions,
  ): () => void
  connect(name: string, handler: (...args: never[]) => unknown, options: ConnectOptions = {}): () => void {
    this.#checkAlive()
    this.#class.$channel(name)
    if (this.#target) this.#checkVersion(this.#target, name)
    const lifetimes = checkConnection(handler, options)
    const release = (): void => {
      member.handler?.release()
      this.#members.delete(member)
      for (const lifetime of lifetimes) lifetime.removeResource(member)
    }
    const callOnce: Callback = (...args) => {
      release()
      return (handler as Callback)(...args)
    }
    const callback = options.once ? callOnce : (handler as Callback)
    const member: Member = { name, callback, after: options.after ?? false, handler: undefined, release }
    if (options.signal?.aborted) return release
    this.#members.add(member)
    for (const lifetime of lifetimes) lifetime.addResource(member)
    this.#attach(member)
    return release
  }

  /** Mutes all handlers, also on later targets, until as many calls of `unblock`. */
  block(): void {
    this.#setBlocks(this.#blocks + 1)
  }

  unblock(): void {
    if (this.#blocks === 0) fail('not-blocked', 'This SignalGroup is not blocked')
    this.#setBlocks(this.#blocks - 1)
  }

  /** Disconnects all handlers for good. */
  dispose(): void {
    this.#isDisposed = true
    for (const member of this.#members) member.release()
    this.target = null
  }

  [DISPOSE](): void {
    this.dispose()
  }

  #moveTo(target: Target | null, internals: Internals | undefined): void {
    this.#internals?.removeResource(this.#targetResource)
    this.#target = target
    this.#internals = internals
    internals?.addResource(this.#targetResource)
    for (const member of this.#members) this.#attach(member)
  }

  #attach(member: Member): void {
    member.handler?.release()
    member.handler = this.#internals
      ?.handlers()
      .add(this.#internals.channel(member.name), member.callback, traitsOf({ after: member.after }))
    if (member.handler) member.handler.blocks = this.#blocks
  }

  #setBlocks(blocks: number): void {
    this.#blocks = blocks
    for (const { handler } of this.#members) if (handler) handler.blocks = blocks
  }

  /** Another version of a replaced class may lack a signal, which must show before anything has changed. */
  #checkVersion(target: GObject, name: string): void {
    ;(target.constructor as typeof GObject).$channel(name)
  }

  #checkAlive(): void {
    if (this.#isDisposed) fail('disposed', 'This SignalGroup is disposed')
  }

  /** @internal Vue wraps no tagged object in a proxy. */
  get [Symbol.toStringTag](): string {
    return 'SignalGroup'
  }
}
