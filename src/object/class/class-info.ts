import { refuseArgument } from '../../base/arguments.js'
import { fail } from '../../base/errors.js'
import { dashed, unknownName } from '../../base/names.js'
import { show } from '../../base/show.js'
import type { ParamSpec } from '../../paramspec/paramspec.js'
import { noShortcut, type Shortcut } from '../../paramspec/shortcut.js'
import type { Rule } from '../../rules/evaluate.js'
import { Channel } from '../../signals/channel.js'
import type { SignalSpec } from '../../signals/signal.js'
import { GType } from '../../types/gtype.js'
import type { GObject } from '../gobject.js'
import { CustomProperty } from '../instance/custom-property.js'
import { Internals } from '../instance/internals.js'
import { Property, type CustomAccessors } from '../instance/property.js'
import { TrackedProperty } from '../instance/tracked-property.js'
import { dependenciesOf } from './depends-on.js'
import type { InterfaceRules } from './interface-rules.js'

export type ObjectClass = typeof GObject

/** The methods and accessors in the body of a class. */
export type Descriptors = Map<PropertyKey, PropertyDescriptor>

/** All members of a class, inherited ones first. */
export interface Members {
  readonly specs: readonly ParamSpec[]
  /** `notify` comes first. */
  readonly signals: readonly SignalSpec[]
  readonly rules: readonly Rule[]
  readonly accessors: ReadonlyMap<string, CustomAccessors>
  /** For an interface, its default methods and accessors. */
  readonly defaults: Descriptors
  /** Only interfaces and their implementers have them. */
  readonly interfaceRules: InterfaceRules | undefined
}

/** A default that is an object and is copied when stored must not be shared between instances. */
function needsOwnDefault(spec: ParamSpec): boolean {
  const { createDefault, default: given } = spec.options
  return createDefault !== undefined || (typeof given === 'object' && spec.defaultValue !== spec.defaultValue)
}

/** The finished description of a class or interface, laid out for fast lookups. */
export class ClassInfo {
  declare readonly class: ObjectClass
  declare readonly type: GType
  declare readonly members: Members
  declare readonly properties: readonly Property[]
  /** Lined up with `$values`: the properties whose change is one emission and no more. */
  declare readonly directBySlot: readonly (Property | undefined)[]
  /** The properties with `dependsOn`. */
  declare readonly followers: readonly Property[]
  /** Those with `computed: true`. */
  declare readonly tracked: readonly TrackedProperty[]
  /** For a follower, all that it depends on. */
  readonly dependenciesOf = new Map<Property, Property[]>()
  /** For a property, the followers that depend on it. */
  readonly followersOf = new Map<Property, Property[]>()
  /** What a new instance's `$values` is a copy of. The slots of `ownDefaults` and `required` are undefined. */
  declare readonly initialValues: readonly [Internals, ...unknown[]]
  /** Lined up with `properties`, for the constructor. One that is not plain has no shortcut, nor has the extra place at the end. */
  declare readonly keys: readonly string[]
  declare readonly shortcuts: readonly Shortcut[]
  declare readonly ownDefaults: readonly Property[]
  declare readonly required: readonly Property[]
  declare readonly hasNotifyHandler: boolean
  declare readonly hasRules: boolean
  /** Whether a rule has been seen to read more than the stored values that it is given. */
  rulesReadMore = false
  /** Whether an object of the class has been constructed. */
  hasInstances = false
  /** A member that the class lacks, in words. It keeps the class from having instances. */
  readonly missing: string | undefined
  /** Whether the class keeps values behind accessors of its own. */
  declare readonly keepsValues: boolean
  /** Whether an instance needs more than a copy of `initialValues`. */
  declare readonly needsSetUp: boolean
  readonly #properties = new Map<string, Property>()
  readonly #channels = new Map<string, Channel>()
  #lastName = ''
  #lastChannel: Channel | undefined

