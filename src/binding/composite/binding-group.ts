import { changing } from '../../base/changing.js'
import { fail } from '../../base/errors.js'
import { runAll, runThen } from '../../base/failures.js'
import { DISPOSE, lifetimeOf, type Lifetime, type Resource } from '../../base/lifetime.js'
import type { GObject } from '../../object/gobject.js'
import type { BindingOptionsFor, Conflict } from '../../object/inference/bindings.js'
import type { HasProperties, Named, ReadableName, WritableName } from '../../object/inference/members.js'
import { Internals } from '../../object/instance/internals.js'
import { Binding } from '../binding.js'
import { asOneWave } from '../transfer.js'
import { checkBindingOptions, type BindingOptions } from '../transforms.js'

/** One `bind` call. It lasts until its target is disposed, its signal aborts or the group is disposed. */
class Member implements Resource {
  binding: Binding | undefined
  readonly #members: Set<Member>
  readonly #name: string
  readonly #target: { deref(): GObject | undefined }
  readonly #targetName: string
  readonly #options: BindingOptions
  readonly #abort: Lifetime | undefined

  constructor(
    members: Set<Member>,
    name: string,
    target: GObject,
    targetName: string,
    options: BindingOptions,
  ) {
    checkBindingOptions(options)
    const internals = Internals.live('BindingGroup.bind()', target)
    internals.property(targetName).checkWritable()
    this.#members = members
    this.#name = name
    this.#target = options.weak ? new WeakRef(target) : { deref: () => target }
    this.#targetName = targetName
    this.#options = { ...options }
    this.#abort = options.signal && lifetimeOf(options.signal)
    if (options.signal?.aborted) return
    members.add(this)
    internals.addResource(this)
    this.#abort?.addResource(this)
  }

  /** Throws if `source` could not be bound, and changes nothing. */
  check(source: GObject): void {
    const target = this.#liveTarget()
    if (target)
      new Binding(source, this.#name, target, this.#targetName, {
        ...this.#options,
        syncCreate: false,
      }).unbind()
  }

  bind(source: GObject): void {
    const target = this.#liveTarget()
    if (!target) return this.release()
    if (!this.#members.has(this) || this.binding) return
    // Stored before the first transfer, whose handlers may swap the source again or throw.
    this.binding = new Binding(source, this.#name, target, this.#targetName, {
      ...this.#options,
      syncCreate: false,
    })
    this.sync()
  }

  sync(): void {
    if (this.#options.syncCreate !== false) this.binding?.sync()
  }

  unbind(): void {
    this.binding?.unbind()
    this.binding = undefined
  }

  release(): void {
    this.unbind()
    this.#members.delete(this)
    this.#target.deref()?.$values[0].removeResource(this)
    this.#abort?.removeResource(this)
  }

  // A target in mid-disposal can run callbacks before it has released this member.
  #liveTarget(): GObject | undefined {
    const target = this.#target.deref()
    return target?.isDisposed ? undefined : target
  }
}

/** A set of bindings from one source, which all move when the source is swapped. */
export class BindingGroup<Source extends GObject = GObject> {
  readonly #members = new Set<Member>()
  readonly #sourceResource: Resource = { release: () => (this.source = null) }
  #source: Source | null = null
  #internals: Internals | undefined
  #isDisposed = false

  /** Becomes null when it is disposed. A source that does not suit every binding is refused. */
  get source(): Source | null {
    return this.#source
  }

  set source(source: Source | null) {
    if (source === this.#source) return
    const internals = source === null ? undefined : Internals.live('BindingGroup.source', source)
    if (source) {
      this.#checkAlive()
      for (const member of this.#members) member.check(source)
    }
    // What a batch has written to the targets so far is meant for the old source.
    runThen(
      () =>
        asOneWave(() => runAll([...this.#members], ({ binding }) => binding?.$targetSide()?.sendHeldEdit())),
      () => this.#moveTo(source, internals),
    )
  }

  #moveTo(source: Source | null, internals: Internals | undefined): void {
    for (const member of this.#members) member.unbind()
    this.#internals?.removeResource(this.#sourceResource)
    this.#source = source
    this.#internals = internals
    internals?.addResource(this.#sourceResource)
    this.#syncAfterRollback()
    asOneWave(() => runAll([...this.#members], (member) => this.#source && member.bind(this.#source)))
  }

  /** A failed transaction takes back what the targets got, while the new source stays. */
  #syncAfterRollback(): void {
    const source = this.#source
    changing.transaction?.onRollback(() => {
      if (source !== this.#source) return
      this.#syncAfterRollback()
      try {
        asOneWave(() => runAll([...this.#members], (member) => member.sync()))
      } catch {
        // Setting the source has thrown the same.
      }
    })
  }

  /** Binds a property of each source, present and future, to `target`. Returns a function that undoes it. */
  bind<P, K extends string, Q, L extends string, Given extends Conflict = Conflict>(
    this: { source: HasProperties<P> | null },
    name: GObject extends Source ? K : Named<K, ReadableName<P>>,
    target: GObject & HasProperties<Q>,
    targetName: Named<L, WritableName<Q>>,
    options?: BindingOptionsFor<P, K, Q, L, Given>,
  ): () => void
  bind(name: string, target: GObject, targetName: string, options: BindingOptions = {}): () => void {
    this.#checkAlive()
    const member = new Member(this.#members, name, target, targetName, options)
    try {
      if (this.#source) member.bind(this.#source)
    } catch (error) {
      member.release()
      throw error
    }
    return () => member.release()
  }

  /** Ends all bindings for good. */
  dispose(): void {
    this.#isDisposed = true
    this.source = null
    for (const member of this.#members) member.release()
  }

  [DISPOSE](): void {
    this.dispose()
  }

  #checkAlive(): void {
    if (this.#isDisposed) fail('disposed', 'This BindingGroup is disposed')
  }

  /** @internal Vue wraps no tagged object in a proxy. */
  get [Symbol.toStringTag](): string {
    return 'BindingGroup'
  }
}
