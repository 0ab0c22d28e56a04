// A clone is made in three steps. It reads every object that the root leads to, constructs a copy of each, children
// first, and then gives each copy the values and rows that its constructor did not: read-only state and cycles.
import { checkOptions } from '../base/arguments.js'
import { checkObject } from '../base/classes.js'
import { fail } from '../base/errors.js'
import { asOneChange } from '../base/settling.js'
import { type GObject } from '../core.js'
import { fieldsOf, forEachChild, type Field } from '../document/fields.js'
import { identifierOf } from '../document/identity.js'
import { splicesBetween } from '../list/diff.js'
import { ListModel, ListStore } from '../list/index.js'
import { applyChanges, type Change } from '../object/instance/change.js'
import { Internals } from '../object/instance/internals.js'
import { finishConstruction } from '../object/instance/late-values.js'
import { ITEMS_SLOT } from '../object/instance/observers.js'
import type { Property } from '../object/instance/property.js'
import { transact, withRulesWaiting, type Transaction } from '../object/instance/transact.js'
import { valuesOf, internalsOf } from '../object/instance/values.js'

/** The options of {@link clone}. */
export interface CloneOptions {
  /** Returns true for an object that the copy should refer to, and not copy. */
  share?: (object: GObject) => boolean
  /** Gives each copy its identifier from `createDefault`, and not from its original. */
  newIds?: boolean
}

/** Handlers that constructors connected may change the copy. It is corrected at most this many times. */
const MOST_ROUNDS = 20

const isNeededToConstruct = ({ property: { spec } }: Field): boolean =>
  spec.$isRequired || Boolean(spec.options.constructOnly)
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
  readonly values: (readonly [Field, unknown])[]
  readonly items: readonly GObject[] | undefined
  /** The object that holds it read-only, and so probably makes one in its constructor. */
  owner: Original | undefined
  copy: GObject | undefined
  isUnderWay = false

  constructor(object: GObject, newIds: boolean) {
    const id = newIds ? identifierOf(internalsOf(object).class)?.property : undefined
    this.object = object
    this.values = fieldsOf(object).all.map((field) => [
      field,
      field.property === id ? newId(id) : field.read(object),
    ])
    this.items = object instanceof ListStore ? (object as ListStore).$items.slice() : undefined
    for (const [{ property }] of this.values) Internals.recordRead(object, valuesOf(object), property.slot)
    if (this.items) Internals.recordRead(object, valuesOf(object), ITEMS_SLOT)
  }

  references(include: (field: Field) => boolean): GObject[] {
    return this.values.flatMap(([field, value]) => (include(field) ? field.objectsIn(value) : []))
  }
}

