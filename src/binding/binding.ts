import { fail } from '../base/errors.js'
import { DISPOSE, lifetimeOf, type Lifetime } from '../base/lifetime.js'
import { asOneChange } from '../base/settling.js'
import type { GObject } from '../object/gobject.js'
import { BindingSide } from './binding-side.js'
import { checkBindingOptions, completeOptions, switchesOf, type BindingOptions } from './transforms.js'

let collectedTargets: FinalizationRegistry<WeakRef<Binding>> | undefined

/** Keeps one property in step with another. Made by `bindProperty`. */
export class Binding {
  /** The canonical names of the two properties. */
  readonly sourceProperty: string
  readonly targetProperty: string
  #options: Readonly<BindingOptions>
  #source: BindingSide | undefined
  #abort: Lifetime | undefined

  /** @internal */
  constructor(
    sourceObject: GObject,
    name: string,
    targetObject: GObject,
    targetName: string,
    options: BindingOptions,
  ) {
    checkBindingOptions(options)
    this.#options = completeOptions(options)
    const source = new BindingSide(this, sourceObject, name)
    const target = new BindingSide(this, targetObject, targetName)
    if (sourceObject === targetObject && source.property === target.property) {
      fail('invalid-argument', `${source.property.spec.$label} cannot be bound to itself`)
    }
    source.sendsTo(target, options, 'transformTo')
    if (options.bidirectional) target.sendsTo(source, options, 'transformFrom')
    this.sourceProperty = source.property.spec.name
    this.targetProperty = target.property.spec.name
    if (options.signal?.aborted) return

    this.#abort = options.signal && lifetimeOf(options.signal)
    this.#abort?.addResource(source)
    this.#source = source
    source.attach(target, options.weak)
    target.attach(source)
    if (options.weak) {
      collectedTargets ??= new FinalizationRegistry((binding) => binding.deref()?.unbind())
      collectedTargets.register(target, new WeakRef(this), this)
    }
    if (options.syncCreate === false) return
    try {
      this.sync()
    } catch (error) {
      // The caller never gets the binding, so it could not undo it.
      this.unbind()
      throw error
    }
  }

  /** Null once unbound. */
  get source(): GObject | null {
    return this.isBound ? this.#source!.object : null
  }

  /** Null once unbound. */
  get target(): GObject | null {
    return this.#source?.other?.object ?? null
  }

  /** What it was made with, and the defaults of the other switches. Once unbound, only the switches are left. */
  get options(): Readonly<BindingOptions> {
    return this.#options
  }

  get isBound(): boolean {
    return this.#source?.other !== undefined
  }

  /** Ends the binding. Doing so twice is harmless. */
  unbind(): void {
    const source = this.#source
    if (!source) return
    const abort = this.#abort
    this.#source = this.#abort = undefined
    this.#options = switchesOf(this.#options)
    source.other?.detach()
    source.detach()
    abort?.removeResource(source)
    collectedTargets?.unregister(this)
  }

  [DISPOSE](): void {
    this.unbind()
  }

  /** @internal */
  sync(): void {
    asOneChange(() => this.#source?.send())
  }
}
