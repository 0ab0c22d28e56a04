// The simple edits of a board. Ids are few, so they often clash, and come back in another object.
import assert from 'node:assert/strict'
import { deserialize, fromJson } from 'gobject-ts/json'
import { Refusal } from '../model.js'
import { identityOf } from '../state.js'
import { Board, Card, owned, parentsIn, User } from './model.js'

const anyDay = ({ below }) => (below(4) ? `2027-01-0${1 + below(6)}` : null)
const cardId = ({ below }) => below(9)
const userId = ({ pick }) => pick(['a', 'b', 'c', 'd', 'e'])

function show(value) {
  if (value instanceof Card || value instanceof User) return `<${value.id}${identityOf(value)}>`
  if (Array.isArray(value)) return `[${value.map(show).join()}]`
  if (typeof value !== 'object' || !value) return String(value)
  return `{${Object.entries(value)
    .map(([key, each]) => `${key}:${show(each)}`)
    .join()}}`
}

function noted(world, value) {
  world.trace.push(show(value))
  return value
}

/** The checks also ask about the objects that have left. One that only a failed transaction held was never there. */
function remember({ project, tasks }) {
  for (const object of parentsIn(project).keys())
    if (object !== project && !tasks.includes(object)) tasks.push(object)
}

/** Now and then one that has left. */
function some(world, Class) {
  const known = world.tasks.filter((each) => each instanceof Class)
  return world.pick(world.below(8) ? owned(world.project, Class) : known) ?? null
}

const several = (world, Class) =>
  [some(world, Class), some(world, Class)].slice(world.below(3)).filter(Boolean)

const VALUES = new Map([
  [Board, { budget: ({ below }) => below(12), current: (world) => some(world, Card) }],
  [User, { id: userId, isActive: ({ below }) => below(2) === 0 }],
  [
    Card,
    {
      id: cardId,
      points: ({ below }) => below(7) - 1,
      due: anyDay,
      assignee: (world) => some(world, User),
      owner: (world) => (world.below(2) ? some(world, User) : null),
      parent: (world) => some(world, Card),
      watchers: (world) => several(world, User),
      signers: (world) => several(world, User).slice(1),
      needs: (world) => several(world, Card),
    },
  ],
])

/** An object of the board, and values that it may well refuse. */
export function proposal(world) {
  const object =
    world.pick(owned(world.project, world.pick([Board, User, Card, Card, Card]))) ?? world.project
  const makers = Object.entries(VALUES.get(object.constructor))
  const chosen = Array.from({ length: 1 + world.below(3) }, () => world.pick(makers))
  const values = Object.fromEntries(chosen.map(([key, make]) => [key, make(world)]))
  noted(world, [object === world.project ? 'board' : object, values])
  return { object, values }
}

function cardList(world) {
  const card = world.below(4) ? undefined : world.pick(owned(world.project, Card))
  return card ? noted(world, card).steps : world.project[noted(world, world.below(3) ? 'tasks' : 'archive')]
}

function insert(world, list, row) {
  list.insert(noted(world, world.below(list.nItems + 1)), noted(world, row))
}

function remove(world, list) {
  if (list.nItems === 0) return undefined
  const position = world.below(list.nItems)
  const row = noted(world, list.getItem(position))
  list.remove(position)
  return row
}

/** As from a file that a person has typed: with a comment, an unknown member, and a bad value in each new card. */
function loadTyped(world, data, key, options) {
  const known = owned(world.project, Card).map(({ id }) => id)
  const spoiled = data[key].filter(({ id }) => !known.includes(id))
  for (const row of spoiled) Object.assign(row, { due: 'soon', colour: 'red' })
  const reported = []
  function onInvalid({ path, message }) {
    // Any other would stay in the file, beside the value that a kept card has.
    if (!message.includes('soon')) throw new Refusal(message)
    reported.push(path[1])
  }
  const text = `// typed\n${JSON.stringify(noted(world, data), null, world.below(3))}`
  fromJson(world.project, text, { ...options, preserve: true, lenient: true, onInvalid })
  assert.deepEqual(
    data[key].filter((_, at) => reported.includes(at)),
    spoiled,
  )
}

function load(world, options) {
  const row = () => ({
    id: cardId(world),
    ...world.pick([{ points: world.below(5) }, { due: anyDay(world) }, { parent: cardId(world) }]),
    ...world.pick([{}, {}, { assignee: userId(world) }, { watchers: [userId(world)] }]),
  })
  const key = world.pick(['tasks', 'archive'])
  const data = { [key]: [row(), row()].slice(world.below(2)) }
  if (world.below(3) === 0) data.users = [{ id: userId(world) }]
  const all = { ...options, ...(!world.graph.isDisposed && { resolve: world.graph }) }
  try {
    if (world.below(2)) deserialize(world.project, noted(world, data), all)
    else loadTyped(world, data, key, all)
  } catch (error) {
    // A dangling id, or one that is given twice.
    throw /^\$|\$\./.test(error.message) && error.code ? new Refusal(error.message) : error
  }
}

function set(world) {
  const { object, values } = proposal(world)
  object.set(values)
}

const edits = {
  set,
  setAgain: set,
  write(world) {
    const { object, values } = proposal(world)
    const [[key, value]] = Object.entries(values)
    object[key] = value
  },
  validate(world) {
    const { object, values } = proposal(world)
    world.validate(object, values)
  },
  hover: (world) => (world.project.hovered = noted(world, some(world, Card))),
  addCard: (world) => insert(world, cardList(world), new Card({ id: cardId(world) })),
  addUser: (world) => insert(world, world.project.users, new User({ id: userId(world) })),
  removeCard: (world) => remove(world, cardList(world)),
  removeUser: (world) => remove(world, world.project.users),
  bringBack(world) {
    const held = new Set(
      [world.project, ...world.tasks].flatMap((each) => [...parentsIn(each).keys()].slice(1)),
    )
    const row = world.pick(world.tasks.filter((each) => !held.has(each)))
    if (row) insert(world, row instanceof User ? world.project.users : cardList(world), row)
  },
  move: (world) =>
    world.transaction(() => {
      const row = remove(world, cardList(world))
      if (row) insert(world, cardList(world), row)
    }),
  load: (world) => load(world, {}),
  merge: (world) => load(world, { merge: true }),
  upsert: (world) => load(world, { merge: 'upsert' }),
}

export function setUpBoard(world) {
  const project = new Board()
  const [ann, bob] = [new User({ id: 'a' }), new User({ id: 'b' })]
  const first = new Card({ id: 1, assignee: ann, watchers: [ann, bob], due: '2027-01-03' })
  project.users.splice(0, 0, [ann, bob])
  project.tasks.splice(0, 0, [first, new Card({ id: 2, parent: first }), new Card({ id: 3 })])
  const remembering = Object.entries(edits).map(([name, edit]) => [
    name,
    (_world, _choose, depth) => (edit(world), depth === 0 && remember(world)),
  ])
  Object.assign(world, {
    project,
    graph: new world.ObjectGraph(project),
    edits: Object.fromEntries(remembering),
  })
  remember(world)
}
