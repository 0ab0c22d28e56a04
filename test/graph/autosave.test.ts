import { effect, GObject, ListStore, param, transaction } from 'gobject-ts'
import { autosave, observeChanges, UndoHistory, withOrigin } from 'gobject-ts/graph'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { reactive } from 'vue'
import { dropClock, pass, useClock } from '../support/clock.js'

class Row extends GObject.with({ properties: { size: param.int() } }) {}
class Note extends GObject.with({
  properties: {
    title: param.string(),
    secret: param.string({ writeOnly: true }),
    rows: ListStore.param(Row),
    saver: param.object(GObject),
  },
}) {}

beforeEach(useClock)
afterEach(dropClock)

/** Each save stays under way until the test settles it. */
function setUp(options = {}) {
  const note = new Note()
  const history = new UndoHistory(note)
  const saves = []
  const save = () => new Promise((resolve, reject) => saves.push({ title: note.title, resolve, reject }))
  const saver = autosave(note, save, { delay: 100, history, ...options })
  const state = () => ({ status: saver.status, titles: saves.map(({ title }) => title) })
  return { note, history, saves, saver, state }
}

test('saves once the edits pause, and then marks the history', async () => {
  const { note, history, saves, saver, state } = setUp()
  const seen = []
  effect(() => void seen.push([note.title, saver.status, history.isDirty]))
  note.title = 'a'
  await pass(99)
  note.title = 'b'
  await pass(99)
  expect(state()).toEqual({ status: 'waiting', titles: [] })
  await pass(1)
  expect(state()).toEqual({ status: 'saving', titles: ['b'] })
  saves[0].resolve()
  await pass(1000)
  expect(state()).toEqual({ status: 'saved', titles: ['b'] })
  expect(seen.filter(([, status]) => status === 'saved')).toEqual([
    ['', 'saved', false],
    ['b', 'saved', false],
  ])
})

test('an edit during a save causes another, after it', async () => {
  const { note, history, saves, state } = setUp()
  note.title = 'a'
  await pass(100)
  note.title = 'b'
  await pass(1000)
  expect(state()).toEqual({ status: 'saving', titles: ['a'] })
  saves[0].resolve()
  await pass()
  expect({ ...state(), isDirty: history.isDirty }).toEqual({
    status: 'saving',
    titles: ['a', 'b'],
    isDirty: true,
  })
})

test.each([
  ['an edit', ({ note }) => (note.title = 'b')],
  ['flush()', ({ saver }) => void saver.flush()],
])('a failed save is tried again only at %s', async (_, retry) => {
  const { note, history, saves, saver } = setUp()
  const error = new Error('full')
  const state = () => ({
    status: saver.status,
    error: saver.error,
    isDirty: history.isDirty,
    saves: saves.length,
  })
  note.title = 'a'
  await pass(100)
  saves[0].reject(error)
  await pass(1000)
  expect(state()).toEqual({ status: 'failed', error, isDirty: true, saves: 1 })
  retry({ note, saver })
  await pass(100)
  saves[1].resolve()
  await pass()
  expect(state()).toEqual({ status: 'saved', error: null, isDirty: false, saves: 2 })
})

test('a save that throws at once fails, and flush() rejects with its error', async () => {
  const note = new Note()
  const saver = autosave(note, () => JSON.parse('{'))
  note.title = 'a'
  await expect(saver.flush()).rejects.toThrow(SyntaxError)
  expect(saver.status).toBe('failed')
})

test('flush() saves at once, and waits for the edits before it', async () => {
  const { note, saves, saver, state } = setUp()
  await saver.flush()
  note.title = 'a'
  void saver.flush()
  expect(state()).toEqual({ status: 'saving', titles: ['a'] })
  note.title = 'b'
  const done = vi.fn()
  void saver.flush().then(done)
  saves[0].resolve()
  await pass()
  expect(done).not.toHaveBeenCalled()
  saves[1].resolve()
  await pass(1000)
  expect(done).toHaveBeenCalled()
  expect(state()).toEqual({ status: 'saved', titles: ['a', 'b'] })
})

