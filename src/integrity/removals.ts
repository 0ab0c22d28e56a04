// Follows `onRemove` for the references to objects that have left a graph.
import { causes } from '../base/cause.js'
import { changing } from '../base/changing.js'
import { show } from '../base/show.js'
import { RuleError, type GObject } from '../core.js'
import type { DocumentIndex } from '../document/document-index.js'
import { fieldsOf, type Field } from '../document/fields.js'
import { refusedTargets } from '../document/graphs.js'
import { identifierOf, idOf } from '../document/identity.js'
import { isUndo } from '../document/origins.js'
import { ListModel, ListStore } from '../list/index.js'
import { positionIn } from '../list/item-positions.js'
import { internalsOf, valuesOf } from '../object/storage/values.js'
import { isSuspended, type RulePolicy } from '../rules/policy.js'

/** Such as `User "u1"`. */
function describe(object: GObject): string {
  const id = idOf(object)
  return id === undefined ? object.gtype.name : `${object.gtype.name} ${show(id)}`
}

/** Such as `$.issues[3]`. It searches lists, so it is for errors only. */
function pathOf(index: DocumentIndex, object: GObject): string {
  let path = ''
  const seen = new Set([object])
  for (const child of seen) {
    const holder = index.holderOf(child)
    if (!holder || seen.has(holder)) break
    const field = fieldsOf(holder).owned.find((each) => each.objectsIn(each.read(holder)).includes(child))
    path = (field ? `.${field.property.key}` : `[${(holder as ListModel).$items.indexOf(child)}]`) + path
    seen.add(holder)
  }
  return `$${path}`
}

/**
 * One of the two rules that every graph has.
 * @param describe Makes the message. It runs again once the refused change has gone back, which may move rows.
 */
export function graphError(
  index: DocumentIndex,
  rule: 'identifier' | 'onRemove',
  describe: (path: (object: GObject) => string, isNew: (object: GObject) => boolean) => string,
): RuleError {
  const reason =
    rule === 'identifier' ? 'This id is taken.' : 'Something that is removed would still be referred to.'
  const error = new RuleError('An ObjectGraph', rule, reason)
  const paths = new Map<GObject, string>()
  error.message = describe(
    (object) => paths.set(object, pathOf(index, object)).get(object)!,
    () => false,
  )
  changing.transaction?.onRollback(() => {
    const isNew = (object: GObject): boolean => !index.has(object)
    error.message = describe((object) => (isNew(object) ? paths.get(object)! : pathOf(index, object)), isNew)
  })
  return error
}

interface Reference {
  readonly referrer: GObject
  readonly field: Field
  readonly target: GObject
}

export class Removals {
  readonly #index: DocumentIndex

  constructor(index: DocumentIndex) {
    this.#index = index
  }

  /** Takes the referrers with `onRemove: 'remove'` out of their lists. Returns whether there were any. */
  removeReferrers(targets: ReadonlySet<GObject>, policy: RulePolicy): boolean {
    const rows = this.#referencesTo(targets, policy)
      .filter(({ field, target }) => field.onRemove === 'remove' && !this.#twinOf(target))
      .map(({ referrer }) => [referrer, this.#index.holdersOf(referrer)] as const)
    let hasRemoved = false
    for (const [row, holders] of rows) {
      for (const store of holders.filter((holder) => holder instanceof ListStore)) {
        const position = positionIn(store as ListStore, row)
        if (position >= 0) store.remove(position)
        hasRemoved ||= position >= 0
      }
    }
    return hasRemoved
  }

  /**
   * Clears the references that are left, or throws for one that refuses.
   * @param written The targets that had already left when a reference to them was written.
   */
  clearReferences(targets: ReadonlySet<GObject>, written: ReadonlySet<GObject>, policy: RulePolicy): void {
    const successorOf = (target: GObject): GObject => (targets.has(target) && this.#twinOf(target)) || target
    for (const reference of this.#referencesTo(targets, policy)) {
      const { referrer, field, target } = reference
      const { property } = field
      const { $isTransient } = property.spec
      if (written.has(target) && !($isTransient && policy.cannotRefuse)) throw this.#refusal(reference, true)
      const value = field.without(field.mapObjects(field.read(referrer), successorOf), targets)
      if ((field.onRemove !== 'refuse' || successorOf(target) !== target) && field.canTake(value))
        property.write(referrer, property.admit(value))
      else if (!$isTransient) throw this.#refusal(reference, false)
    }
  }

  #refusal({ referrer, field: { property }, target }: Reference, isWritten: boolean): RuleError {
    const name = describe(target)
    const error = graphError(this.#index, 'onRemove', (path) =>
      isWritten
        ? `${path(referrer)}.${property.key} cannot refer to ${name}, which has been removed`
        : `${name} cannot be removed while ${path(referrer)}.${property.key} refers to it`,
    )
    if (isWritten) refusedTargets.set(error, target)
    return error
  }

  /** An undo does not bring back an object whose id another has taken, so its references go to that one. */
  #twinOf(target: GObject): GObject | undefined {
    const id = isUndo(causes.current) ? idOf(target) : undefined
    return id === undefined
      ? undefined
      : this.#index.ids().get(identifierOf(internalsOf(target).classInfo())!.scope, id)
  }

  #referencesTo(targets: ReadonlySet<GObject>, policy: RulePolicy): Reference[] {
    const tables = this.#index.references()
    return tables.flatMap((table) =>
      [...new Set([...targets].flatMap((target) => table.referrersOf(target)))].flatMap((referrer) => {
        // An undo may go back to a time before the target came, when it was already referred to.
        const isSaved = table === tables[0]
        if (isSaved && policy.skipsRulesFor(referrer)) return []
        const counts = (each: GObject): boolean =>
          targets.has(each) && !(isSaved && isSuspended(valuesOf(referrer), each))
        return table.fieldsOf(referrer).flatMap((field) => {
          const target = field.objectsIn(field.read(referrer)).find(counts)
          return target ? [{ referrer, field, target }] : []
        })
      }),
    )
  }
}
