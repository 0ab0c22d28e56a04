import { checkFunction } from '../base/arguments.js'
import { checkObject } from '../base/classes.js'
import { brand } from '../base/copies.js'
import { fail } from '../base/errors.js'
import { keepGettersFromJest } from '../base/jest.js'
import { DISPOSE } from '../base/lifetime.js'
import { reading, withoutTracking } from '../base/reading.js'
import { show } from '../base/show.js'
import { Binding } from '../binding/binding.js'
import { PropertyPath } from '../binding/path.js'
import type { BindingOptions } from '../binding/transforms.js'
import { watch } from '../binding/watch.js'
import { ParamSpec } from '../paramspec/paramspec.js'
import type { ClassOf } from '../paramspec/references.js'
import type { InvocationHint } from '../signals/accumulators.js'
import { invocationHint, stopEmission } from '../signals/cascade.js'
import type { Channel } from '../signals/channel.js'
import { emit } from '../signals/emission.js'
import { ids, PUBLISHED, traitsOf, type Callback, type HandlerId } from '../signals/handlers.js'
import type { SignalSpec } from '../signals/signal.js'
import { changing } from '../transaction/open.js'
import { GType } from '../types/gtype.js'
import { checkDataKey } from '../types/qdata.js'
import { quarkToString, type Quark } from '../types/quark.js'
import type { ClassInfo } from './class/class-info.js'
import type { RawDeclarations } from './class/declarations.js'
import { defineRoot, derive, infoOf, register, type RegisterOptions } from './class/registry.js'
import type { BindingOptionsFor, Conflict } from './inference/bindings.js'
import type { JsonView } from './inference/json-view.js'
import type {
  AnyClass,
  ArgsAt,
  CheckedNames,
  Declarations,
  DeclaredRules,
  Derived,
  HandlerOf,
  HasProperties,
  HasSignals,
  Holder,
  Named,
  NotifySignal,
  ReadableName,
  ResultAt,
  Sender,
  Tables,
  ValueAt,
  WritableName,
  WritableValues,
} from './inference/members.js'
import type { Path, PathValue } from './inference/paths.js'
import { checkConnection, type ConnectOptions, type EndOptions } from './instance/connection.js'
import { construct } from './instance/construct.js'
import { connectedHandlers, findHandlers } from './instance/find-handlers.js'
import { Internals } from './instance/internals.js'
import type { Property } from './instance/property.js'
import { setAll } from './instance/set-all.js'
import { installConsoleView } from './printing/console-view.js'
import { installTag, jsonView } from './printing/json-view.js'
import { Values, internalsOf } from './storage/values.js'

type AnyFunction = (...args: never[]) => unknown

/** The base of all objects. Extend `GObject.with({ properties, signals })` to define a class. */
export class GObject {
  /** For inference only; it does not exist at run time. */
  declare readonly $properties: object
  /** For inference only; it does not exist at run time. */
  declare readonly $signals: { readonly notify: NotifySignal }
  /** For inference only; it does not exist at run time. */
  declare readonly $tables: Tables<this>
  /** @internal A string key: V8 reads a symbol or a #private field four times slower once many classes share the code. */
  declare readonly $values: Values
  /** @internal */
  declare static readonly $class: ClassInfo

  static {
    brand(this, this.prototype)
    installTag(this.prototype)
    keepGettersFromJest(this.prototype)
    installConsoleView(this.prototype)
    defineRoot(this, GType.OBJECT)
  }

  /** Validates and stores the given properties, without notifying. `undefined` means "not given". */
  constructor(props?: object) {
    const info = infoOf(new.target)
    const values = (this.$values = new Values(info.initialValues, this))
    changing.transaction?.newObjects.add(this)
    reading.bridges?.construct(values)
    if (props !== undefined || info.needsSetUp) construct(this, info, values, props)
    if (!info.hasInstances) info.reportHiddenFields(this)
  }

  // Classes

  /** A subclass with more properties, signals, rules and interfaces. They belong to the class that extends it. */
  static with<
    Parent extends AnyClass,
    P extends Record<string, ParamSpec> = {},
    S extends Record<string, SignalSpec> = {},
    const I extends readonly AnyClass[] = [],
  >(
    this: Parent,
    declarations: Declarations<P, S, I> & NoInfer<CheckedNames<Parent, P, I> & DeclaredRules<Parent, P, I>>,
  ): Derived<Parent, P, S, I>
  static with(declarations: RawDeclarations): unknown {
    return derive(this, declarations)
  }