test('a failed transaction is no edit, and flush() in it saves none of its values', async () => {
  const { note, saver, state } = setUp()
  const refused = () => {
    note.title = 'never'
    void saver.flush()
    throw new Error('no')
  }
  expect(() => transaction(refused)).toThrow('no')
  await pass(1000)
  expect(state()).toEqual({ status: 'saved', titles: [] })
  note.title = 'a'
  expect(() => transaction(refused)).toThrow('no')
  await pass()
  expect(state()).toEqual({ status: 'saving', titles: ['a'] })
})

test.each([
  ['a write-only', (note) => (note.secret = 'x')],
  ['a foreign', (note) => withOrigin('server', () => (note.title = 'x'))],
  ["a list's", (note) => note.rows.append(new Row())],
])('%s change is an edit', (_, edit) => {
  const { note, saver } = setUp()
  edit(note)
  expect(saver.status).toBe('waiting')
})

test('a change of a row that has left is no edit', async () => {
  const note = new Note()
  const saver = autosave(note, () => {})
  const row = new Row()
  note.rows.append(row)
  note.rows.remove(0)
  await saver.flush()
  row.size = 1
  expect(saver.status).toBe('saved')
})

test('what a save edits is saved next', async () => {
  const note = new Note()
  const history = new UndoHistory(note)
  const saver = autosave(note, () => (note.title = 'stamped'), { history })
  note.title = 'a'
  await saver.flush()
  expect({ status: saver.status, isDirty: history.isDirty }).toEqual({ status: 'waiting', isDirty: true })
  await pass(500)
  expect({ status: saver.status, isDirty: history.isDirty }).toEqual({ status: 'saved', isDirty: false })
})

test('starts by waiting if the history is dirty', () => {
  const { note, history } = setUp()
  note.title = 'a'
  expect(autosave(note, () => {}, { history }).status).toBe('waiting')
})

test.each(['signal', 'root', 'saver'])('ends with its %s, and flush() tells of lost edits', async (end) => {
  const controller = new AbortController()
  const { note, saves, saver } = setUp({ signal: controller.signal })
  note.title = 'a'
  await pass(100)
  note.title = 'b'
  if (end === 'signal') controller.abort()
  else (end === 'root' ? note : saver).dispose()
  saves[0].resolve()
  await pass(1000)
  expect({ saves: saves.length, isDisposed: saver.isDisposed }).toEqual({ saves: 1, isDisposed: true })
  await expect(saver.flush()).rejects.toMatchObject({ code: 'disposed' })
})

test('does not start with an aborted signal', () => {
  expect(setUp({ signal: AbortSignal.abort() }).saver.isDisposed).toBe(true)
})

test('its status has no origin and makes no step', async () => {
  const note = new Note()
  const saver = (note.saver = autosave(note, () => {}))
  const history = new UndoHistory(note)
  const mirror = new Note()
  const origins = new Set()
  saver.connect('notify::status', () => (mirror.title = saver.status))
  observeChanges(mirror, (changes) => changes.forEach(({ origin }) => origins.add(origin)))
  await withOrigin('server', () => ((note.title = 'a'), { saved: saver.flush() })).saved
  expect({ origins: [...origins], canUndo: history.canUndo }).toEqual({
    origins: [undefined],
    canUndo: false,
  })
})

test('Vue does not proxy it', () => {
  const { saver } = setUp()
  expect(reactive({ saver }).saver).toBe(saver)
})

test.each([{ delay: -1 }, { delay: NaN }, { delay: Infinity }, { history: {} }, { wait: 1 }])(
  'refuses the options %o',
  (options) => expect(() => setUp(options)).toThrow(expect.objectContaining({ code: 'invalid-argument' })),
)