  constructor(objectClass: ObjectClass, type: GType, members: Members) {
    this.class = objectClass
    this.type = type
    this.members = members
    this.hasRules = members.rules.length > 0
    // What every object inherits, such as `constructor` and `toString`, is not a method that the class wrote.
    const hasMethod = (name: string): boolean => {
      const member: unknown = objectClass.prototype[name as keyof GObject]
      return typeof member === 'function' && name !== 'constructor' && member !== Reflect.get({}, name)
    }

    const channels = members.signals.map((signal, index) => {
      const { classHandler } = signal
      const channel = new Channel(
        type.name,
        signal,
        classHandler && hasMethod(classHandler) ? classHandler : undefined,
        index,
      )
      this.#channels.set(signal.name, channel).set(signal.key, channel)
      return channel
    })
    const notify = channels[0]!
    this.hasNotifyHandler = notify.classHandler !== undefined
    // `vfuncNotify` is optional, and so are the class handlers of interfaces.
    const missingHandler = channels.find(
      ({ signal, classHandler }) =>
        signal.classHandler !== classHandler &&
        signal !== notify.signal &&
        signal.ownerType?.fundamental === GType.OBJECT,
    )?.signal
    const missingGetter = members.specs.find((spec) => spec.$isComputed && !members.accessors.has(spec.key))
    if (missingHandler)
      this.missing = `a method ${missingHandler.classHandler}(), the class handler of "${missingHandler.name}"`
    else if (missingGetter) this.missing = `a getter for its computed property "${missingGetter.key}"`

    this.properties = members.specs.map((spec, index) => {
      const channel = notify.withDetail(spec.name, channels.length + index)
      const accessors = members.accessors.get(spec.key)
      const property = accessors
        ? new (spec.$isTracked ? TrackedProperty : CustomProperty)(spec, index + 1, channel, accessors)
        : new Property(spec, index + 1, channel)
      for (const name of [spec.name, spec.key]) {
        this.#properties.set(name, property)
        this.#channels.set(`notify::${name}`, channel)
      }
      return property
    })
    this.followers = this.properties.filter((property) => property.isFollower)
    this.tracked = this.properties.filter((property) => property instanceof TrackedProperty)
    for (const follower of this.followers) {
      const dependencies = [...dependenciesOf(follower.spec, members.specs)].map(({ key }) =>
        this.property(key),
      )
      this.dependenciesOf.set(follower, dependencies)
      for (const each of dependencies)
        this.followersOf.set(each, [...(this.followersOf.get(each) ?? []), follower])
    }
    const isDirect = (each: Property): boolean =>
      each.isReadable && !each.isFollower && !this.followersOf.has(each)
    this.directBySlot = [undefined, ...this.properties.map((each) => (isDirect(each) ? each : undefined))]
    this.keepsValues = this.properties.some(
      (each) => each instanceof CustomProperty && !each.spec.$isComputed,
    )

    this.keys = [...this.properties.map(({ key }) => key), '']
    this.shortcuts = [
      ...this.properties.map(({ isPlain, shortcut }) => (isPlain ? shortcut : noShortcut)),
      noShortcut,
    ]
    this.ownDefaults = this.properties.filter(({ spec }) => needsOwnDefault(spec))
    this.required = this.properties.filter(({ spec }) => spec.$isRequired)
    const defaults = members.specs.map((spec) =>
      needsOwnDefault(spec) || spec.$isComputed || spec.$isRequired ? undefined : spec.defaultValue,
    )
    this.initialValues = [new Internals(this), ...defaults]
    this.needsSetUp =
      type.isAbstract ||
      this.missing !== undefined ||
      this.hasNotifyHandler ||
      this.keepsValues ||
      this.required.length > 0 ||
      this.hasRules ||
      this.ownDefaults.length > 0
  }

  findProperty(name: string): Property | undefined {
    return (
      this.#properties.get(name) ??
      (typeof name === 'string' ? this.#properties.get(dashed(name)) : undefined)
    )
  }

  property(name: string): Property {
    const property = this.findProperty(name)
    if (property) return property
    if (typeof name !== 'string') refuseArgument(this.type.name, 'the name of a property', name)
    if (name === '$values')
      fail('invalid-argument', 'A GObject, spread or not, is no object of properties: name each one')
    const keys = this.members.specs.map((spec) => spec.key)
    const ending =
      keys.length > 0
        ? unknownName(name, keys)
        : `${show(name)}: declare it with GObject.with({ properties })`
    return fail('unknown-property', `${this.type.name} has no property ${ending}`)
  }

  findSignal(name: string): Channel | undefined {
    const channel =
      typeof name === 'string' ? (this.#channels.get(name) ?? this.#channels.get(dashed(name))) : undefined
    return channel?.general ? undefined : channel
  }

  /** Resolves `name` or `name::detail`. */
  channel(name: string): Channel {
    // Signals tend to come in runs, and comparing two names is quicker than the table.
    if (this.#lastChannel !== undefined && name === this.#lastName) return this.#lastChannel
    this.#lastChannel = this.#channels.get(name) ?? this.#parseChannel(name)
    this.#lastName = name
    return this.#lastChannel
  }

  /** Throws if a class field shadows a property's accessors. */
  checkFields(object: GObject): void {
    for (const key in object) {
      if (key === '$values' || this.#properties.get(key)?.key !== key || !Object.hasOwn(object, key)) continue
      const fix = 'remove it. For a first value, give its spec or a param.override a default'
      fail('hidden-property', `The field "${key}" hides the property ${this.type.name}.${key}: ${fix}`)
    }
  }

  /** Call it for the first object. Its fields exist only once its constructors have returned. */
  reportHiddenFields(object: GObject): void {
    this.hasInstances = true
    void Promise.resolve().then(() => {
      try {
        this.checkFields(object)
      } catch (error) {
        console.warn((error as Error).message)
      }
    })
  }

  #parseChannel(name: string): Channel {
    const split = typeof name === 'string' ? name.indexOf('::') : -1
    const signalName = split < 0 ? name : name.slice(0, split)
    const channel = this.findSignal(signalName)
    if (!channel) {
      const names = this.members.signals.map((signal) => signal.name)
      const meant = this.findProperty(String(name).replace(/^notify\W/, ''))
      const ending = meant
        ? `${show(name)}. Did you mean "notify::${meant.key}"?`
        : unknownName(signalName, names)
      fail('unknown-signal', `${this.type.name} has no signal ${ending}`)
    }
    if (split < 0) return channel
    const detail = name.slice(split + 2)
    if (channel.signal === this.members.signals[0]) return this.property(detail).channel
    if (!channel.signal.detailed)
      fail('unknown-signal', `${channel.label} takes no detail, got ${show(detail)}`)
    if (!detail) fail('unknown-signal', `${channel.label} needs a detail after "::"`)
    return channel.withDetail(detail)
  }
}
