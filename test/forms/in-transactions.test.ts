import { GObject, ListStore, param, transaction } from 'gobject-ts'
import { Draft, validate } from 'gobject-ts/forms'
import { ObjectGraph } from 'gobject-ts/graph'
import { expect, test } from 'vitest'
import { Issue, Project } from './models.js'

const STOP = new Error('Stop')

function takeBack(action) {
  const attempt = () => {
    action()
    throw STOP
  }
  expect(() => transaction(attempt)).toThrow(STOP)
}

test.each([
  ['an object', () => new Issue({ title: 'Old' })],
  ['a class', () => Issue],
])(
  'a commit for %s that its transaction takes back resolves to null, and keeps the edits',
  async (_, make) => {
    const draft = new Draft(make())
    draft.values.title = 'New'
    const results = []
    const commit = () => transaction(() => void results.push(draft.commit()))
    takeBack(commit)
    expect([await results[0], draft.values.title, draft.isDirty]).toEqual([null, 'New', true])
    commit()
    expect((await results[1]).title).toBe('New')
  },
)

test('validating each row before writing it runs the rules a few times a row', () => {
  let runs = 0
  class Row extends GObject.with({
    properties: { size: param.int(), limit: param.ref(() => Row) },
    rules: { fits: ({ size, limit }) => (runs++, !limit || size <= limit.size) },
  }) {}
  const limit = new Row({ size: 9 })
  const rows = Array.from({ length: 300 }, () => new Row({ limit }))
  new ObjectGraph(new ListStore(Row, [limit, ...rows]))
  runs = 0
  transaction(() => {
    for (const row of rows) if (validate(row, { size: 5 }).length === 0) row.size = 5
  })
  expect(rows.every(({ size }) => size === 5)).toBe(true)
  expect(runs / rows.length).toBeLessThan(20)
})

test('earlier trials of a transaction change no verdict, in it or after it', () => {
  let seed = 1
  const below = (count) => (seed = (seed * 48271) % 2147483647) % count
  const issues = Array.from({ length: 5 }, () => new Issue({ title: 'Issue' }))
  new ObjectGraph(new Project({ issues: new ListStore(Issue, issues) }))
  const verdicts = new Set()
  function step() {
    const issue = issues[below(5)]
    const values = below(2) ? { end: below(9) } : { parent: issues[below(7)] ?? null }
    const after = (each, key) => (each === issue && key in values ? values[key] : each[key])
    const isSound = issues.every(
      (each) => !after(each, 'parent') || after(each, 'end') <= after(after(each, 'parent'), 'end'),
    )
    verdicts.add(isSound)
    expect(validate(issue, values).length === 0).toBe(isSound)
    if (isSound && below(2)) issue.set(values)
  }
  function steps(depth) {
    for (let left = 6; left > 0; left--) {
      if (depth > 1 || below(4)) step()
      else (below(2) ? takeBack : transaction)(() => steps(depth + 1))
    }
  }
  for (let round = 0; round < 300; round++) steps(0)
  expect(verdicts.size).toBe(2)
})