  /** Gives the class's type a stable name. Call it before the class is used, best in a static block. */
  static register(name: string, options: RegisterOptions = {}): void {
    register(this, name, options)
  }

  static get gtype(): GType {
    return infoOf(this).type
  }

  /** All properties, in GLib's order: those of interfaces by name, then the classes' from the root down. */
  static listProperties(): ParamSpec[] {
    const info = infoOf(this)
    return info.members.interfaceRules?.listProperties(info) ?? [...info.members.specs]
  }

  static findProperty<P, K extends string>(
    this: ClassOf<HasProperties<P>>,
    name: K,
  ): K extends keyof P ? P[K] : ParamSpec | undefined
  static findProperty(name: string): unknown {
    return infoOf(this).findProperty(name)?.spec
  }

  /** All signals, inherited ones first. An interface lists only its own. */
  static listSignals(): SignalSpec[] {
    const { type, members } = infoOf(this)
    return members.signals.filter((signal) => type.fundamental === GType.OBJECT || signal.ownerType === type)
  }

  static findSignal(name: string): SignalSpec | undefined {
    return infoOf(this).findSignal(name)?.signal
  }

  /**
   * Runs `hook` in every emission of the signal on any instance, before the handlers.
   * Returns a function that removes it; returning false removes it too. As in GLib, `notify` takes no hooks.
   */
  static addEmissionHook<Self, S, K extends string>(
    this: ClassOf<Self> & ClassOf<HasSignals<S>>,
    name: Named<K, Exclude<keyof S, 'notify' | `notify::${string}`>>,
    hook: NoInfer<(emitter: Self, ...args: ArgsAt<S, K>) => unknown>,
  ): () => void
  static addEmissionHook(name: string, hook: AnyFunction): () => void {
    const channel = this.$channel(name)
    checkFunction('addEmissionHook()', hook)
    const { $hooking } = channel.signal
    if (!$hooking)
      fail('invalid-argument', '"notify" takes no emission hooks: connect to it, or define vfuncNotify()')
    return $hooking.add(channel, (emitter) => emitter instanceof this, hook as Callback)
  }

  /** @internal */
  static $channel(name: string): Channel {
    return infoOf(this).channel(name)
  }

  /** @internal */
  static $property(name: string): Property {
    return infoOf(this).property(name)
  }

  get gtype(): GType {
    return internalsOf(this).classInfo().type
  }

  // Properties

  getProperty<P, K extends string>(this: Holder<P>, name: Named<K, ReadableName<P>>): ValueAt<P, K>
  getProperty(name: string): unknown {
    const property = internalsOf(this).property(name)
    property.checkReadable()
    return property.read(this)
  }

  setProperty<P, K extends string>(
    this: Holder<P>,
    name: Named<K, WritableName<P>>,
    value: NoInfer<ValueAt<P, K>>,
  ): void
  setProperty(name: string, value: unknown): void {
    const internals = internalsOf(this)
    const property = internals.property(name)
    internals.classInfo().checkFields(this)
    property.checkWritable()
    property.write(this, property.admit(value))
  }

  /** Like `setProperty`, but it also writes read-only and construct-only properties. */
  protected setOwnProperty<P, K extends string>(
    this: Holder<P>,
    name: Named<K, keyof P>,
    value: NoInfer<ValueAt<P, K>>,
  ): void
  protected setOwnProperty(name: string, value: unknown): void {
    const property = internalsOf(this).property(name)
    property.write(this, property.admit(value))
  }

  /** Writes the property's default. */
  resetProperty<P, K extends string>(this: Holder<P>, name: Named<K, WritableName<P>>): void
  resetProperty(name: string): void {
    const { spec } = internalsOf(this).property(name)
    if (spec.$isRequired)
      fail('missing-value', `${spec.$label} is required, so it has no default to go back to`)
    this.setProperty(name, spec.defaultValue)
  }

  /** Validates all values, stores all, then notifies. If one is refused, nothing changes. */
  set<P>(this: Holder<P>, values: NoInfer<WritableValues<P>>): void
  set(values: object): void {
    setAll(this, values)
  }

  /** The value at a chain of properties such as `user.address.city`; undefined while a link is null. */
  getPath<P, K extends string>(
    this: Holder<P>,
    path: Path<HasProperties<P>, K>,
  ): PathValue<HasProperties<P>, K>
  getPath(path: string): unknown {
    return new PropertyPath(this, path).read()
  }

