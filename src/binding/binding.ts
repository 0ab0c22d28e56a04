import { fail } from '../base/errors.js'
import { DISPOSE, lifetimeOf } from '../base/lifetime.js'
import type { GObject } from '../object/gobject.js'
import { Internals } from '../object/instance/internals.js'
import type { Conversion } from '../types/conversions.js'
import { BindingSide } from './binding-side.js'
import { asOneWave } from './transfer.js'
import {
  checkBindingOptions,
  chooseTransform,
  completeOptions,
  switchesOf,
  type BindingOptions,
} from './transforms.js'

let collectedTargets: FinalizationRegistry<WeakRef<Binding>> | undefined

function sideAt(binding: Binding, object: GObject, name: string): BindingSide {
  const internals = Internals.live('A binding', object)
  return new BindingSide(binding, object, internals, internals.property(name))
}

/** Throws if values cannot go that way. */
function chooseTransformBetween(
  { property: from }: BindingSide,
  { property: to }: BindingSide,
  options: BindingOptions,
  direction: 'transformTo' | 'transformFrom',
): Conversion {
  from.checkReadable()
  to.checkWritable()
  return chooseTransform(from.spec, to.spec, options, direction)
}

/** Keeps one property in step with another. Made by `bindProperty`. */
export class Binding {
  /** The canonical names of the two properties. */
  readonly sourceProperty: string
  readonly targetProperty: string
  #options: Readonly<BindingOptions>
  #source: BindingSide | undefined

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
    const source = sideAt(this, sourceObject, name)
    const target = sideAt(this, targetObject, targetName)
    if (sourceObject === targetObject && source.property === target.property) {
      fail('invalid-argument', `${source.property.spec.$label} cannot be bound to itself`)
    }
    const forth = chooseTransformBetween(source, target, options, 'transformTo')
    const back = options.bidirectional
      ? chooseTransformBetween(target, source, options, 'transformFrom')
      : undefined
    this.sourceProperty = source.property.spec.name
    this.targetProperty = target.property.spec.name
    if (options.signal?.aborted) return

    if (options.signal) source.endWith(lifetimeOf(options.signal))
    this.#source = source
    source.attach(target, forth, options.weak)
    target.attach(source, back)
    source.passOnLateness()
    target.passOnLateness()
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
    this.#source = undefined
    this.#options = switchesOf(this.#options)
    source.other?.detach()
    source.detach()
    collectedTargets?.unregister(this)
  }

  [DISPOSE](): void {
    this.unbind()
  }

  /** @internal */
  sync(): void {
    const source = this.#source
    if (source) asOneWave(() => source.call(source.callback!))
  }

  /** @internal */
  $targetSide(): BindingSide | undefined {
    return this.#source?.other
  }

  /** @internal */
  $isSource(side: BindingSide): boolean {
    return side === this.#source
  }

  /** @internal Vue wraps no tagged object in a proxy. */
  get [Symbol.toStringTag](): string {
    return 'Binding'
  }
}
