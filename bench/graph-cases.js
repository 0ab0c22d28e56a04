// The cases of scaling.js for `gobject-ts/graph`: nanoseconds per edit, and per object for a whole document.
import assert from 'node:assert/strict'
import { clone, observeChanges, UndoHistory } from '../dist/graph/index.js'
import { batch, GObject, ListStore, param } from '../dist/index.js'
import { median } from './processes.js'

const link = () => param.object(() => Row)
class Row extends GObject.with({
  properties: { value: param.int(), selected: link(), parent: link(), next: link(), previous: link() },
}) {}
class Table extends Row.with({ properties: { rows: ListStore.param(Row) } }) {}

const [ROUNDS, EDITS] = [5, 100]

function timed(count, action) {
  const start = performance.now()
  action()
  return ((performance.now() - start) * 1e6) / count
}

function table(count, hasLinks) {
  const root = new Table()
  root.rows.splice(
    0,
    0,
    Array.from({ length: count }, () => new Row({ parent: hasLinks ? root : null })),
  )
  return root
}

function chain(count) {
  let next = null
  for (let i = 0; i < count; i++) {
    const row = new Row({ next })
    if (next) next.previous = row
    next = row
  }
  return next
}

function join(first, second) {
  first.next = second
  second.previous = first
}

const removeLast = ({ rows }) => rows.remove(rows.nItems - 1)

// Lists change at their end, but for one case, so that the array's own splice does not hide the graph's share.
function documents(count) {
  const [plain, linked, head] = [table(count), table(count, true), chain(count)]
  const holder = new Row({ next: new Row({ next: linked }), previous: new Row() })
  return [
    [
      plain,
      {
        write: () => plain.rows.last.value++,
        append: () => plain.rows.append(new Row()),
        remove: () => removeLast(plain),
        'remove the first row': () => plain.rows.remove(0),
      },
    ],
    [
      holder,
      {
        'remove a row with a parent link': () => removeLast(linked),
        'select a row, then remove it'() {
          holder.selected = linked.rows.last
          removeLast(linked)
        },
        'move all rows to another holder': () =>
          batch(() => {
            const [a, b] = [holder.next, holder.previous]
            ;[a.next, b.next] = [b.next, a.next]
          }),
      },
    ],
    [
      head,
      {
        'remove from a chain': () => batch(() => join(head, head.next.next)),
        'insert into a chain': () =>
          batch(() => {
            const [row, { next }] = [new Row(), head]
            join(head, row)
            join(row, next)
          }),
      },
    ],
  ]
}

/** `follow` starts on a root, and returns its stopper and the way to take an edit back, if it has one. */
const edits = (follow) => (count) => {
  const times = {}
  const repeat = (label, action) =>
    (times[label] ??= []).push(
      timed(EDITS, () => {
        for (let i = 0; i < EDITS; i++) action()
      }),
    )
  for (const [root, cases] of documents(count)) {
    const { stop, undo } = follow(root)
    for (const [label, edit] of Object.entries(cases)) {
      for (let round = 0; round < ROUNDS; round++) {
        repeat(label, edit)
        if (undo) repeat(`${label}: one undo`, undo)
      }
    }
    stop()
  }
  return Object.fromEntries(Object.entries(times).map(([label, samples]) => [label, median(samples)]))
}

function observed(root) {
  let heard = 0
  const stop = observeChanges(root, () => heard++)
  return { stop: () => (stop(), assert(heard >= ROUNDS * EDITS)) }
}

function recorded(root) {
  const history = new UndoHistory(root)
  return { stop: () => history.dispose(), undo: () => assert(history.undo()) }
}

function wholeDocument(count) {
  const root = table(count, true)
  const perObject = (action) => median(Array.from({ length: 3 }, () => timed(count, action)))
  return {
    'start and stop observing': perObject(() => observeChanges(root, () => {})()),
    clone: perObject(() => assert.equal(clone(root).rows.nItems, count)),
    'remove the first row unobserved, for scale': timed(EDITS, () => {
      for (let i = 0; i < EDITS; i++) root.rows.remove(0)
    }),
  }
}

export const graphCases = [
  ['Objects under observeChanges', edits(observed), 10_000, 100_000],
  ['Objects under UndoHistory', edits(recorded), 10_000, 100_000],
  ['Objects in a document', wholeDocument, 10_000, 100_000],
]
