import { checkObject } from '../../base/classes.js'
import { fail } from '../../base/errors.js'
import { runAfterError } from '../../base/failures.js'
import type { Resource } from '../../base/lifetime.js'
import { reading } from '../../base/reading.js'
import { asOneChange, settle, settling } from '../../base/settling.js'
import type { Channel } from '../../signals/channel.js'
import { emit } from '../../signals/emission.js'
import { HandlerTable } from '../../signals/handlers.js'
import type { Job } from '../../tracking/scheduler.js'
import { batching } from '../../transaction/batch.js'
import type { ClassInfo } from '../class/class-info.js'
import type { GObject } from '../gobject.js'
import { Observers, UNKNOWN } from '../storage/observers.js'
import { valuesOf, type Values, internalsOf } from '../storage/values.js'
import { Attachments } from './attachments.js'
import { NotifyQueue } from './notify-queue.js'
import type { Property } from './property.js'

const isLive = (guard: { readonly isLive: boolean }): boolean => guard.isLive

/**
 * All that an object has besides its values. Until something listens, freezes or attaches data,
 * the objects of a class share one idle Internals, which never changes.
 * Every field is #private, so that deep equality sees an object's values alone. No getter gives an object, since
 * Jest calls all getters for a diff, and would follow them through the whole program.
 */
export class Internals {
  readonly #class: ClassInfo
  /** Undefined in the idle Internals, and in one that has observers and nothing else. */
  #handlers: HandlerTable | undefined
  #hasRulesOrObservers: boolean
  #observers: Observers | undefined
  #queue: NotifyQueue | undefined
  #attachments: Attachments | undefined

  constructor(info: ClassInfo, handlers?: HandlerTable) {
    this.#class = info
    this.#handlers = handlers
    this.#hasRulesOrObservers = info.hasRules
  }

