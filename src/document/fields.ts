// What of an object belongs to the document, and the objects that it leads to.
import type { GObject, ParamSpec } from '../core.js'
import { ListModel } from '../list/index.js'
import type { ClassInfo } from '../object/class/class-info.js'
import type { Property } from '../object/instance/property.js'
import { internalsOf, valuesOf, type Values } from '../object/storage/values.js'
import { asKind, byKind, type KindTable } from '../paramspec/kinds.js'
import type { OnRemove, ParamSpecRef, RefOptions } from '../paramspec/ref.js'
import { isIdentical } from '../tracking/engine.js'
import { isWrite, type Assignment, type Change } from '../transaction/change.js'

type Replace = (object: GObject) => GObject
/** Gives the value with each object in it replaced. Undefined for a kind that holds none. */
type Mapper = ((value: never, replace: Replace) => unknown) | undefined

const none = (): Mapper => undefined
const itself = (): Mapper => (object: GObject, replace) => replace(object)

// A pointer or a boxed value may hold anything, and is not looked into.
const mappers: KindTable<Mapper> = {
  object: itself,
  ref: itself,
  list: itself,
  array({ elementSpec }) {
    const map = mapperOf(elementSpec)
    return map && ((items: never[], replace) => items.map((item) => map(item, replace)))
  },
  record({ elementSpec }) {
    const map = mapperOf(elementSpec)
    return (
      map &&
      ((record: Record<string, never>, replace) =>
        Object.fromEntries(Object.entries(record).map(([key, item]) => [key, map(item, replace)])))
    )
  },
  boolean: none,
  numeric: none,
  string: none,
  unichar: none,
  enum: none,
  flags: none,
  date: none,
  day: none,
  schema: none,
  variant: none,
  boxed: none,
  pointer: none,
  gtype: none,
  param: none,
  custom: none,
}

function mapperOf(spec: ParamSpec): Mapper {
  const map = byKind(mappers, spec)
  return map && ((value, replace) => (value === null || value === undefined ? value : map(value, replace)))
}

const elementOf = (spec: ParamSpec): ParamSpec | undefined =>
  (asKind('array', spec) ?? asKind('record', spec))?.elementSpec

/** The `param.ref` that a spec is, or has as its innermost element. */
export function refIn(spec: ParamSpec): ParamSpecRef | undefined {
  const element = elementOf(spec)
  return element ? refIn(element) : asKind('ref', spec)
}

function without(value: unknown, targets: ReadonlySet<unknown>, spec: ParamSpec): unknown {
  const element = elementOf(spec)
  if (!element || value === null) return targets.has(value) ? null : value
  const entries = Object.entries(value as object)
    .filter(([, item]) => !targets.has(item))
    .map(([key, item]) => [key, without(item, targets, element)] as const)
  return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries)
}

/** Whether a property is part of the document: neither computed nor transient. */
export const isState = (spec: ParamSpec): boolean =>
  !spec.$isComputed && !spec.$isTransient && spec.ownerType !== ListModel.gtype

/** Reads a property's value, and finds the objects in it. */
export class Field {
  readonly property: Property
  /** Whether it holds objects without owning them. */
  readonly isReference: boolean
  /** A transient reference has no say in a removal, which an undo or a peer could not foresee, and is always cleared. */
  readonly onRemove: OnRemove
  /** Whether its value cannot wait until the object exists. */
  readonly isNeededToConstruct: boolean
  readonly #map: Mapper

  constructor(property: Property) {
    this.property = property
    this.#map = mapperOf(property.spec)
    this.isNeededToConstruct = property.spec.$isRequired || Boolean(property.spec.options.constructOnly)
    const ref = refIn(property.spec)
    this.isReference = ref !== undefined
    const options = property.spec.$isTransient ? undefined : (ref?.options as RefOptions<unknown> | undefined)
    this.onRemove = options?.onRemove ?? 'clear'
  }

  get holdsObjects(): boolean {
    return this.#map !== undefined
  }

