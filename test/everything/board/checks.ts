import { effect } from 'gobject-ts'
import assert from 'node:assert/strict'
import { isRefusal } from '../edits.js'
import { identityOf, mapObjects, shapeText, stateText } from '../state.js'
import { proposal } from './edits.js'
import { BOARD_RULES, Card, CARD_RULES, owned, parentsIn, targetsOf, User } from './model.js'

export { refusalChangesNothing } from '../checks/refusal.js'
export { undoRestoresStates } from '../checks/undo.js'

export const noRuleIsBroken = ({ project }) => ({
  afterStep() {
    for (const object of [project, ...owned(project, Card)])
      for (const [name, rule] of Object.entries(object === project ? BOARD_RULES : CARD_RULES))
        assert.equal(rule(object), true, `${name} of ${object.id} is broken`)
  },
})

export const noReferenceDangles = ({ project }) => ({
  afterStep() {
    const parents = parentsIn(project)
    for (const object of parents.keys())
      for (const target of targetsOf(object))
        assert(parents.has(target), `${object.id} refers to ${target.id}`)
    assert(!project.hovered || parents.has(project.hovered), 'The hovered card has left')
  },
})

export const idsAreUnique = ({ project }) => ({
  afterStep() {
    const lists = [
      project.users,
      project.tasks,
      project.archive,
      ...owned(project, Card).map(({ steps }) => steps),
    ]
    const ids = lists.flatMap((list) => list.toArray().map(({ id }) => id))
    assert.deepEqual(ids, [...new Set(ids)])
  },
})

/** Asked directly, and as an effect for each question has last heard. */
export function lookUpsAreFresh({ project, graph, tasks }) {
  const heard = new Map()
  const text = (answer) => String([mapObjects(answer, identityOf)].flat().sort((a, b) => a.localeCompare(b)))
  function compare(name, ask, expected) {
    if (!heard.has(name)) effect(() => void heard.set(name, text(ask())), { owner: project })
    assert.deepEqual(
      { name, asked: text(ask()), heard: heard.get(name) },
      { name, asked: text(expected), heard: text(expected) },
    )
  }
  return {
    afterStep() {
      const parents = parentsIn(project)
      const objects = [...parents.keys()]
      for (const object of tasks) {
        const { id, constructor: Class } = object
        const name = `${id}${identityOf(object)}`
        const referrers = objects.filter((each) => targetsOf(each).includes(object))
        compare(
          `find ${id}`,
          () => graph.find(Class, id),
          objects.find((each) => each.id === id),
        )
        compare(`parentOf ${name}`, () => graph.parentOf(object), parents.get(object))
        compare(`referrersOf ${name}`, () => graph.referrersOf(object), referrers)
      }
    },
  }
}

export const saveOpensEqual = ({ project, toJson, fromJson }) => ({
  afterStep: () =>
    assert.equal(shapeText(fromJson(project.constructor, toJson(project))), shapeText(project)),
})

/** Whatever has become of the rows that were loaded with `preserve`. Their bad values stay in the text. */
export const preservingSaveOpensEqual = ({ project, toJson, fromJson }) => ({
  afterStep() {
    const text = toJson(project, { preserve: true })
    const onInvalid = ({ message }) => assert.match(message, /soon/)
    const opened = fromJson(project.constructor, text, { lenient: true, onInvalid })
    assert.equal(shapeText(opened), shapeText(project), text)
  },
})

/** What `set` makes of the values in a copy: the state that it leaves, or undefined if it refuses. */
function outcomeOfSet({ project, clone, ObjectGraph }, object, values) {
  const copy = clone(project)
  const graph = new ObjectGraph(copy)
  const copies = [...parentsIn(copy).keys()]
  const twins = new Map([...parentsIn(project).keys()].map((each, index) => [each, copies[index]]))
  // A target that has left the board leaves its copy too.
  const twinOf = (each) => {
    if (twins.has(each)) return twins.get(each)
    const [twin, list] =
      each instanceof User ? [new User({ id: '-' }), copy.users] : [new Card({ id: -1 }), copy.archive]
    list.append(twin)
    list.remove(list.nItems - 1)
    return twin
  }
  const given = Object.entries(values).map(([key, value]) => [key, mapObjects(value, twinOf)])
  try {
    twinOf(object).set(Object.fromEntries(given))
    return shapeText(copy)
  } catch (error) {
    if (!isRefusal(error)) throw error
    return undefined
  } finally {
    graph.dispose()
  }
}

export function validateForetellsSet(world) {
  const { project, mine, all } = world
  let heard = 0
  world.observeChanges(project, () => heard++)
  const hear = () => {
    stateText(project)
    heard++
  }
  effect(hear, { owner: project })
  const look = () => ({ state: stateText(project), heard, canRedo: [mine.canRedo, all.canRedo] })
  return {
    afterStep() {
      world.trace.push('validate')
      const { object, values } = proposal(world)
      const before = look()
      const handler = object.connect('notify', () => heard++)
      const problems = world.validate(object, values)
      object.disconnect(handler)
      assert.deepEqual(look(), before)
      const isRefused = outcomeOfSet(world, object, values) === undefined
      assert.equal(problems.length > 0, isRefused, `The problems are ${JSON.stringify(problems)}`)
    },
  }
}

/** A draft stays open over the steps, until a further kind of edit commits it. */
export function draftCommitsAsSet(world) {
  const { project } = world
  let open
  const edited = () => Object.fromEntries(open.keys.map((key) => [key, open.draft.values[key]]))
  const isListed = () => open && parentsIn(project).has(open.object)
  world.edits.commit = (_world, _choose, depth) => {
    // Within a transaction the graph has its say only at the end, and within a batch the draft is yet to hear.
    if (!isListed() || depth > 0) return
    const expected = outcomeOfSet(world, open.object, edited()) ?? shapeText(project)
    void open.draft.commit()
    assert.equal(shapeText(project), expected)
    open.draft.dispose()
    open = undefined
  }
  return {
    afterStep() {
      if (!isListed() || world.below(4) === 0) {
        open?.draft.dispose()
        world.trace.push('draft')
        const { object, values } = proposal(world)
        const keys = Object.keys(values).filter((key) => values[key] !== object[key])
        open = { object, keys, draft: new world.Draft(object) }
        Object.assign(open.draft.values, values)
      }
      const isRefused = outcomeOfSet(world, open.object, edited()) === undefined
      assert.equal(open.draft.isValid, !isRefused, `The draft has ${JSON.stringify(open.draft.problems)}`)
    },
  }
}
