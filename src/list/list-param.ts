import { checkRecord } from '../base/arguments.js'
import { classFinder } from '../base/classes.js'
import { fail } from '../base/errors.js'
import { ParamSpecObject, type ClassOf, type GObject, type ParamOptions } from '../core.js'
import type { Kind } from '../paramspec/kinds.js'
import { showNamesake } from '../types/instances.js'
import type { ListStore } from './list-store.js'

/** The options of `ListStore.param`. There is no `default`, which all instances would share. */
export type ListParamOptions<T> = Omit<ParamOptions<ListStore<T>>, 'default'>

/** A `ListStore` of one item class, never null. `ListStore.param` makes it. */
export class ParamSpecList<T = GObject> extends ParamSpecObject<ListStore<T>> {
  private readonly findItemClass: () => ClassOf<T>

  /** @param storeClass `ListStore`, whose module imports this one. */
  constructor(
    storeClass: typeof ListStore,
    itemClass: ClassOf<T> | (() => ClassOf<T>),
    options: ListParamOptions<T> = {},
  ) {
    checkRecord('ListStore.param()', options, 'an object of options')
    if ('nullable' in options)
      fail('invalid-argument', 'ListStore.param() has no option "nullable": a list is never null')
    if ((options as ParamOptions<unknown>).default !== undefined) {
      fail(
        'invalid-definition',
        'All instances would share the default of ListStore.param(): use createDefault',
      )
    }
    const findItemClass = classFinder('ListStore.param()', itemClass)
    const createDefault = () => new storeClass(findItemClass())
    const needsDefault = !options.required && !options.createDefault
    super(storeClass, { ...options, ...(needsDefault && { createDefault }), nullable: false })
    this.findItemClass = findItemClass
  }

  /** @internal */
  override get $kind(): Kind {
    return 'list'
  }

  /** The item class of the stores that it accepts. */
  get itemClass(): ClassOf<T> {
    return this.findItemClass()
  }

  protected override get noun(): string {
    return `a ListStore of ${this.itemClass.gtype.name}`
  }

  // A store of a subclass will not do: it would refuse items that the property's type allows.
  protected override refersTo(value: unknown): boolean {
    if (!(value instanceof this.objectClass)) return false
    return (
      value.itemClass === this.itemClass || value.itemClass.gtype.$original === this.itemClass.gtype.$original
    )
  }

  /** @internal */
  override $show(value: unknown): string {
    const namesake = value instanceof this.objectClass && showNamesake(value.itemClass, this.itemClass)
    return namesake ? `a ListStore of ${namesake}` : super.$show(value)
  }
}
