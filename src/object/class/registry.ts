// Gives each class its type and its ClassInfo, at `register` or at first use.
import { checkOptions, refuseArgument } from '../../base/arguments.js'
import { checkClass } from '../../base/classes.js'
import { fail } from '../../base/errors.js'
import { announce, freeTypeName, GType } from '../../types/gtype.js'
import { checkAccessors, installProperty } from './accessors.js'
import { ClassInfo, type Descriptors, type ObjectClass } from './class-info.js'
import {
  declareLayer,
  interfaceRulesOf,
  refuseFinal,
  type Layer,
  type RawDeclarations,
} from './declarations.js'
import type { InterfaceRules } from './interface-rules.js'
import { classesByType } from './lookup.js'
import { notifySignal } from './notify-signal.js'

/** The options of `register`. */
export interface RegisterOptions {
  /** The class can have subclasses but no instances of its own. */
  abstract?: boolean
  /** The class can have no subclasses. */
  final?: boolean
  /** Takes over a name that is in use, for hot reloading. Old and new instances are accepted for each other. */
  replace?: boolean
}

/** For each class that `with` made: its layer, and the members that are new in it. */
const layers = new WeakMap<object, { layer: Layer; fresh: ReadonlySet<object> }>()

function publish(info: ClassInfo): ClassInfo {
  Object.defineProperty(info.class, '$class', { value: info })
  classesByType.set(info.type, info.class)
  return info
}

export function defineRoot(root: ObjectClass, type: GType, interfaceRules?: InterfaceRules): void {
  const members = {
    specs: [],
    signals: [notifySignal],
    rules: [],
    accessors: new Map(),
    defaults: new Map(),
    interfaceRules,
  }
  publish(new ClassInfo(root, type, members))
}

/** A class inherits `$class` until it has its own. */
export function infoOf(objectClass: ObjectClass): ClassInfo {
  const info = objectClass.$class
  return info.class === objectClass ? info : defineClass(objectClass, undefined, {})
}

function checkedInfoOf(value: unknown): ClassInfo {
  checkClass('with()', value)
  return infoOf(value as ObjectClass)
}

export function derive(parent: ObjectClass, declarations: RawDeclarations): ObjectClass {
  const layer = declareLayer(infoOf(parent), declarations, checkedInfoOf)
  const derived = class extends parent {}
  Object.defineProperty(derived, 'name', { value: '' })
  const fresh = new Set([...layer.specs, ...layer.signals].filter((member) => !member.ownerType))
  layers.set(derived, { layer, fresh })
  return derived
}

export function register(objectClass: ObjectClass, name: string, options: RegisterOptions): void {
  checkOptions('register()', options, { abstract: 'boolean', final: 'boolean', replace: 'boolean' })
  if (Object.hasOwn(objectClass, '$class')) {
    const fix = 'call register() once, before the class is used'
    fail('invalid-definition', `This class already has the type ${objectClass.$class.type.name}: ${fix}`)
  }
  if (typeof name !== 'string') refuseArgument('register()', 'a type name', name)
  if (options.abstract && options.final)
    fail('invalid-definition', `${name} cannot be both abstract and final`)
  defineClass(objectClass, name, options)
}

/** `register`, for a class of the library's whose name released programs may be using. */
export function registerBuiltIn(objectClass: object, name: string): void {
  defineClass(objectClass as ObjectClass, name, { yields: true })
}

/** The class that holds a class's declarations: itself, or the otherwise unused `with` class that it extends. */
function declaringClass(objectClass: ObjectClass): ObjectClass | undefined {
  if (layers.has(objectClass)) return objectClass
  const base = Object.getPrototypeOf(objectClass) as ObjectClass
  return layers.has(base) && !Object.hasOwn(base, '$class') ? base : undefined
}

function emptyLayer(objectClass: ObjectClass): { layer: Layer; fresh: ReadonlySet<object> } {
  const parent = infoOf(Object.getPrototypeOf(objectClass) as ObjectClass)
  refuseFinal(parent)
  const { specs, signals, rules } = parent.members
  return {
    layer: { parent, specs: [...specs], signals: [...signals], rules, conformsTo: [] },
    fresh: new Set(),
  }
}

function ownMembers(prototype: object): Descriptors {
  const keys = Reflect.ownKeys(prototype).filter((key) => key !== 'constructor')
  return new Map(keys.map((key) => [key, Object.getOwnPropertyDescriptor(prototype, key)!]))
}

/** Everything that can fail comes before the type is created, so a refused class leaves no trace. */
function defineClass(
  objectClass: ObjectClass,
  givenName: string | undefined,
  options: RegisterOptions & { yields?: boolean },
): ClassInfo {
  const declaring = declaringClass(objectClass)
  const { layer, fresh } = declaring ? layers.get(declaring)! : emptyLayer(objectClass)
  const { parent } = layer
  const name = givenName ?? freeTypeName(objectClass.name)
  const isInterface = parent.type === GType.INTERFACE
  const body = ownMembers(declaring === objectClass ? {} : objectClass.prototype)
  const interfaceRules = interfaceRulesOf(layer)
  const defaults = isInterface ? body : (interfaceRules?.chooseDefaults(layer, body) ?? ownMembers({}))

  // A member that a sibling has claimed first is declared again, which copies it.
  const claim = <T extends { ownerType: unknown; key: string; name: string; $declareAs(name: string): T }>(
    member: T,
  ): T =>
    fresh.has(member) && member.ownerType
      ? Object.assign(member.$declareAs(member.key), { name: member.name })
      : member
  const specs = layer.specs.map(claim)
  const signals = layer.signals.map(claim)
  const accessors = new Map(parent.members.accessors)
  const redefined = new Set<string>()
  for (const spec of specs) {
    const descriptor = body.get(spec.key) ?? defaults.get(spec.key)
    // Whether a computed property can be written is known only now.
    if ((descriptor ?? accessors.get(spec.key))?.set && !spec.ownerType) spec.$gainSetter()
    if (descriptor) accessors.set(spec.key, checkAccessors(name, spec, descriptor))
    if (descriptor || !parent.members.specs.includes(spec)) redefined.add(spec.key)
  }

  const conformsTo = layer.conformsTo.map((info) => info.type)
  const type = GType.create(name, parent.type, {
    ...options,
    abstract: options.abstract || isInterface,
    conformsTo: isInterface ? [GType.OBJECT, ...conformsTo] : conformsTo,
    isNameMadeUp: givenName === undefined,
  })
  for (const member of [...specs, ...signals])
    if (!member.ownerType) Object.assign(member, { ownerType: type })
  const original = classesByType.get(type.$original)
  // Only a signal of the program's own has it, so that others do not bundle it.
  if (original)
    signals
      .find((signal) => signal.$hooking)
      ?.$hooking!.share(type.$original, [...original.$class.members.signals, ...signals])
  if (!objectClass.name) Object.defineProperty(objectClass, 'name', { value: type.name })
  if (declaring && !isInterface) {
    for (const [key, descriptor] of defaults) Object.defineProperty(declaring.prototype, key, descriptor)
  }
  const info = publish(
    new ClassInfo(objectClass, type, {
      specs,
      signals,
      rules: layer.rules,
      accessors,
      defaults,
      interfaceRules,
    }),
  )
  if (!isInterface) {
    for (const property of info.properties) {
      if (redefined.has(property.spec.key)) installProperty(objectClass, declaring, property)
    }
  }
  announce(type)
  return info
}
