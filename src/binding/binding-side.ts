import { changing } from '../base/changing.js'
import { runAfterError } from '../base/failures.js'
import { SKIP } from '../base/skip.js'
import type { GObject } from '../object/gobject.js'
import type { Internals } from '../object/instance/internals.js'
import type { Property } from '../object/instance/property.js'
import type { Values } from '../object/storage/values.js'
import type { ParamSpec } from '../paramspec/paramspec.js'
import { Handler, type Callback } from '../signals/handlers.js'
import { Snapshot } from '../tracking/in-place.js'
import { Phase, Task } from '../tracking/scheduler.js'
import { batching } from '../transaction/batch.js'
import { unchanged, type Conversion } from '../types/conversions.js'
import type { Binding } from './binding.js'
import { fedLate, give, prepareTransfer } from './transfer.js'

/** The targets of the handlers that `bindMany` and `bindPath` connect. */
export const targetsOf = new WeakMap<Callback, GObject>()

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
  /** What the binding has written here, while the notification of that is still to come. Most sides never have one. */
  declare private echo: Snapshot | undefined

  constructor(binding: Binding, object: GObject, internals: Internals, property: Property) {
    super(internals.handlers(), property.channel.key, 0)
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
    if (this.echo !== undefined && this.takeEcho(read)) return
    const value = transform === unchanged ? read : transform(read)
    // Looked up after the transform, which may have unbound.
    const to = this.other
    if (to === undefined) return this.release()
    if (value === SKIP || (batching.answering !== Infinity && to.outranks(this, read, value))) return
    const answer = this.binding.options.reconcile ? to.answer.bind(to) : undefined
    const intake = this.prepare(to, value, answer)
    if (intake) return intake.store()
    try {
      give(to.object, to.values, to.property, value, this, to)
    } catch (error) {
      throw answer ? runAfterError(error, answer) : error
    }
    answer?.()
  }

  /** Sends now an edit that a batch holds back, unless the other side has a later one. */
  sendHeldEdit(): void {
    const { callback, other } = this
    if (callback && other && this.blocks === 0 && this.editedAt() > other.editedAt()) this.call(callback)
  }

  /** The time of the write whose notification a batch holds, or else zero. */
  editedAt(): number {
    return this.values[0].queue()?.heldSince(this.property.slot) ?? 0
  }

  /** Only the source has the say. The target may have gone back to what it held before it was bound. */
  override callAfterRollback(transform: Callback): void {
    if (this.binding.$isSource(this)) this.call(transform)
  }

  /**
   * The binding has written this side. Blocked, it did not hear a notification that came at once, and it will pass over
   * one that comes later. After a `freezeNotify` it does hear it, as in GLib.
   */
  noteReceipt(): void {
    if (this.callback === undefined) return
    const { property } = this
    const queue = this.values[0].queue()
    const isComputed = property.spec.$isTracked
    queue?.backdate(property.slot)
    if (queue?.isFrozenByUser || !(isComputed || queue?.has(property.slot))) {
      if (this.echo !== undefined) this.setEcho(undefined)
      return
    }
    this.setEcho(new Snapshot(property.peek(this.object)))
    // A computed property notifies only if its result has changed.
    if (isComputed) new Task(Phase.close, 'a binding', () => this.setEcho(undefined)).request()
  }

  private setEcho(echo: Snapshot | undefined): void {
    const old = this.echo
    changing.transaction?.onRollback(() => (this.echo = old), this.object)
    this.echo = echo
  }

  /** Whether the property still holds what the binding wrote. */
  private takeEcho(value: unknown): boolean {
    const echo = this.echo!
    this.setEcho(undefined)
    return echo.isSame(value, this.property.spec)
  }

  /**
   * Whether a batch holds an edit of this side that must stand against `value`, as it would without the batch: the
   * later of two edits wins, unless it only repeats what the earlier would have brought.
   */
  outranks(sender: BindingSide, sent: unknown, value: unknown): boolean {
    const { property, object, callback } = this
    const editedAt = this.editedAt()
    if (editedAt === 0 || callback === undefined || this.blocks > 0) return false
    const held = property.peek(object)
    if (this.echo?.isSame(held, property.spec)) return false
    return editedAt > batching.answering
      ? !wouldKeep(property.spec, held, value)
      : wouldKeep(sender.property.spec, sent, callback(held))
  }

  /** If this side sends what comes from a computed property, marks the other's object as fed late. */
  passOnLateness(): void {
    if (!this.property.spec.options.computed && !fedLate.has(this.object)) return
    if (this.callback) markFedLate(this.other!.object)
  }

  private prepare(to: BindingSide, value: unknown, answer?: () => void): ReturnType<typeof prepareTransfer> {
    if (!to.values[0].isGuarded) return undefined
    const { binding } = this
    return prepareTransfer(to.object, { binding, property: to.property, value, from: this, to, answer })
  }

  /** Gives the sender what this side ended with, after clamping, a refusal or its own handlers. */
  answer(): void {
    const transform = this.callback
    if (transform === undefined) return
    const value = transform(this.property.read(this.object, this.values))
    const sender = this.other
    if (sender === undefined || value === SKIP) return
    const sent = sender.property.read(sender.object, sender.values)
    if (sender.property.spec.equals(sent, value) || differsByRounding(sent, value)) return
    const intake = this.prepare(sender, value)
    if (intake) intake.store()
    else give(sender.object, sender.values, sender.property, value, this, sender)
  }
}

/** Whether a property that holds `held` is left as it is when a binding brings `value`. */
function wouldKeep(spec: ParamSpec, held: unknown, value: unknown): boolean {
  const nearest = spec.$nearest(value)
  return value !== SKIP && spec.isValid(nearest) && spec.equals(held, spec.$own(nearest))
}

/** A trip through two transforms, as to Fahrenheit and back, must not turn 20.1 into 20.100000000000005. */
function differsByRounding(a: unknown, b: unknown): boolean {
  if (typeof a !== 'number' || typeof b !== 'number' || (Number.isInteger(a) && Number.isInteger(b)))
    return false
  return Math.abs(a - b) <= 1e-13 * Math.max(Math.abs(a), Math.abs(b))
}

/** Marks a target, and all that its bindings reach. */
export function markFedLate(target: GObject): void {
  const reached = [target]
  for (const object of reached) {
    if (fedLate.has(object)) continue
    fedLate.add(object)
    const internals = object.$values[0]
    for (const { channel } of internals.classInfo().properties) {
      for (let handler = internals.handlers().first(channel.key); handler; handler = handler.next) {
        const next = handler instanceof BindingSide ? handler.other?.object : targetsOf.get(handler.callback!)
        if (next) reached.push(next)
      }
    }
  }
}
