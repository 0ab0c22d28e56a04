// A clone is made in three steps. It reads every object that the root leads to, constructs a copy of each, children
// first, and then gives each copy the values and rows that its constructor did not: read-only state and cycles.
import { checkOptions } from '../base/arguments.js'
import { checkObject } from '../base/classes.js'
import { fail } from '../base/errors.js'
import { asOneChange } from '../base/settling.js'
import type { GObject } from '../core.js'
import { constructInAnyOrder } from '../document/any-order.js'
import { Builder } from '../document/builder.js'
import { fieldsOf, forEachChild, isOfState, type Field, type Fields } from '../document/fields.js'
import { identifierOf } from '../document/identity.js'
import { splicesBetween } from '../list/diff.js'
import { ListModel, ListStore } from '../list/index.js'
import { Internals } from '../object/instance/internals.js'
import { finishConstruction } from '../object/instance/late-values.js'
import type { Property } from '../object/instance/property.js'
import { ITEMS_SLOT } from '../object/storage/observers.js'
import { valuesOf } from '../object/storage/values.js'
import { applyPlan, repeatUntilStable } from '../transaction/apply.js'
import type { Assignment, Splice } from '../transaction/change.js'
import { transact, type Transaction } from '../transaction/transact.js'

/** The options of {@link clone}. */
export interface CloneOptions {
  /** Returns true for an object that the copy should refer to, and not copy. */
  share?: (object: GObject) => boolean
  /** Gives each copy its identifier from `createDefault`, and not from its original. */
  newIds?: boolean
}

const isReadOnly = ({ property }: Field): boolean => Boolean(property.spec.options.readOnly)

function newId({ spec }: Property): unknown {
  if (!spec.$resolved.options.createDefault && !spec.options.createDefault && !spec.isValid(null))
    fail(
      'invalid-argument',
      `clone() cannot make a new id: give ${spec.$label} a createDefault, or make it nullable`,
    )
  return (spec.options.createDefault ?? spec.$resolved.options.createDefault) ? spec.defaultValue : null
}

/** An object to copy, as it was when the copying began. */
class Original {
  readonly object: GObject
  readonly fields: Fields
  /** By slot. */
  readonly values: unknown[]
  readonly items: readonly GObject[] | undefined
  /** The object that holds it read-only, and so probably makes one in its constructor. */
  owner: Original | undefined
  copy: GObject | undefined
  /** The copies of `items`. */
  rows: readonly GObject[] | undefined

  constructor(object: GObject, newIds: boolean) {
    const state = valuesOf(object)
    const id = newIds ? identifierOf(state[0].classInfo())?.property : undefined
    this.object = object
    this.fields = fieldsOf(object)
    this.values = Array<unknown>(state.length)
    for (const field of this.fields.all) {
      const { property } = field
      this.values[property.slot] = property === id ? newId(id) : field.read(object, state)
      Internals.recordRead(object, state, property.slot)
    }
    this.items = object instanceof ListStore ? (object as ListStore).$items.slice() : undefined
    if (this.items) Internals.recordRead(object, state, ITEMS_SLOT)
  }

  valueOf({ property }: Field): unknown {
    return this.values[property.slot]
  }

  /** The objects that its constructor cannot do without. */
  needed(): GObject[] {
    const { owned, references } = this.fields
    return [...owned, ...references]
      .filter((field) => field.isNeededToConstruct)
      .flatMap((field) => field.objectsIn(this.valueOf(field)))
  }
}

