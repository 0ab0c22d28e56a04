import { GObject, param } from 'gobject-ts'
import { describeType, toGir, toJsonSchema, toMermaid } from 'gobject-ts/inspect'
import { expect, test } from 'vitest'
import { compile } from './schemas/support.js'

class User extends GObject.with({
  properties: { userId: param.string({ identifier: true }), friend: param.ref(() => User) },
}) {}
class Task extends GObject.with({
  properties: {
    author: param.object(User),
    assignee: param.ref(User, { onRemove: 'remove' }),
    watchers: param.array(param.ref(User)),
    roles: param.record(param.ref(User)),
    due: param.day({ nullable: true, min: '2000-01-01' }),
  },
}) {}

test('a description tells references from ownership, and marks the identifier', () => {
  expect(describeType(Task).properties).toMatchObject([
    { kind: 'object' },
    { kind: 'ref', type: 'User', onRemove: 'remove' },
    { element: { kind: 'ref' } },
    { element: { kind: 'ref' } },
    { kind: 'day', type: 'GDate', min: '2000-01-01', nullable: true, default: null },
  ])
  expect(describeType(User).properties.map(({ identifier }) => identifier)).toEqual([true, undefined])
})

test('a diagram and a GIR file show references, identifiers and days', () => {
  const diagram = toMermaid([Task])
  for (const line of [
    'Task --> User : author',
    'Task ..> User : assignee',
    'Task ..> "*" User : watchers',
    '#123;identifier#125;',
  ])
    expect(diagram).toContain(line)
  const gir = toGir('Work', '1.0', [Task])
  for (const name of ['GLib.Date', 'gobject-ts.identifier', 'gobject-ts.reference'])
    expect(gir).toContain(`name="${name}"`)
})

test('the schema of a day is a date', () => {
  const validate = compile(Task)
  expect(['2024-02-29', null, '2023-02-29', '2024-02-29T00:00:00Z'].map((due) => validate({ due }))).toEqual([
    true,
    true,
    false,
    false,
  ])
  expect(JSON.stringify(toJsonSchema(Task))).toContain('"format":"date"')
})

test('the schema of a reference takes an id, or an object that has it', () => {
  const validate = compile(Task, { strict: true })
  const good = ['u1', null, { userId: 'u1', other: 1 }, { 'user-id': 'u1' }]
  const bad = [1, true, {}, { userId: 1 }, ['u1']]
  expect([...good, ...bad].filter((assignee) => validate({ assignee }))).toEqual(good)
})

test('JSON.stringify gives the id for a reference, and so meets no cycle', () => {
  const ada = new User({ userId: 'ada' })
  const bo = (ada.friend = new User({ userId: 'bo', friend: ada }))
  const task = new Task({ author: ada, watchers: [ada, bo], roles: { lead: bo } })
  expect(JSON.parse(JSON.stringify(task))).toEqual({
    author: { userId: 'ada', friend: 'bo' },
    assignee: null,
    watchers: ['ada', 'bo'],
    roles: { lead: 'bo' },
    due: null,
  })
})

test('JSON.stringify gives a 64-bit id as text, and the type of a target without an identifier', () => {
  class Loop extends GObject.with({ properties: { next: param.ref(GObject) } }) {}
  class Row extends GObject.with({ properties: { id: param.int64({ identifier: true }) } }) {}
  const loop = new Loop({ next: new Row({ id: 7n }) })
  expect(JSON.stringify(loop)).toBe('{"next":"7"}')
  loop.next = loop
  expect(JSON.stringify(loop)).toBe('{"next":"[Loop]"}')
})
