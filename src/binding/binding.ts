import { fail } from '../base/errors.js'
import { DISPOSE, lifetimeOf, type Lifetime, type Link } from '../base/lifetime.js'
import { SKIP } from '../base/skip.js'
import type { GObject } from '../object/gobject.js'
import type { Handler } from '../signals/handlers.js'
import type { Conversion } from '../types/conversions.js'
import { hostOf, type BindableProperty, type Host } from './bindable.js'
import { checkBindingOptions, chooseTransform, type BindingOptions } from './transforms.js'

/** One side of a binding. Its object holds it as a link, and so keeps the binding and the other side alive. */
class End implements Link {
  readonly binding: Binding
  readonly object: GObject
  readonly host: Host
  readonly property: BindableProperty
  /** Applied to the values that leave this side. Undefined if none do. */
  transform: Conversion | undefined
  handler: Handler | undefined

  constructor(binding: Binding, object: GObject, name: string) {
    this.binding = binding
    this.object = object
    this.host = hostOf('A binding', object)
    this.property = this.host.property(name)
  }

  sendsTo(other: End, options: BindingOptions, direction: 'transformTo' | 'transformFrom'): void {
    this.property.checkReadable()
    other.property.checkWritable()
    this.transform = chooseTransform(this.property.spec, other.property.spec, options, direction)
  }

  attach(): void {
    this.host.addLink(this)
    if (!this.transform) return
    this.handler = this.host.handlers.add(this.property.channel, () => this.binding.transferFrom(this))
  }

  detach(): void {
    this.handler?.release()
    this.host.removeLink(this)
  }

  release(): void {
    this.binding.unbind()
  }
}

let collectedTargets: FinalizationRegistry<WeakRef<Binding>> | undefined

/** Keeps one property in step with another. Made by `bindProperty`. */
export class Binding {
  /** The canonical names of the two properties. */
  readonly sourceProperty: string
  readonly targetProperty: string
  #source: End | undefined
  #target: End | undefined
  #weakTarget: WeakRef<End> | undefined
  #abort: Lifetime | undefined
  #isWriting = false

  /** @internal */
  constructor(
    sourceObject: GObject,
    name: string,
    targetObject: GObject,
    targetName: string,
    options: BindingOptions,
  ) {
    checkBindingOptions(options)
    const source = new End(this, sourceObject, name)
    const target = new End(this, targetObject, targetName)
    if (sourceObject === targetObject && source.property === target.property) {
      fail('invalid-argument', `${source.property.spec.label} cannot be bound to itself`)
    }
    source.sendsTo(target, options, 'transformTo')
    if (options.bidirectional) target.sendsTo(source, options, 'transformFrom')
    this.sourceProperty = source.property.spec.name
    this.targetProperty = target.property.spec.name
    if (options.signal?.aborted) return

    this.#abort = options.signal && lifetimeOf(options.signal)
    this.#abort?.addLink(source)
    this.#source = source
    if (options.weak) this.#holdWeakly(target)
    else this.#target = target
    source.attach()
    target.attach()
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
    return this.#findTarget()?.object ?? null
  }

  get isBound(): boolean {
    return this.#findTarget() !== undefined
  }

  /** Ends the binding. Doing so twice is harmless. */
  unbind(): void {
    const source = this.#source
    if (!source) return
    source.detach()
    this.#findTarget()?.detach()
    this.#abort?.removeLink(source)
    if (this.#weakTarget) collectedTargets!.unregister(this)
    this.#source = this.#target = this.#weakTarget = this.#abort = undefined
  }

  [DISPOSE](): void {
    this.unbind()
  }

  /** @internal */
  sync(): void {
    if (this.#source) this.transferFrom(this.#source)
  }

  /** @internal Carries one side's value to the other, unless that value is the echo of this binding's write. */
  transferFrom(from: End): void {
    if (this.#isWriting) return
    const to = from === this.#source ? this.#findTarget() : this.#source
    if (!to) return this.unbind()
    const { transform } = from
    const value = transform!(from.property.read(from.object))
    // The transform may have unbound.
    if (value === SKIP || !this.#source) return
    this.#isWriting = true
    try {
      to.property.write(to.object, to.property.spec.fit(value))
    } finally {
      this.#isWriting = false
    }
  }

  #findTarget(): End | undefined {
    return this.#target ?? this.#weakTarget?.deref()
  }

  #holdWeakly(target: End): void {
    this.#weakTarget = new WeakRef(target)
    collectedTargets ??= new FinalizationRegistry((binding) => binding.deref()?.unbind())
    collectedTargets.register(target, new WeakRef(this), this)
  }
}
