// A model that lives under an `ObjectGraph`: ids, references of each `onRemove`, and rules across objects.
import { GObject, ListStore, param } from 'gobject-ts'
import { STORED } from '../model.js'

export class User extends GObject.with({
  properties: {
    id: param.string({ identifier: true, required: true }),
    isActive: param.boolean({ default: true }),
  },
}) {}

export const CARD_RULES = {
  dueInTime: ({ due, parent }) =>
    !due || !parent?.due || due <= parent.due || { property: 'due', reason: 'Late' },
  staffed: ({ points, assignee }) => points < 4 || assignee?.isActive === true,
}

export class Card extends GObject.with({
  properties: {
    id: param.int({ identifier: true, required: true }),
    points: param.int({ min: 0 }),
    due: param.day({ nullable: true, max: '2027-01-05' }),
    assignee: param.ref(User),
    owner: param.ref(User, { onRemove: 'refuse' }),
    parent: param.ref(() => Card, { onRemove: 'remove' }),
    watchers: param.array(param.ref(User)),
    signers: param.array(param.ref(User, { onRemove: 'refuse' })),
    needs: param.array(param.ref(() => Card, { onRemove: 'remove' })),
    steps: ListStore.param(() => Card),
  },
  rules: CARD_RULES,
}) {}

export const BOARD_RULES = {
  affordable: ({ tasks, budget }) => tasks.toArray().reduce((sum, { points }) => sum + points, 0) <= budget,
}

export class Board extends GObject.with({
  properties: {
    budget: param.int({ default: 8 }),
    users: ListStore.param(User),
    tasks: ListStore.param(Card),
    archive: ListStore.param(Card),
    current: param.ref(Card),
    hovered: param.ref(Card, { transient: true }),
  },
  rules: BOARD_RULES,
}) {}

export const REFERENCES = ['assignee', 'owner', 'parent', 'watchers', 'signers', 'needs', 'current']

STORED.set(User, ['id', 'isActive'])
STORED.set(Card, ['id', 'points', 'due', ...REFERENCES.slice(0, -1), 'steps'])
STORED.set(Board, ['budget', 'users', 'tasks', 'archive', 'current'])

/** Each object that the board owns, with its parent. */
export function parentsIn(board) {
  const parents = new Map([[board, undefined]])
  for (const parent of parents.keys())
    for (const key of ['users', 'tasks', 'archive', 'steps'])
      for (const row of parent[key] ?? []) parents.set(row, parent)
  return parents
}

export const owned = (board, Class) => [...parentsIn(board).keys()].filter((each) => each instanceof Class)

export const targetsOf = (object) => REFERENCES.flatMap((key) => object[key] ?? [])
