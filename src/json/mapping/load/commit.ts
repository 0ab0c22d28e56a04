// Makes the changes of a load, all or none. Reading the JSON changes no existing object: it gives a list of updates.
// They are made here in one transaction: values and the rows of lists first, and then read-only state. Values go through
// `applyPlan` as writes, so that an equal value does not notify.
import { changing } from '../../../base/changing.js'
import { batch, RuleError, type GObject } from '../../../core.js'
import { refusedTargets } from '../../../document/graphs.js'
import type { Property } from '../../../object/instance/property.js'
import { internalsOf, valuesOf } from '../../../object/storage/values.js'
import { brokenRulesOf, evaluateRules, followsRules, NOT_YET, storedIn } from '../../../rules/evaluate.js'
import { applyPlan } from '../../../transaction/apply.js'
import type { Assignment } from '../../../transaction/change.js'
import { transact, type Transaction } from '../../../transaction/transact.js'
import type { JsonPath } from '../../value.js'
import { mappingOf, type Member } from '../class-mapping.js'
import { relinkRows } from './relink.js'
import { FAILED, type Walk } from './walk.js'

interface Values {
  readonly object: GObject
  readonly values: Readonly<Record<string, unknown>>
  /** Where the object stands in the JSON, if its class has rules. */
  readonly path: JsonPath | undefined
}

/** Gives a list its new items. */
type Refill = () => void

/** Gives the values that have become necessary by its turn. */
interface Recheck {
  readonly recheck: () => readonly Update[]
}

/** Read-only state, and values that a setter may accept only with the rest in place. */
interface Late {
  readonly late: Assignment
}

/** Runs once all else is in place. */
interface Last {
  readonly last: () => void
}

/** A change that has been validated and waits for the end of the walk. */
export type Update = Values | Recheck | Refill | Late | Last

const isRefill = (update: Update): update is Refill => typeof update === 'function'
const isRuled = (update: Update): update is Values => 'path' in update && update.path !== undefined

function addValues(plan: Assignment[], { object, values }: Values): void {
  const info = internalsOf(object).classInfo()
  info.checkFields(object)
  for (const key of Object.keys(values)) {
    const property = info.property(key)
    property.checkWritable()
    plan.push({ object, property, value: property.admit(values[key]) })
  }
}

/** Makes the updates of one load. */
class Commit {
  /** The values that setters have not accepted so far. They are tried again with the read-only state. */
  readonly lacking: Assignment[] = []
  readonly #updates: readonly Update[]
  /** Whether there is more than values, which a setter may be waiting for. */
  readonly #hasMore: boolean

  constructor(updates: readonly Update[]) {
    this.#updates = updates
    this.#hasMore = updates.some((update) => isRefill(update) || 'late' in update)
  }

