import type { EventEmitter } from 'eventemitter3'
import { refuseInstance } from '../base/arguments.js'
import { brand } from '../base/copies.js'
import { fail } from '../base/errors.js'
import { show } from '../base/show.js'

interface TypeOptions {
  abstract?: boolean | undefined
  final?: boolean | undefined
  replace?: boolean | undefined
  isNameMadeUp?: boolean
  /** Leaves its name to any type of the program's that wants it, earlier or later. */
  yields?: boolean
  /** What a class implements or an interface requires. */
  conformsTo?: readonly GType[]
}

const byId: GType[] = []
const byName = new Map<string, GType>()
const yielding = new WeakSet<GType>()
const lastSuffix = new Map<string, number>()

/** A type known at run time. Types are unique, so compare them with `===`. */
export class GType {
  /** A small integer, valid for this run of the program. */
  declare readonly id: number
  declare readonly name: string
  /** Undefined for a fundamental type. */
  declare readonly parent: GType | undefined
  /** The length of the ancestry: 1 for a fundamental type. */
  declare readonly depth: number
  /** The root of the ancestry. */
  declare readonly fundamental: GType
  declare readonly isAbstract: boolean
  declare readonly isFinal: boolean
  /** False for a class that never called `register`, whose name a minifier or another class may change. */
  declare readonly hasStableName: boolean

  readonly #original: GType
  /** The originals of the replacements among `#lineage` and `#conformsTo`. */
  readonly #standsFor: ReadonlySet<GType> | undefined
  readonly #lineage: readonly GType[]
  readonly #conformsTo: ReadonlySet<GType> | undefined
  #children: Set<GType> | undefined

  /** Emits `'registered'` with each new type, once that type is ready for use. */
  declare static readonly events: EventEmitter<{ registered: [type: GType] }>

  static readonly NONE = GType.create('void')
  static readonly INTERFACE = GType.create('GInterface', undefined, { abstract: true })
  static readonly CHAR = GType.create('gchar')
  static readonly UCHAR = GType.create('guchar')
  static readonly BOOLEAN = GType.create('gboolean')
  static readonly INT = GType.create('gint')
  static readonly UINT = GType.create('guint')
  static readonly LONG = GType.create('glong')
  static readonly ULONG = GType.create('gulong')
  static readonly INT64 = GType.create('gint64')
  static readonly UINT64 = GType.create('guint64')
  static readonly ENUM = GType.create('GEnum', undefined, { abstract: true })
  static readonly FLAGS = GType.create('GFlags', undefined, { abstract: true })
  static readonly FLOAT = GType.create('gfloat')
  static readonly DOUBLE = GType.create('gdouble')
  static readonly STRING = GType.create('gchararray')
  static readonly POINTER = GType.create('gpointer')
  static readonly BOXED = GType.create('GBoxed', undefined, { abstract: true })
  static readonly PARAM = GType.create('GParam', undefined, { abstract: true })
  static readonly OBJECT = GType.create('GObject')
  static readonly VARIANT = GType.create('GVariant')
  static readonly UNICHAR = GType.create('gunichar')
  static readonly GTYPE = GType.create('GType', GType.POINTER)
  static readonly VALUE_ARRAY = GType.create('GValueArray', GType.BOXED)

  static {
    brand(this.prototype)
  }

