import { runThen } from '../base/failures.js'
import { SKIP } from '../base/skip.js'
import type { GObject } from '../object/gobject.js'
import type { Instance } from '../object/instance/instance.js'
import type { Property } from '../object/instance/property.js'
import type { Values } from '../object/instance/values.js'
import { Handler, type Callback } from '../signals/handlers.js'
import { unchanged, type Conversion } from '../types/conversions.js'
import type { Binding } from './binding.js'

/**
 * One side of a binding. Its object holds it, and so keeps the binding and the other side alive.
 * A side that sends is the handler of its property, with its transform for a callback, which saves most of its size.
 */
export class BindingSide extends Handler {
  readonly object: GObject
  readonly property: Property
  /** Kept, to save V8 a lookup among all classes. */
  private readonly values: Values
  private readonly binding: Binding
  private partner: BindingSide | WeakRef<BindingSide> | undefined = undefined

  constructor(binding: Binding, object: GObject, instance: Instance, property: Property) {
    super(instance.handlers, property.channel.key, 0)
    this.binding = binding
    this.object = object
    this.values = object.$values
    this.property = property
  }

  /** Undefined once unbound, or collected. */
  get other(): BindingSide | undefined {
    const { partner } = this
    return partner instanceof BindingSide ? partner : partner?.deref()
  }

  /** @param transform For the values that leave this side, if any do. */
  attach(other: BindingSide, transform: Conversion | undefined, weakly = false): void {
    this.partner = weakly ? new WeakRef(other) : other
    // Disposal releases handlers and resources alike.
    if (transform) this.table.link(this, transform)
    else this.values[0].addResource(this)
  }

  detach(): void {
    this.partner = undefined
    if (this.callback === undefined) this.values[0].removeResource(this)
    super.release()
  }

  override release(): void {
    this.binding.unbind()
  }

  /** Carries this side's value to the other. */
  override call(transform: Callback): void {
    const read = this.property.read(this.object, this.values)
    const value = transform === unchanged ? read : transform(read)
    // Looked up after the transform, which may have unbound.
    const to = this.other
    if (to === undefined) return this.release()
    if (value === SKIP) return
    if (this.binding.options.reconcile) this.giveAndTake(to, value)
    else this.give(to, value)
  }

  private giveAndTake(to: BindingSide, value: unknown): void {
    runThen(
      () => this.give(to, value),
      () => to.answer(),
    )
  }

  /** Gives the sender what this side ended with, after clamping, a refusal or its own handlers. */
  private answer(): void {
    const transform = this.callback
    if (transform === undefined) return
    const value = transform(this.property.read(this.object, this.values))
    const sender = this.other
    if (sender === undefined || value === SKIP) return
    const sent = sender.property.read(sender.object, sender.values)
    if (!sender.property.spec.equals(sent, value) && !differsByRounding(sent, value)) this.give(sender, value)
  }

  private give(to: BindingSide, value: unknown): void {
    // Blocked, the binding does not hear the echo of its own write.
    this.blocks++
    to.blocks++
    try {
      to.property.receive(to.object, value, to.values)
    } finally {
      this.blocks--
      to.blocks--
    }
  }
}

/** A trip through two transforms, as to Fahrenheit and back, must not turn 20.1 into 20.100000000000005. */
function differsByRounding(a: unknown, b: unknown): boolean {
  if (typeof a !== 'number' || typeof b !== 'number' || (Number.isInteger(a) && Number.isInteger(b)))
    return false
  return Math.abs(a - b) <= 1e-13 * Math.max(Math.abs(a), Math.abs(b))
}