  /** Makes the values and the refills among `updates`, in order. */
  apply(updates = this.#updates): this {
    let plan: Assignment[] = []
    const write = (): void => {
      if (plan.length === 0) return
      const { lacking } = batch(() =>
        applyPlan(plan, { how: 'write', onError: this.#hasMore ? () => {} : undefined }),
      )
      if (this.#hasMore) for (const each of lacking) this.lacking.push(each)
      plan = []
    }
    for (const update of updates) {
      if ('values' in update) addValues(plan, update)
      if (!isRefill(update) && !('recheck' in update)) continue
      write()
      if (isRefill(update)) update()
      else this.apply(update.recheck())
    }
    write()
    return this
  }

  finish(): void {
    const late = [
      ...this.#updates.flatMap((update) => ('late' in update ? update.late : [])),
      ...this.lacking,
    ]
    if (late.length > 0) applyPlan(late, { how: 'write' })
    for (const update of this.#updates) if ('last' in update) update.last()
  }
}

/** For an object that this load has made, and drops if anything fails. Only rules call for a transaction. */
export function commitToNew(updates: readonly Update[], walk: Walk): void {
  if (updates.some(isRuled)) commit(updates, walk)
  else new Commit(updates).apply().finish()
}

/** A load does not report a rule that an outer transaction has already broken, and may yet mend. */
const isOurs = (object: GObject): boolean => !changing.transaction || followsRules(object)

/**
 * One transaction around both the making of objects and their changes.
 * @param prepare Gives the updates. The rules of what it constructs wait for them.
 * @param onApplied Runs once they are made, inside the transaction.
 */
export function constructAndCommit(
  walk: Walk,
  prepare: () => readonly Update[],
  onApplied?: () => void,
): void {
  const isNested = changing.transaction !== undefined
  const known = walk.problemCount
  allOrNothing(walk, 'end', (made) => {
    const updates = prepare()
    if (walk.problemCount > known) throw FAILED
    change(updates, walk, (object) => !isNested || made.hasMade(object) || followsRules(object), made)
    onApplied?.()
  })
}

/** One transaction. A broken rule becomes a problem of the walk, and any other error is thrown. */
export function commit(updates: readonly Update[], walk: Walk): void {
  const ours = new Set(
    updates
      .filter(isRuled)
      .map(({ object }) => object)
      .filter(isOurs),
  )
  allOrNothing(walk, undefined, () => change(updates, walk, (object) => ours.has(object)))
}

function change(
  updates: readonly Update[],
  walk: Walk,
  answersFor: (object: GObject) => boolean,
  made?: Transaction,
): void {
  const ruled = updates.filter(isRuled).filter(({ object }) => answersFor(object))
  const commit = new Commit(updates)
  if (ruled.length === 0) return commit.apply().finish()
  const expect = (find: (object: GObject) => readonly unknown[]): void => {
    const known = walk.problemCount
    for (const { object, path } of ruled)
      for (const error of find(object)) walk.at(path!, () => walk.caught(error))
    if (walk.problemCount > known) throw FAILED
  }
  // A list announces its changes at once, so it waits for the rules that can be judged without it.
  commit.apply(updates.filter((update) => !isRefill(update)))
  const mayBeHeard = ruled.some(({ object }) => !made?.hasMade(object))
  if (mayBeHeard && commit.lacking.length === 0 && updates.some(isRefill)) expect(plainRuleErrors)
  commit.apply(updates.filter(isRefill)).finish()
  const { trusted, references } = walk.options
  if (trusted && !references) for (const { object } of ruled) relinkRows(object)
  // The transaction alone would pass over an object of which only a list or a child has changed.
  expect((object) => brokenRulesOf(object).flatMap(({ errors }) => errors))
}

function allOrNothing(
  walk: Walk,
  checksIn: 'end' | undefined,
  action: (transaction: Transaction) => void,
): void {
  // Handlers run when the batch ends, so what they throw is not taken for a fault in the JSON.
  batch(() => {
    try {
      transact(action, { checksIn })
    } catch (error) {
      if (error === FAILED) return
      if (!(error instanceof RuleError)) throw error
      const target = refusedTargets.get(error)
      walk.at((target && walk.outsiders?.get(target)) ?? walk.path, () => walk.caught(error))
    }
  })
}

const mayFollowLists = (member: Member): boolean =>
  member.field.holdsObjects || member.isReadOnly || member.spec.$isUnsaved

/** Of the rules that read only values which a load gives, and which no list can change. */
function plainRuleErrors(object: GObject): unknown[] {
  const state = valuesOf(object)
  const mapping = mappingOf(object.gtype)
  const read = (property: Property): unknown => {
    if (mayFollowLists(mapping.findProperty(property.key)!)) throw NOT_YET
    return property.read(object)
  }
  // The full check follows, and reports what a rule throws by itself.
  return evaluateRules(state[0].classInfo(), read, storedIn(state))
    .flatMap(({ errors }) => errors)
    .filter((error) => error instanceof RuleError)
}