  private constructor(name: string, parent: GType | undefined, options: TypeOptions, replaced?: GType) {
    this.id = byId.push(this)
    this.name = name
    this.parent = parent
    this.#lineage = parent ? [...parent.#lineage, this] : [this]
    this.depth = this.#lineage.length
    this.fundamental = this.#lineage[0]!
    this.isAbstract = options.abstract ?? false
    this.isFinal = options.final ?? false
    this.hasStableName = !options.isNameMadeUp

    const inherited = parent && parent.#conformsTo
    const added = options.conformsTo?.flatMap((type) => [...(type.#conformsTo ?? []), ...type.#lineage])
    const own = added?.filter((type) => type !== GType.INTERFACE)
    this.#conformsTo = own?.length ? new Set([...(inherited ?? []), ...own]) : inherited
    this.#original = replaced?.fundamental === this.fundamental ? replaced.#original : this
    const replacements = [...this.#lineage, ...(this.#conformsTo ?? [])].filter(
      (type) => type.#original !== type,
    )
    this.#standsFor =
      replacements.length > 0 ? new Set(replacements.map((type) => type.#original)) : undefined
    if (parent) (parent.#children ??= new Set()).add(this)
    Object.freeze(this)
  }

  /** @internal Adds a type to the registry. The caller announces it once it is ready for use. */
  static create(name: string, parent?: GType, options: TypeOptions = {}): GType {
    if (typeof name !== 'string' || !/^[\p{ID_Start}_$][\p{ID_Continue}$+-]*$/u.test(name)) {
      fail('invalid-name', `${show(name)} is no type name: use an identifier`)
    }
    if (options.yields) {
      const type = new GType(name, parent, options)
      yielding.add(type)
      if (!byName.has(name)) byName.set(name, type)
      return type
    }
    if (yielding.has(byName.get(name)!)) byName.delete(name)
    const taken = byName.get(name)
    if (taken) {
      if (taken.id <= GType.VALUE_ARRAY.id) fail('name-taken', `"${name}" is the name of a built-in type`)
      if (!options.replace) {
        fail('name-taken', `The type name "${name}" is taken: choose another, or pass { replace: true }`)
      }
      byName.delete(name)
      taken.parent!.#children!.delete(taken)
    }
    const type = new GType(name, parent, options, taken)
    byName.set(name, type)
    return type
  }

  static fromName(name: string): GType | undefined {
    return byName.get(name)
  }

  static fromId(id: number): GType | undefined {
    return Number.isInteger(id) ? byId[id - 1] : undefined
  }

  /** Every type that has not been replaced, in order of registration. */
  static all(): GType[] {
    return [...byName.values()]
  }

  /** The direct subtypes, in order of registration. */
  children(): GType[] {
    return [...(this.#children ?? [])]
  }

  /** The interfaces that a class implements, inherited ones included. */
  interfaces(): GType[] {
    if (this.fundamental === GType.INTERFACE) return []
    return [...(this.#conformsTo ?? [])].filter((type) => type.fundamental === GType.INTERFACE)
  }

  /** What an interface requires of its implementers: other interfaces and the most derived class. */
  prerequisites(): GType[] {
    if (this.fundamental !== GType.INTERFACE) return []
    const all = [...(this.#conformsTo ?? [])]
    return all.filter((type) => !all.some((other) => other.parent === type))
  }

  /**
   * Whether this type is `other`, descends from it, implements it or requires it. Takes constant time.
   * A replaced type and its replacements count as one.
   */
  isA(other: GType): boolean {
    checkType('isA()', other)
    const original = other.#original
    return this.$derivesFrom(original) || (this.#standsFor?.has(original) ?? false)
  }

  /** @internal Like `isA`, but tells the versions of a replaced type apart. */
  $derivesFrom(other: GType): boolean {
    return this.#lineage[other.depth - 1] === other || (this.#conformsTo?.has(other) ?? false)
  }

  /** @internal The first version of a type, which all its replacements share; mostly the type itself. */
  get $original(): GType {
    return this.#original
  }

  toString(): string {
    return this.name
  }

  toJSON(): string {
    return this.name
  }
}

export function checkType(where: string, value: unknown): void {
  if (!(value instanceof GType)) refuseInstance(where, 'a GType', value)
}

/** A bundle that never imports `GType` has no `events`: see type-events.ts. */
export const announce = (type: GType): unknown => GType.events?.emit('registered', type)

/** Adds and announces a type of the library's, whose name released programs may be using. */
export function addBuiltInType(name: string, parent: GType): GType {
  const type = GType.create(name, parent, { yields: true })
  announce(type)
  return type
}

/** Whether it is one of the library's types that leave their name to the program. */
export const yieldsName = (type: GType): boolean => yielding.has(type)

/** A free type name as near to a JavaScript name as can be. */
export function freeTypeName(wanted: unknown): string {
  const letters = typeof wanted === 'string' ? wanted.replace(/[^\p{ID_Continue}$]/gu, '') : ''
  const stem = /^[\p{ID_Start}_$]/u.test(letters) ? letters : 'Anonymous'
  let name = stem
  while (byName.has(name) && !yielding.has(byName.get(name)!)) {
    const suffix = (lastSuffix.get(stem) ?? 1) + 1
    lastSuffix.set(stem, suffix)
    name = `${stem}_${suffix}`
  }
  return name
}