  /** The value as it is stored, untracked. Undefined where a getter has none to give. */
  read(object: GObject, state?: Values): unknown {
    const { property } = this
    if (!property.hasCustomAccessors) return (state ?? valuesOf(object))[property.slot]
    const value = property.peek(object)
    // A getter that makes its object anew at each read may lead on for ever, as the inverse of an inverse does.
    if (this.holdsObjects && !property.spec.equals(value, property.peek(object))) return undefined
    // The class may go on to change its array or record in place.
    return typeof value === 'object' && property.spec.isValid(value) ? property.spec.$own(value) : value
  }

  /** Whether a write of `b` over `a` would restore nothing. A user's `equals` may pass over a difference. */
  isSame(a: unknown, b: unknown): boolean {
    if (isIdentical(a, b)) return true
    const { spec, hasCustomAccessors } = this.property
    return (hasCustomAccessors || !spec.options.equals) && spec.equals(a, b)
  }

  /** Whether the library may store `value` in an object that exists. */
  canTake(value: unknown): boolean {
    const { canRestore, spec } = this.property
    return canRestore && !spec.options.constructOnly && spec.isValid(value)
  }

  mapObjects(value: unknown, replace: Replace): unknown {
    return this.#map ? this.#map(value as never, replace) : value
  }

  forEachObject(value: unknown, visit: (object: GObject) => void): void {
    this.#map?.(value as never, (object) => (visit(object), object))
  }

  /** The value with null for one of `targets`, and without the entries that are. */
  without(value: unknown, targets: ReadonlySet<GObject>): unknown {
    return without(value, targets, this.property.spec)
  }

  objectsIn(value: unknown): GObject[] {
    const found: GObject[] = []
    this.forEachObject(value, (object) => found.push(object))
    return found
  }
}

export interface Fields {
  readonly all: readonly Field[]
  /** Those whose objects belong to the document, and those that only refer to theirs. */
  readonly owned: readonly Field[]
  readonly references: readonly Field[]
  /** They are not among `all`. */
  readonly transientReferences: readonly Field[]
  /** Those behind the class's own accessors. */
  readonly custom: readonly Field[]
  readonly bySlot: readonly (Field | undefined)[]
  readonly holdsObjects: boolean
}

const fieldsByClass = new WeakMap<ClassInfo, Fields>()

export function fieldsOf(object: GObject): Fields {
  const info = internalsOf(object).classInfo()
  let fields = fieldsByClass.get(info)
  if (fields) return fields
  const bySlot = [
    undefined,
    ...info.properties.map((each) => (isState(each.spec) ? new Field(each) : undefined)),
  ]
  const all = bySlot.filter((field) => field !== undefined)
  const owned = all.filter((field) => field.holdsObjects && !field.isReference)
  const references = all.filter((field) => field.isReference)
  const transientReferences = info.properties
    .filter(({ spec }) => spec.$isTransient && !spec.$isComputed && refIn(spec))
    .map((each) => new Field(each))
  const holdsObjects = owned.length + references.length > 0
  const custom = all.filter(({ property }) => property.hasCustomAccessors)
  fields = { custom, bySlot, all, owned, references, transientReferences, holdsObjects }
  fieldsByClass.set(info, fields)
  return fields
}

export const fieldOf = ({ object, property }: Assignment): Field => fieldsOf(object).bySlot[property.slot]!

/**
 * Visits each object that `object` owns, once for each place.
 * @param read Gives a field's value, for a caller that keeps its own.
 */
export function forEachChild(
  object: GObject,
  visit: (child: GObject) => void,
  read: (object: GObject, field: Field) => unknown = (_, field) => field.read(object),
): void {
  for (const field of fieldsOf(object).owned) field.forEachObject(read(object, field), visit)
  if (object instanceof ListModel) for (const row of (object as ListModel).$items.slice()) visit(row)
}

/** False for a write of a computed or transient property, of the count of a list, and of a slot by `super.key`. */
export const isOfState = (change: Change): boolean =>
  !isWrite(change) || (fieldOf(change) as Field | undefined)?.property === change.property