  /** The readable properties by key. Bigints become strings. */
  toJSON<P>(this: Holder<P>): JsonView<P>
  // With a second signature, an override is compared with `P` as `any`, and so may return what it likes.
  toJSON(): unknown
  toJSON(key?: string): unknown {
    return jsonView(this, key)
  }

  // Notification

  /** Define it to get this object's notifications before any handler does. */
  protected vfuncNotify?(pspec: ParamSpec): void

  /** Emits `notify` for a property, changed or not. */
  notify<P, K extends string>(this: Holder<P>, property: Named<K, keyof P> | ParamSpec): void
  notify(property: string | ParamSpec): void {
    const internals = internalsOf(this)
    const isSpec = property instanceof ParamSpec
    const own = internals.property(isSpec ? property.name : property)
    if (isSpec && property !== own.spec && !(property.ownerType && this.gtype.isA(property.ownerType))) {
      fail('unknown-property', `${property.$label} is no property of ${this.gtype.name}`)
    }
    own.notifyByHand(this)
  }

  /** Holds notifications until as many calls of `thawNotify`. */
  freezeNotify(): void {
    Internals.queueOf(this).freeze()
  }

  /** The last thaw notifies once for each queued property, the one queued last first. */
  thawNotify(): void {
    Internals.queueOf(this).thaw()
  }

  /** Runs `action` frozen, and thaws even if it throws. */
  withFrozenNotify<T>(action: () => T): T {
    checkFunction('withFrozenNotify()', action)
    return Internals.queueOf(this).whileFrozen(action, true)
  }

  /** Calls `callback` when the value at a property or path changes, also by a swapped link. Returns its stopper. */
  watch<P, K extends string>(
    this: Holder<P>,
    path: Path<HasProperties<P>, K>,
    callback: NoInfer<
      (value: PathValue<HasProperties<P>, K>, previous: PathValue<HasProperties<P>, K>) => void
    >,
    options?: EndOptions,
  ): () => void
  watch(path: string, callback: AnyFunction, options: EndOptions = {}): () => void {
    return watch(this, path, callback as Callback, options)
  }

  // Signals

  /** Calls `handler` with this object and the arguments of each emission of `name` or `name::detail`. */
  connect<Self, S, K extends string>(
    this: Self & Sender<S>,
    name: Named<K, keyof S>,
    handler: NoInfer<HandlerOf<Self, S, K>>,
    options?: ConnectOptions,
  ): HandlerId
  connect(name: string, callback: AnyFunction, options?: ConnectOptions): HandlerId {
    // The method may have been passed on without its object. `instanceof` spares the slower check.
    if (!(this instanceof GObject)) checkObject('connect()', this)
    const internals = Internals.forListener('connect()', this)
    const channel = internals.channel(name)
    const lifetimes = checkConnection(callback, options)
    if (options === undefined) return internals.handlers().add(channel, callback as Callback, PUBLISHED).id
    if (options.signal?.aborted) return ids.next++
    const handler = internals.handlers().add(channel, callback as Callback, PUBLISHED | traitsOf(options))
    for (const lifetime of lifetimes) handler.endWith(lifetime)
    return handler.id
  }

  /** `connect` with `after: true`. */
  connectAfter<Self, S, K extends string>(
    this: Self & Sender<S>,
    name: Named<K, keyof S>,
    handler: NoInfer<HandlerOf<Self, S, K>>,
    options?: Omit<ConnectOptions, 'after'>,
  ): HandlerId
  connectAfter(name: string, handler: AnyFunction, options?: ConnectOptions): HandlerId {
    return (this as GObject).connect(name, handler as Callback, { ...options, after: true })
  }

  /** Removes the handler with this id, or every connection of this function. Returns false if there was none. */
  disconnect(handler: HandlerId | AnyFunction): boolean {
    if (typeof handler !== 'number')
      return findHandlers(this, handler).map((each) => each.release()).length > 0
    const internals = internalsOf(this)
    const found = internals.isIdle ? undefined : internals.handlers().find(handler)
    found?.release()
    return found !== undefined
  }

  isHandlerConnected(handler: HandlerId | AnyFunction): boolean {
    return findHandlers(this, handler).length > 0
  }

  /** Mutes the handler, or every connection of the function, until as many calls of `unblockHandler`. */
  blockHandler(handler: HandlerId | AnyFunction): void {
    for (const each of connectedHandlers(this, handler)) each.blocks++
  }

