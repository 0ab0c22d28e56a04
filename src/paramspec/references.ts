import { refuseArgument, type OptionKinds } from '../base/arguments.js'
import { classFinder } from '../base/classes.js'
import { refuseForeign } from '../base/copies.js'
import { hasOtherVersions, otherVersionFor, type BoxedType } from '../types/define.js'
import { checkType, GType } from '../types/gtype.js'
import { isInstance, showMismatch } from '../types/instances.js'
import type { Kind } from './kinds.js'
import type { ParamOptions } from './options.js'
import { ParamSpec } from './paramspec.js'

/** A GObject class or interface whose instances are `T`. */
// oxlint-disable-next-line typescript/no-explicit-any -- only `any` matches every constructor
export type ClassOf<T> = (abstract new (...args: any[]) => T) & { readonly gtype: GType }

/** The options of the kinds that hold a reference or null. */
export interface ReferenceOptions<T> extends ParamOptions<T> {
  /** `false` refuses null, as `required` does. A property then needs `default`, `createDefault` or `required`. */
  nullable?: boolean
}

/** What the kinds share that are null by default. */
export abstract class ParamSpecReference<T> extends ParamSpec<T> {
  readonly nullable: boolean

  constructor(valueType: GType, options: ReferenceOptions<T> = {}, ownOptions?: OptionKinds) {
    super(valueType, options, { nullable: 'boolean', ...ownOptions })
    this.nullable = options.nullable ?? !this.$isRequired
  }

  protected abstract get noun(): string

  protected abstract refersTo(value: unknown): boolean

  get expectation(): string {
    return this.nullable ? `${this.noun} or null` : this.noun
  }

  protected holds(value: unknown): boolean {
    return value === null ? this.nullable : this.refersTo(value)
  }

  protected zero(): T {
    return null as T
  }
}

/** An instance of a GObject class or interface. */
export class ParamSpecObject<T = unknown> extends ParamSpecReference<T> {
  private readonly $findClass: () => ClassOf<unknown>

  constructor(type: ClassOf<unknown> | (() => ClassOf<unknown>), options?: ReferenceOptions<T>)
  /** @internal */
  constructor(
    type: ClassOf<unknown> | (() => ClassOf<unknown>),
    options: ReferenceOptions<T>,
    where: string,
    ownOptions: OptionKinds,
  )
  constructor(
    type: ClassOf<unknown> | (() => ClassOf<unknown>),
    options?: ReferenceOptions<T>,
    where = 'param.object()',
    ownOptions?: OptionKinds,
  ) {
    super(GType.OBJECT, options, ownOptions)
    this.$findClass = classFinder(where, type)
    // The class may not exist yet, and asking for its type would come before its own `register`.
    Object.defineProperty(this, 'valueType', { get: () => this.objectClass.gtype, enumerable: false })
  }

  /** @internal */
  override get $kind(): Kind {
    return 'object'
  }

  /** The class or interface that values are instances of. */
  get objectClass(): ClassOf<NonNullable<T>> {
    return this.$findClass() as ClassOf<NonNullable<T>>
  }

  protected get noun(): string {
    return `an instance of ${this.valueType.name}`
  }

  protected refersTo(value: unknown): boolean {
    return isInstance(value, this.$findClass())
  }

  /** @internal */
  override $show(value: unknown): string {
    return showMismatch(value, this.$findClass())
  }
}

/** A value of a type made by `defineBoxed`, stored as a copy. */
export class ParamSpecBoxed<T = unknown> extends ParamSpecReference<T> {
  readonly boxedType: BoxedType<NonNullable<T>>

  constructor(type: BoxedType<NonNullable<T>>, options?: ReferenceOptions<T>) {
    refuseForeign('param.boxed()', type?.gtype)
    if (type?.gtype?.parent !== GType.BOXED)
      refuseArgument('param.boxed()', 'a result of defineBoxed()', type)
    super(type.gtype, options)
    this.boxedType = type
  }

  /** @internal */
  override get $kind(): Kind {
    return 'boxed'
  }

  protected get noun(): string {
    return `a value of type ${this.valueType.name}`
  }

  protected refersTo(value: unknown): boolean {
    return value !== undefined && (this.boxedType.is(value) || !!otherVersionFor(this.boxedType, value))
  }

  protected override own(value: T): T {
    return value === null ? value : this.$versionFor(value).copy(value!)
  }

  protected override same(a: T, b: T): boolean {
    const version = this.$versionFor(a)
    return version === this.$versionFor(b) && version.equals(a!, b!)
  }

  /** Only the version that recognises a value can copy it whole. */
  private $versionFor(value: unknown): BoxedType<NonNullable<T>> {
    const own = this.boxedType
    if (!hasOtherVersions(own.gtype) || own.is(value)) return own
    return otherVersionFor(own, value) ?? own
  }
}

/** Anything at all, null by default. */
export class ParamSpecPointer<T = unknown> extends ParamSpec<T> {
  constructor(options?: ParamOptions<T>) {
    super(GType.POINTER, options)
  }

  /** @internal */
  override get $kind(): Kind {
    return 'pointer'
  }

  get expectation(): string {
    return 'anything'
  }

  protected holds(): boolean {
    return true
  }

  protected zero(): T {
    return null as T
  }
}

/** The options of `param.gtype`. */
export interface GTypeOptions extends ParamOptions<GType> {
  /** Allows only this type and its subtypes, and makes it the default. */
  isA?: GType
}

/** A GType. The default is `isA`, or else `GType.NONE`. */
export class ParamSpecGType extends ParamSpec<GType> {
  readonly isAType: GType | undefined

  constructor(options: GTypeOptions = {}) {
    super(GType.GTYPE, options, { isA: 'any' })
    const { isA } = options
    if (isA !== undefined) checkType('The option "isA"', isA)
    this.isAType = isA
  }

  /** @internal */
  override get $kind(): Kind {
    return 'gtype'
  }

  get expectation(): string {
    return this.isAType ? `a GType that is a ${this.isAType.name}` : 'a GType'
  }

  protected holds(value: unknown): boolean {
    return value instanceof GType
  }

  protected zero(): GType {
    return this.isAType ?? GType.NONE
  }

  protected override allows(value: GType): boolean {
    return !this.isAType || value.isA(this.isAType)
  }

  override compare(a: GType, b: GType): number {
    return Math.sign(a.id - b.id)
  }
}

/** A ParamSpec. */
export class ParamSpecParam<T extends ParamSpec | null = ParamSpec | null> extends ParamSpecReference<T> {
  constructor(options?: ReferenceOptions<T>) {
    super(GType.PARAM, options)
  }

  /** @internal */
  override get $kind(): Kind {
    return 'param'
  }

  protected get noun(): string {
    return 'a ParamSpec'
  }

  protected refersTo(value: unknown): boolean {
    return value instanceof ParamSpec
  }
}
