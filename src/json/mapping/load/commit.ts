// Makes the changes of a load, all or none. Reading the JSON changes no existing object: it gives a list of updates.
// They are made here in one transaction: values first, then the rows of lists, then read-only state. Values go through
// `set` and `write`, not `applyChanges`, so that an equal value does not notify.
import { runAll } from '../../../base/failures.js'
import { batch, RuleError, type GObject } from '../../../core.js'
import { idOf } from '../../../document/identity.js'
import { followsRules } from '../../../object/instance/rules.js'
import { changing, transact, withRulesWaiting, type Transaction } from '../../../object/instance/transact.js'
import type { JsonPath } from '../../value.js'
import { type Member } from '../class-mapping.js'
import { describeId } from '../ids.js'
import { relinkRows } from './relink.js'
import { brokenRules, type BrokenRule } from './rules.js'
import { FAILED, type Values, type Walk } from './walk.js'

interface Assignment {
  readonly object: GObject
  readonly values: Values
  /** Where the object stands in the JSON, if its class has rules. */
  readonly path: JsonPath | undefined
}

/** Gives a list its new items. */
type Refill = () => void

/** Gives the assignments that have become necessary by its turn. */
interface Recheck {
  readonly recheck: () => readonly Update[]
}

/** Stores read-only state. */
interface Restore {
  readonly last: () => void
}

/** A change that has been validated and waits for the end of the walk. */
export type Update = Assignment | Recheck | Refill | Restore

const isRefill = (change: Update): change is Refill => typeof change === 'function'
const isAssignment = (change: Update): change is Assignment => 'object' in change
const isRecheck = (change: Update): change is Recheck => 'recheck' in change
const givesValues = (change: Update): boolean => isAssignment(change) || isRecheck(change)
const isRestore = (change: Update): change is Restore => 'last' in change
const isRuled = (change: Update): change is Assignment => isAssignment(change) && change.path !== undefined

function apply(changes: readonly Update[]): void {
  runAll([...changes.filter((each) => !isRestore(each)), ...changes.filter(isRestore)], (change) => {
    if (isRefill(change)) change()
    else if (isAssignment(change)) change.object.set(change.values)
    else if (isRecheck(change)) apply(change.recheck())
    else change.last()
  })
}

/** For an object that this load has made, and drops if anything fails. Only rules call for a transaction. */
export function commitToNew(changes: readonly Update[], walk: Walk): void {
  if (changes.some(isRuled)) commit(changes, walk)
  else apply(changes)
}

/** A load does not report a rule that an outer transaction has already broken, and may yet mend. */
const isOurs = (object: GObject): boolean => !changing.transaction || followsRules(object)

/**
 * One transaction around both the making of objects and their changes.
 * @param prepare Gives the changes. The rules of what it constructs inside `deferRules` wait for them.
 * @param onApplied Runs once they are made, inside the transaction.
 */
export function constructAndCommit(
  walk: Walk,
  prepare: (deferRules: <T>(action: () => T) => T) => readonly Update[],
  onApplied?: () => void,
): void {
  const isNested = changing.transaction !== undefined
  const known = walk.problemCount
  allOrNothing(walk, (made) => {
    const changes = prepare((action) => withRulesWaiting(true, action))
    if (walk.problemCount > known) throw FAILED
    change(changes, walk, (object) => !isNested || made.hasMade(object) || followsRules(object), made)
    onApplied?.()
  })
}

/** One transaction. A broken rule becomes a problem of the walk, and any other error is thrown. */
export function commit(changes: readonly Update[], walk: Walk): void {
  const ours = new Set(
    changes
      .filter(isRuled)
      .map(({ object }) => object)
      .filter(isOurs),
  )
  allOrNothing(walk, () => change(changes, walk, (object) => ours.has(object)))
}

function change(
  changes: readonly Update[],
  walk: Walk,
  answersFor: (object: GObject) => boolean,
  made?: Transaction,
): void {
  const ruled = changes.filter(isRuled).filter(({ object }) => answersFor(object))
  if (ruled.length === 0) return apply(changes)
  const expect = (find: (object: GObject) => readonly BrokenRule[]): void => {
    const known = walk.problemCount
    for (const { object, path } of ruled)
      for (const { error } of find(object)) walk.at(path!, () => walk.caught(error))
    if (walk.problemCount > known) throw FAILED
  }
  // A list announces its changes at once, so it waits for the rules that can be judged without it.
  apply(changes.filter(givesValues))
  const mayBeHeard = ruled.some(({ object }) => !made?.hasMade(object))
  if (mayBeHeard && changes.some(isRefill)) expect(brokenPlainRules)
  apply(changes.filter((each) => !givesValues(each)))
  const { trusted, references } = walk.options
  if (trusted && !references) for (const { object } of ruled) relinkRows(object)
  // The transaction alone would pass over an object of which only a list or a child has changed.
  expect(brokenRules)
}

/** An `ObjectGraph` names the removed object to which it refuses a reference. */
function placeOf({ rule, message }: RuleError, { outsiders, path }: Walk): JsonPath {
  for (const [target, place] of (rule === 'onRemove' && outsiders) || [])
    if (message.includes(`cannot refer to ${describeId(target.gtype, idOf(target)!)},`)) return place
  return [...path]
}

function allOrNothing(walk: Walk, action: (transaction: Transaction) => void): void {
  // Handlers run when the batch ends, so what they throw is not taken for a fault in the JSON.
  batch(() => {
    try {
      transact(action)
    } catch (error) {
      if (error instanceof RuleError) walk.at(placeOf(error, walk), () => walk.caught(error))
      else if (error !== FAILED) throw error
    }
  })
}

const mayFollowLists = (member: Member): boolean =>
  member.field.holdsObjects || member.isReadOnly || member.spec.$isUnsaved

/** Of the rules that read only values which a load gives, and which no list can change. */
function brokenPlainRules(object: GObject): BrokenRule[] {
  // The full check follows, and reports what a rule throws by itself.
  return brokenRules(object, mayFollowLists).filter(({ error }) => error instanceof RuleError)
}