  unblockHandler(handler: HandlerId | AnyFunction): void {
    const blocked = connectedHandlers(this, handler).filter((each) => each.blocks > 0)
    if (blocked.length === 0) {
      const which = typeof handler === 'function' ? `(${show(handler)})` : handler
      fail('not-blocked', `Handler ${which} of ${this.gtype.name} is not blocked`)
    }
    for (const each of blocked) each.blocks--
  }

  /** Whether emitting `name` now would call a handler or a binding. Blocked handlers do not count. */
  hasHandlers<S, K extends string>(this: Sender<S>, name: Named<K, keyof S>): boolean
  hasHandlers(name: string): boolean {
    const internals = internalsOf(this)
    const channel = internals.channel(name)
    return !internals.isIdle && internals.handlers().hears(channel)
  }

  /** Checks the arguments, runs the handlers and returns the signal's result. */
  emit<S, K extends string>(
    this: Sender<S>,
    name: Named<K, keyof S>,
    ...args: NoInfer<ArgsAt<S, K>>
  ): ResultAt<S, K>
  emit(name: string, ...args: unknown[]): unknown {
    const internals = internalsOf(this)
    const channel = internals.channel(name)
    channel.admit(args)
    if (!internals.isIdle) return emit(this, internals.handlers(), channel, args)
    const { signal, classHandler } = channel
    if (!classHandler && !signal.hooks) return signal.returns?.defaultValue
    return emit(this, Internals.of(this).handlers(), channel, args)
  }

  /** Skips the rest of the innermost emission of `name` on this object, except for a cleanup class handler. */
  stopEmission<S, K extends string>(this: Sender<S>, name: Named<K, keyof S>): void
  stopEmission(name: string): void {
    const internals = Internals.of(this)
    stopEmission(internals.handlers(), internals.channel(name))
  }

  /** Where the innermost emission on this object stands, if there is one. */
  getInvocationHint(): InvocationHint | undefined {
    const internals = internalsOf(this)
    return internals.isIdle ? undefined : invocationHint(internals.handlers())
  }

  // Bindings

  /** Keeps a property of `target` in step with one of this object, until it is unbound or either is disposed. */
  bindProperty<P, K extends string, Q, L extends string, Given extends Conflict = Conflict>(
    this: Holder<P>,
    name: Named<K, ReadableName<P>>,
    target: GObject & Holder<Q>,
    targetName: Named<L, WritableName<Q>>,
    options?: BindingOptionsFor<P, K, Q, L, Given>,
  ): Binding
  bindProperty(name: string, target: GObject, targetName: string, options: BindingOptions = {}): Binding {
    return new Binding(this, name, target, targetName, options)
  }

  // Data

  getQdata<T>(key: Quark<T>): T | undefined {
    return this.getData(quarkToString(key)) as T | undefined
  }

  /** Attaches data. Replacing it, removing it with undefined, or disposal (at once, if past) runs `destroy`. */
  setQdata<T>(key: Quark<T>, value: NoInfer<T> | undefined, destroy?: (value: T) => void): void {
    this.setData(quarkToString(key), value, destroy)
  }

  /** Removes and returns the data without running `destroy`. */
  stealQdata<T>(key: Quark<T>): T | undefined {
    return this.stealData(quarkToString(key)) as T | undefined
  }

  /** `getQdata` by the quark's name. */
  getData(key: string): unknown {
    const internals = internalsOf(this)
    checkDataKey(key)
    return internals.isIdle ? undefined : internals.attachments().data.get(key)
  }

  /** `setQdata` by the quark's name. */
  setData<T>(key: string, value: T | undefined, destroy?: (value: T) => void): void {
    Internals.of(this).attachments().setData(key, value, destroy)
  }

  /** `stealQdata` by the quark's name. */
  stealData(key: string): unknown {
    checkDataKey(key)
    return Internals.of(this).attachments().data.steal(key)
  }

  // Lifetime

  get isDisposed(): boolean {
    return internalsOf(this).isDisposed
  }

  /** Runs `callback` at disposal, or now if that is past. Returns a function that cancels it. */
  onDispose(callback: () => void): () => void {
    checkFunction('onDispose()', callback)
    const internals = Internals.of(this)
    const resource = { isCallback: true, release: () => callback() }
    if (internals.isDisposed) withoutTracking(callback)
    else internals.addResource(resource)
    return () => internals.removeResource(resource)
  }

  /**
   * Removes the object's handlers, those that it owns elsewhere and its bindings, then destroys its qdata.
   * Properties still work afterwards. Doing it twice is harmless.
   */
  dispose(): void {
    Internals.of(this).dispose()
  }

  [DISPOSE](): void {
    this.dispose()
  }
}