class Cloner {
  /** Undefined for an object that is shared. */
  readonly #originals = new Map<GObject, Original | undefined>()
  /** Children first, as far as cycles allow, so that a constructor gets them complete. */
  readonly #order: Original[] = []
  readonly #copyOf = (object: GObject): GObject => this.#originals.get(object)?.copy ?? object
  readonly #isReady = (object: GObject): boolean => {
    const original = this.#originals.get(object)
    return original === undefined || original.copy !== undefined
  }

  constructor(root: GObject, { share, newIds = false }: CloneOptions) {
    // An Original on the stack is one whose children are done.
    const stack: (GObject | Original)[] = [root]
    for (let next; (next = stack.pop());) {
      if (next instanceof Original) this.#order.push(next)
      else if (!this.#originals.has(next)) {
        const original = next !== root && share?.(next) ? undefined : new Original(next, newIds)
        this.#originals.set(next, original)
        if (!original) continue
        stack.push(original)
        if (original.fields.owned.length === 0 && !original.items) continue
        const children: GObject[] = []
        if (!(next instanceof ListModel) || original.items)
          forEachChild(next, (child) => children.push(child))
        for (const child of children.reverse()) stack.push(child)
      }
    }
    for (const owner of this.#order) {
      for (const field of owner.fields.owned) {
        const value = owner.valueOf(field) as GObject
        const child = isReadOnly(field) && value !== root ? this.#originals.get(value) : undefined
        if (child) child.owner = owner
      }
    }
  }

  run(): GObject {
    transact(
      (transaction) => {
        const builder = new Builder<Original>({
          isDone: ({ copy }) => copy !== undefined,
          needs: (original) =>
            [...original.needed().map((object) => this.#originals.get(object)), original.owner].filter(
              (each) => each !== undefined,
            ),
          make: (original) => this.#construct(original, transaction),
        })
        const build = (original: Original): void => {
          if (original.owner || original.fields.holdsObjects) builder.build(original)
          else if (!original.copy) this.#construct(original, transaction)
        }
        for (const original of this.#order) if (!original.owner) build(original)
        for (const original of this.#order) build(original)
        repeatUntilStable(() => this.#fill())
      },
      { checksIn: 'end' },
    )
    // The notify handlers that constructors have connected run only now.
    repeatUntilStable(() => transact(() => this.#fill()))
    return this.#order.at(-1)!.copy!
  }

  #construct(original: Original, transaction: Transaction): void {
    const { object, items } = original
    const made = transaction.newObjects.all
    const firstMade = made.length
    if (items) {
      const storeClass = object.constructor as typeof ListStore
      const rows = this.#rowsFor(original)?.slice() ?? []
      original.copy = finishConstruction(new storeClass((object as ListStore).itemClass, rows))
    } else if (object instanceof ListModel || (object as { $servesAnother?: true }).$servesAnother) {
      const fix =
        "make it in its holder's constructor and hold it read-only, mark the property transient, or share it"
      fail('invalid-argument', `clone() cannot construct a ${object.gtype.name}: ${fix}`)
    } else {
      // What its setters do not accept yet comes with the rest, in `#fill`.
      original.copy = constructInAnyOrder(object.constructor as typeof GObject, this.#propsOf(original), [])
    }
    if (original.fields.owned.length > 0) this.#adoptChildren(original, new Set(made.slice(firstMade)))
  }

  /** Undefined while one of them has no copy. */
  #rowsFor(list: Original): readonly GObject[] | undefined {
    if (list.rows) return list.rows
    const rows = list.items!.map((item) => {
      const original = this.#originals.get(item)
      return original ? original.copy : item
    })
    return rows.includes(undefined) ? undefined : (list.rows = rows as GObject[])
  }

  #propsOf(original: Original): Record<string, unknown> {
    const props: Record<string, unknown> = {}
    for (const field of original.fields.all) {
      const { property } = field
      const value = original.valueOf(field)
      const isPossible =
        (property.isWritable || !isReadOnly(field)) &&
        !property.isDeprecated &&
        (!field.holdsObjects || field.objectsIn(value).every(this.#isReady))
      // In a ring of objects that need each other, one gets the original until its copy exists.
      if (isPossible || field.isNeededToConstruct) props[property.key] = field.mapObjects(value, this.#copyOf)
    }
    return props
  }

  /** A child that the constructor made has the constructor's handlers and views, so it becomes the copy. */
  #adoptChildren(first: Original, made: Set<unknown>): void {
    made.delete(first.copy)
    const parents = [first]
    for (const parent of parents) {
      for (const field of parent.fields.owned) {
        const child = this.#originals.get(parent.valueOf(field) as GObject)
        if (!child || child.copy) continue
        const own = field.read(parent.copy!) as GObject
        if (!made.has(own) || own.constructor !== child.object.constructor) continue
        made.delete(own)
        child.copy = own
        parents.push(child)
      }
    }
  }

  /** Gives each copy the state that it lacks. Returns whether any did. */
  #fill(): boolean {
    const plan: (Assignment | Splice)[] = []
    for (const original of this.#order) {
      const object = original.copy!
      const state = valuesOf(object)
      for (const field of original.fields.all) {
        const { property } = field
        const wanted = field.mapObjects(original.valueOf(field), this.#copyOf)
        if (property.canRestore && !field.isSame(field.read(object, state), wanted))
          plan.push({ object, property, value: wanted === undefined ? wanted : property.spec.$own(wanted) })
      }
    }
    for (const original of this.#order) {
      const store = original.copy as ListStore
      if (original.items)
        for (const splice of splicesBetween(store, store.$items.slice(), this.#rowsFor(original)!))
          plan.push(splice)
    }
    if (plan.length === 0) return false
    const copies = new Set(this.#order.map(({ copy }) => copy))
    const { lacking } = applyPlan(plan, {
      takesBack: (change) => copies.has(change.object) && isOfState(change),
    })
    return lacking.length < plan.length
  }
}

/**
 * Copies an object and all that it leads to. Subclasses, read-only state, shared references and cycles are kept.
 * Transient properties, handlers, bindings and qdata are not copied.
 */
export function clone<T extends GObject>(object: T, options: CloneOptions = {}): T {
  checkObject('clone()', object)
  checkOptions('clone()', options, { share: 'function', newIds: 'boolean' })
  const cloner = new Cloner(object, options)
  return asOneChange(() => cloner.run() as T)
}