class Cloner {
  /** Undefined for an object that is shared. */
  readonly #originals = new Map<GObject, Original | undefined>()
  /** Children first, as far as cycles allow, so that a constructor gets them complete. */
  readonly #order: Original[] = []
  readonly #copies = new Set<GObject>()
  readonly #copyOf = (object: GObject): GObject => this.#originals.get(object)?.copy ?? object
  readonly #isReady = (object: GObject): boolean => {
    const original = this.#originals.get(object)
    return original === undefined || original.copy !== undefined
  }

  constructor(root: GObject, { share = () => false, newIds = false }: CloneOptions) {
    // An Original on the stack is one whose children are done.
    const stack: (GObject | Original)[] = [root]
    for (let next; (next = stack.pop());) {
      if (next instanceof Original) this.#order.push(next)
      else if (!this.#originals.has(next)) {
        const original = next !== root && share(next) ? undefined : new Original(next, newIds)
        this.#originals.set(next, original)
        if (!original) continue
        stack.push(original)
        const children: GObject[] = []
        if (!(next instanceof ListModel) || original.items)
          forEachChild(next, (child) => children.push(child))
        for (const child of children.reverse()) stack.push(child)
      }
    }
    for (const owner of this.#order) {
      for (const [field, value] of owner.values) {
        const child =
          isReadOnly(field) && !field.isReference && value !== root
            ? this.#originals.get(value as GObject)
            : undefined
        if (child) child.owner = owner
      }
    }
  }

  run(): GObject {
    transact((transaction) => {
      withRulesWaiting(true, () => {
        for (const original of this.#order) if (!original.owner) this.#build(original, transaction)
        for (const original of this.#order) this.#build(original, transaction)
      })
      for (let round = 0; round < MOST_ROUNDS && this.#fill(); round++);
    })
    for (let round = 0; round < MOST_ROUNDS && transact(() => this.#fill()); round++);
    return this.#order.at(-1)!.copy!
  }

  /** Constructs the copy, after those that its constructor cannot do without. */
  #build(first: Original, transaction: Transaction): void {
    const stack = [first]
    for (let original; (original = stack.at(-1));) {
      if (original.copy || original.isUnderWay) {
        if (!original.copy) this.#construct(original, transaction)
        stack.pop()
        continue
      }
      original.isUnderWay = true
      const needed = original.references(isNeededToConstruct).map((object) => this.#originals.get(object))
      for (const each of [...needed, original.owner]) if (each && !each.isUnderWay) stack.push(each)
    }
  }

  #construct(original: Original, transaction: Transaction): void {
    const { object, items } = original
    const objectClass = object.constructor as new (...args: unknown[]) => GObject
    if (items) {
      const { itemClass } = object as ListStore
      original.copy = new objectClass(itemClass, items.every(this.#isReady) ? items.map(this.#copyOf) : [])
    } else if (object instanceof ListModel || '$servesAnother' in object) {
      const fix =
        "make it in its holder's constructor and hold it read-only, mark the property transient, or share it"
      fail('invalid-argument', `clone() cannot construct a ${object.gtype.name}: ${fix}`)
    } else {
      original.copy = new objectClass(this.#propsOf(original))
    }
    finishConstruction(original.copy)
    this.#copies.add(original.copy)
    this.#adoptChildren(original, transaction)
  }

  #propsOf(original: Original): Record<string, unknown> {
    const props: Record<string, unknown> = {}
    for (const [field, value] of original.values) {
      let isPossible = !isReadOnly(field) && !field.property.isDeprecated
      field.forEachObject(value, (object) => (isPossible &&= this.#isReady(object)))
      // In a ring of objects that need each other, one gets the original until its copy exists.
      if (isPossible || isNeededToConstruct(field))
        props[field.property.key] = field.mapObjects(value, this.#copyOf)
    }
    return props
  }

  /** A child that the constructor made has the constructor's handlers and views, so it becomes the copy. */
  #adoptChildren(first: Original, transaction: Transaction): void {
    const parents = [first]
    for (const { values, copy } of parents) {
      for (const [field, value] of values) {
        const child =
          field.holdsObjects && !field.isReference ? this.#originals.get(value as GObject) : undefined
        if (!child || child.copy) continue
        const own = field.read(copy!) as GObject
        if (
          !transaction.hasMade(own) ||
          this.#copies.has(own) ||
          own.constructor !== child.object.constructor
        )
          continue
        this.#copies.add(own)
        child.copy = own
        parents.push(child)
      }
    }
  }

  /** Gives each copy the state that it lacks. Returns whether any did. */
  #fill(): boolean {
    let hasChanged = false
    const apply = (changes: Change[]): void => {
      hasChanged ||= changes.length > 0
      if (changes.length > 0) applyChanges(changes)
    }
    for (const { values, copy } of this.#order) {
      for (const [field, given] of values) {
        const [{ property }, old, wanted] = [field, field.read(copy!), field.mapObjects(given, this.#copyOf)]
        if (property.canRestore && !field.isSame(old, wanted))
          apply([
            {
              object: copy!,
              property,
              old,
              value: wanted === undefined ? wanted : property.spec.$own(wanted),
            },
          ])
      }
    }
    for (const { items, copy } of this.#order) {
      const store = copy as ListStore
      if (items) apply(splicesBetween(store, store.$items.slice(), items.map(this.#copyOf)))
    }
    return hasChanged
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
