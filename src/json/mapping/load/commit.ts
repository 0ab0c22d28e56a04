// Makes the changes of a load, all or none.
import { runAll } from '../../../base/failures.js'
import { changing } from '../../../base/seams.js'
import { batch, RuleError, transaction, type GObject } from '../../../core.js'
import { assemble } from '../../../object/instance/assembly.js'
import { checkRules, followsRules, NOT_YET } from '../../../object/instance/rules.js'
import type { JsonPath } from '../../value.js'
import { holdsObjects, mappingOf, type Member } from '../class-mapping.js'
import { FAILED, type Values, type Walk } from './walk.js'

interface Write {
  readonly object: GObject
  readonly values: Values
  /** Where the object stands in the JSON, if its class has rules. */
  readonly path: JsonPath | undefined
}

/** Gives a list its new items. */
type Refill = () => void

/** A change that has been validated and waits for the end of the walk. */
export type Change = Write | Refill

const isRefill = (change: Change): change is Refill => typeof change === 'function'
const isRuled = (change: Change): change is Write => !isRefill(change) && change.path !== undefined

function apply(changes: readonly Change[]): void {
  runAll(changes, (change) => (isRefill(change) ? change() : change.object.set(change.values)))
}

/** For an object that this load has made, and drops if anything fails. Only rules call for a transaction. */
export function commitToNew(changes: readonly Change[], walk: Walk): void {
  if (changes.some(isRuled)) commit(changes, walk)
  else apply(changes)
}

/** A rule that is already broken inside an outer transaction is for that one to mend. */
const isOurs = (object: GObject): boolean => !changing.journal || followsRules(object)

/**
 * One transaction around both the making of objects and their changes.
 * @param prepare Gives the changes. The rules of what it constructs inside `assembling` wait for them.
 */
export function commitAssembled(
  walk: Walk,
  prepare: (assembling: <T>(action: () => T) => T) => readonly Change[],
): void {
  const isNested = changing.journal !== undefined
  const known = walk.problemCount
  let made: ReadonlySet<GObject> | undefined
  allOrNothing(walk, () => {
    const changes = prepare((action) => assemble((objects) => ((made = objects), action())))
    if (walk.problemCount > known) throw FAILED
    change(changes, walk, (object) => !isNested || made?.has(object) || followsRules(object))
  })
}

/** One transaction. A broken rule becomes a problem of the walk, and any other error is thrown. */
export function commit(changes: readonly Change[], walk: Walk): void {
  const ours = new Set(
    changes
      .filter(isRuled)
      .map(({ object }) => object)
      .filter(isOurs),
  )
  allOrNothing(walk, () => change(changes, walk, (object) => ours.has(object)))
}

function change(changes: readonly Change[], walk: Walk, answersFor: (object: GObject) => boolean): void {
  const ruled = changes.filter(isRuled).filter(({ object }) => answersFor(object))
  if (ruled.length === 0) return apply(changes)
  const expect = (check: (object: GObject) => void): void => {
    const known = walk.problemCount
    for (const { object, path } of ruled) walk.at(path!, () => walk.attempt(() => check(object)))
    if (walk.problemCount > known) throw FAILED
  }
  // A list announces its changes at once, so it waits for the rules that can be judged without it.
  const refills = changes.filter(isRefill)
  apply(changes.filter((each) => !isRefill(each)))
  if (refills.length > 0) expect(checkPlainRules)
  apply(refills)
  // The transaction alone would pass over an object of which only a list or a child has changed.
  expect(checkRules)
}

function allOrNothing(walk: Walk, action: () => void): void {
  // Handlers run when the batch ends, so what they throw is not taken for a fault in the JSON.
  batch(() => {
    try {
      transaction(action)
    } catch (error) {
      if (error instanceof RuleError) walk.caught(error)
      else if (error !== FAILED) throw error
    }
  })
}

const mayFollowLists = (member: Member): boolean =>
  holdsObjects(member) || member.isReadOnly || member.spec.$isUnsaved

/** Checks the rules that read only values which a load gives, and which no list can change. */
function checkPlainRules(object: GObject): void {
  const { members, rules } = mappingOf(object.gtype)
  const values: Values = {}
  for (const member of members) {
    const get = (): unknown => {
      if (mayFollowLists(member)) throw NOT_YET
      return object.getProperty(member.key)
    }
    Object.defineProperty(values, member.key, { get, enumerable: true })
  }
  for (const { name, check } of rules) {
    let verdict: unknown
    try {
      verdict = check(values)
    } catch {
      // The full check follows, and reports what a rule throws by itself.
      continue
    }
    if (verdict !== true) throw new RuleError(object.gtype.name, name, verdict)
  }
}