  /** The object's own Internals, made now if it was idle. */
  static of(object: GObject): Internals {
    const values = valuesOf(object)
    const internals = values[0]
    if (internals.#handlers) return internals
    if (internals.#observers === undefined)
      return (values[0] = new Internals(internals.#class, new HandlerTable()))
    internals.#handlers = new HandlerTable()
    return internals
  }

  /** Like `of`, and readies the object for a listener. Throws if it is disposed or hides a property. */
  static forListener(where: string, object: GObject): Internals {
    const internals = Internals.of(object)
    const info = internals.#class
    if (internals.isDisposed)
      fail('disposed', `${where} needs a live object, but this ${info.type.name} is disposed`)
    info.checkFields(object)
    if (info.followers.length > 0) Internals.queueOf(object).rememberFollowers()
    if (info.tracked.length > 0) announceOnDemand(object, info, internals.handlers())
    return internals
  }

  static observersOf(object: GObject): Observers {
    const values = valuesOf(object)
    if (values[0].#observers) return values[0].#observers
    if (values[0].isIdle) values[0] = new Internals(values[0].#class)
    values[0].#hasRulesOrObservers = true
    return (values[0].#observers = new Observers(values))
  }

  /** Makes the running effect, getter or framework depend on the slot. */
  static recordRead(object: GObject, values: Values, slot: number): void {
    if (reading.reader === undefined && !reading.bridges?.isTracking()) return
    ;(values[0].#observers ?? Internals.observersOf(object)).sourceAt(slot).read()
  }

  /** `forListener`, for a value that a caller only claims is an object. */
  static live(where: string, value: unknown): Internals {
    checkObject(where, value)
    return Internals.forListener(where, value as GObject)
  }

  static queueOf(object: GObject): NotifyQueue {
    return internalsOf(object).#queue ?? Internals.createQueue(object)
  }

  private static createQueue(object: GObject): NotifyQueue {
    const internals = Internals.of(object)
    return (internals.#queue = new NotifyQueue(object, internals.#class, internals.handlers()))
  }

  classInfo(): ClassInfo {
    return this.#class
  }

  /** Whether it has no handlers, queue or attachments. It may have observers. */
  get isIdle(): boolean {
    return this.#handlers === undefined
  }

  get hasRules(): boolean {
    return this.#class.hasRules
  }

  /** Whether a change may be refused once it is stored, so that it needs a transaction. */
  get isGuarded(): boolean {
    return this.#class.hasRules || this.isInGraph
  }

  /** Whether an `ObjectGraph` has the object, or has a rule that reads it. */
  get isInGraph(): boolean {
    return this.#observers?.guards?.some(isLive) === true
  }

  /** One flag for both, so that the fast path tests one field for an object that has neither. */
  get hasRulesOrObservers(): boolean {
    return this.#hasRulesOrObservers
  }

  observers(): Observers | undefined {
    return this.#observers
  }

  /** Undefined until a notification has had to wait. */
  queue(): NotifyQueue | undefined {
    return this.#queue
  }

  /** Takes the jobs that become due while the object is frozen. */
  parking(): Job[] | undefined {
    return this.#queue?.parking
  }

  get isDisposed(): boolean {
    return this.#attachments?.isDisposed ?? false
  }

  handlers(): HandlerTable {
    return this.#handlers!
  }

  attachments(): Attachments {
    return (this.#attachments ??= new Attachments())
  }

  property(name: string): Property {
    return this.#class.property(name)
  }

  channel(name: string): Channel {
    return this.#class.channel(name)
  }

  /** Tells the observers that a property has a new value, before any handler hears of it. */
  recordChange(object: GObject, property: Property, old: unknown): void {
    const observers = this.#observers
    if (observers === undefined) return
    const { slot } = property
    const isForced = old === UNKNOWN || property.alwaysNotifies || property.hasCustomAccessors
    observers.tell?.(object, property, old)
    observers.sources[slot]?.change(isForced, this.parking())
  }

  /** Announces a change of the property in `slot`, now or through the queue. */
  notify(object: GObject, slot: number): void {
    const queue = this.#queue
    if (queue !== undefined && queue.freezes > 0) queue.add(slot)
    else if (this.#handlers !== undefined) this.notifyUnfrozen(object, this.#handlers, slot)
    else if (this.#observers !== undefined) settle()
  }

  // No # method: the first would add a field to every Internals.
  private notifyUnfrozen(object: GObject, handlers: HandlerTable, slot: number): void {
    const property = this.#class.directBySlot[slot]
    if (property === undefined || (batching.open > 0 && (batching.held || this.#queue?.isBatched)))
      return (this.#queue ?? Internals.queueOf(object)).add(slot)
    // `holdEffects`, without its closure.
    const depth = settling.depth++
    try {
      emit(object, handlers, property.channel, property.notifyArgs)
    } catch (error) {
      settling.depth = depth
      throw runAfterError(error, settle)
    }
    settling.depth = depth
    if (depth === 0 && settling.flush !== undefined) settling.flush()
  }

  addResource(resource: Resource): void {
    this.attachments().add(resource)
  }

  removeResource(resource: Resource): void {
    this.#attachments?.remove(resource)
  }

  dispose(): void {
    const attachments = this.attachments()
    const handlers = this.handlers()
    if (attachments.isDisposed) return
    attachments.isDisposed = true
    asOneChange(() => {
      handlers.clear()
      // Its own `vfuncNotify` may have been the last to listen.
      handlers.onChange?.()
      attachments.releaseAll()
    })
  }
}

function announceOnDemand(object: GObject, info: ClassInfo, handlers: HandlerTable): void {
  handlers.onChange ??= () => updateAnnouncers(object, info)
  for (const property of info.tracked) property.expectListener(object)
}

/** Has each computed property of the object announced for just as long as somebody could hear of it. */
function updateAnnouncers(object: GObject, info: ClassInfo): void {
  const handlers = Internals.of(object).handlers()
  const isDisposed = Internals.of(object).isDisposed
  const isHeard = ({ channel }: Property): boolean =>
    info.hasNotifyHandler ||
    (handlers.first(channel.key) ?? handlers.first(channel.general!.key)) !== undefined
  for (const property of info.tracked) {
    const isWanted = isHeard(property) || (info.followersOf.get(property)?.some(isHeard) ?? false)
    property.setAnnounced(object, isWanted && !isDisposed)
  }
}
