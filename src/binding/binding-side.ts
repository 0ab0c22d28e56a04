import { runThen } from '../base/failures.js'
import type { Resource } from '../base/lifetime.js'
import { SKIP } from '../base/skip.js'
import type { GObject } from '../object/gobject.js'
import type { Values } from '../object/instance/values.js'
import type { Handler } from '../signals/handlers.js'
import { unchanged, type Conversion } from '../types/conversions.js'
import { Instance } from '../object/instance/instance.js'
import type { Property } from '../object/instance/property.js'
import type { Binding } from './binding.js'
import { chooseTransform, type BindingOptions } from './transforms.js'

/** One side of a binding. Its object holds it, and so keeps the binding and the other side alive. */
export class BindingSide implements Resource {
  readonly object: GObject
  readonly property: Property
  /** Kept, to save V8 a lookup among all classes. */
  readonly #values: Values
  readonly #binding: Binding
  readonly #instance: Instance
  /** Applied to the values that leave this side. Undefined if none do. */
  #transform: Conversion | undefined
  #handler: Handler | undefined
  #other: BindingSide | undefined
  #weakOther: WeakRef<BindingSide> | undefined

  constructor(binding: Binding, object: GObject, name: string) {
    this.#binding = binding
    this.#instance = Instance.live('A binding', object)
    this.object = object
    this.#values = object.$values
    this.property = this.#instance.property(name)
  }

  /** Undefined once unbound, or collected. */
  get other(): BindingSide | undefined {
    return this.#other ?? this.#weakOther?.deref()
  }

  /** Throws if values cannot go that way. */
  sendsTo(other: BindingSide, options: BindingOptions, direction: 'transformTo' | 'transformFrom'): void {
    this.property.checkReadable()
    other.property.checkWritable()
    this.#transform = chooseTransform(this.property.spec, other.property.spec, options, direction)
  }

  attach(other: BindingSide, weakly = false): void {
    if (weakly) this.#weakOther = new WeakRef(other)
    else this.#other = other
    if (!this.#transform) return this.#instance.addResource(this)
    // Disposal releases the handler, so a side that has one needs no link.
    this.#handler = this.#instance.handlers.add(this.property.channel, this.send.bind(this))
    this.#handler.dependent = this
  }

  detach(): void {
    this.#other = this.#weakOther = undefined
    if (this.#handler) this.#handler.release()
    else this.#instance.removeResource(this)
  }

  release(): void {
    this.#binding.unbind()
  }

  /** Carries this side's value to the other. */
  send(): void {
    const transform = this.#transform!
    const read = this.property.read(this.object, this.#values)
    const value = transform === unchanged ? read : transform(read)
    // Looked up after the transform, which may have unbound.
    const to = this.other
    if (to === undefined) return this.release()
    if (value === SKIP) return
    if (!this.#binding.options.reconcile) return this.#give(to, value)
    runThen(
      () => this.#give(to, value),
      () => to.#answer(),
    )
  }

  /** Gives the sender what this side ended with, after clamping, a refusal or its own handlers. */
  #answer(): void {
    if (this.other === undefined) return
    const value = this.#transform!(this.property.read(this.object, this.#values))
    const sender = this.other
    if (sender === undefined || value === SKIP) return
    const sent = sender.property.read(sender.object, sender.#values)
    if (!sender.property.spec.equals(sent, value) && !differsByRounding(sent, value))
      this.#give(sender, value)
  }

  #give(to: BindingSide, value: unknown): void {
    // Blocked, the binding does not hear the echo of its own write.
    const here = this.#handler!
    const there = to.#handler ?? here
    here.blocks++
    there.blocks++
    try {
      to.property.receive(to.object, value, to.#values)
    } finally {
      here.blocks--
      there.blocks--
    }
  }
}

/** A trip through two transforms, as to Fahrenheit and back, must not turn 20.1 into 20.100000000000005. */
function differsByRounding(a: unknown, b: unknown): boolean {
  if (typeof a !== 'number' || typeof b !== 'number' || (Number.isInteger(a) && Number.isInteger(b)))
    return false
  return Math.abs(a - b) <= 1e-13 * Math.max(Math.abs(a), Math.abs(b))
}
