import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { Cell, codeOf, KeptCell, notificationsOf, thrownBy } from './support.js'

const MAX_DEPTH = 500
const MAX_RUNS = 1001

function chain(links, Class = Cell, options = {}) {
  const cells = Array.from({ length: links + 1 }, () => new Class())
  for (let i = 0; i < links; i++) cells[i].bindProperty('value', cells[i + 1], 'value', options)
  return cells
}

describe.each([
  ['plain properties', Cell],
  ['custom accessors', KeptCell],
])('a chain of 400 bindings between %s', (_, Class) => {
  test('carries a value with one transform for each link', () => {
    let calls = 0
    const cells = chain(400, Class, { syncCreate: false, transformTo: (value) => (calls++, value + 1) })
    cells[0].value = 1
    expect([cells[400].value, calls]).toEqual([401, 400])
  })

  test('carries values both ways, and notifies each object once', () => {
    const cells = chain(400, Class, { bidirectional: true })
    for (const start of [0, 400, 200]) {
      let heard = 0
      for (const cell of cells) cell.connect('notify', () => heard++)
      cells[start].value = start + 1
      expect([new Set(cells.map((cell) => cell.value)), heard]).toEqual([new Set([start + 1]), 401])
    }
  })

  test('hands an error at its end to the writer', () => {
    const cells = chain(400, Class)
    const error = new Error('far away')
    cells[400].connect(
      'notify',
      () => {
        throw error
      },
      { once: true },
    )
    expect(thrownBy(() => (cells[0].value = 1))).toBe(error)
    cells[0].value = 2
    expect(cells[400].value).toBe(2)
  })
})

test('a chain past the depth limit is refused, and works from nearer its end', () => {
  const cells = chain(600)
  expect(codeOf(() => (cells[0].value = 1))).toBe('emission-loop')
  cells[200].value = 2
  expect(cells[600].value).toBe(2)
})

test('a loop that settles on its last allowed run is no error', () => {
  const cell = new Cell()
  cell.connect('notify::value', () => cell.value < MAX_RUNS && cell.value++)
  cell.value = 1
  expect(cell.value).toBe(MAX_RUNS)
})

test.each([2, 3, 50])('a ring of %i bindings that never agree ends, and works once cut', (size) => {
  const cells = chain(size - 1)
  let calls = 0
  const transformTo = (value) => (calls++, value + 1)
  const closing = cells.at(-1).bindProperty('value', cells[0], 'value', { syncCreate: false, transformTo })
  expect(codeOf(() => (cells[0].value = 1))).toBe('emission-loop')
  expect(calls).toBe(MAX_RUNS)
  closing.unbind()
  cells[0].value = -1
  expect(cells.at(-1).value).toBe(-1)
})

// The signal that each step listens to, and how it sets off the next.
const steps = {
  write: ['notify::value', (cell) => cell.value++],
  notify: ['notify::value', (cell) => cell.notify('value')],
  set: ['notify::value', (cell) => cell.set({ value: cell.value + 1, other: cell.other + 1 })],
  frozen: ['notify::value', (cell) => cell.withFrozenNotify(() => cell.value++)],
  thaw: ['notify::value', (cell) => (cell.freezeNotify(), cell.value++, cell.thawNotify())],
  nested: ['ping', (cell) => cell.emit('ping')],
  detailed: ['ping::again', (cell) => cell.emit('ping::again')],
  restart: ['settle', (cell) => cell.emit('settle')],
}

const manners = {
  'let the error pass': (next) => next(),
  'catch the error': (next) => void thrownBy(next),
  'catch the error and retry': (next) => thrownBy(next) && thrownBy(next),
  'throw an error of their own': (next) => {
    thrownBy(next)
    throw new Error('mine')
  },
}

/** Runs a ring with `width` handlers at each step. The fuse turns an explosion into a failure, not a hang. */
function runRing(kinds, width, manner) {
  const cells = kinds.map(() => new Cell())
  const stop = new AbortController()
  const fire = (index) => steps[kinds[index]][1](cells[index])
  let calls = 0
  for (const [index, kind] of kinds.entries()) {
    const handler = () => ++calls < 500_000 && manners[manner](() => fire((index + 1) % kinds.length))
    for (let i = 0; i < width; i++) cells[index].connect(steps[kind][0], handler, { signal: stop.signal })
  }
  const error = thrownBy(() => fire(0))
  stop.abort()
  return { error, calls, heard: cells.map((cell) => notificationsOf(cell, 'value', -1)) }
}

describe.each(Object.keys(manners))('a loop whose handlers %s', (manner) => {
  test.each(Object.keys(steps))('ends at the limit when each of three goes on by "%s"', (kind) => {
    const { error, calls, heard } = runRing([kind], 3, manner)
    expect(error.code).toBe('emission-loop')
    expect(error.message).toContain(`Cell "${steps[kind][0]}"`)
    expect(calls).toBe(steps[kind][0].startsWith('ping') ? MAX_DEPTH : MAX_RUNS)
    expect(heard).toEqual([1])
  })
})

test('any ring of steps ends within one pass for each restart, and names its signals', () => {
  const kinds = fc.array(fc.constantFrom(...Object.keys(steps)), { minLength: 1, maxLength: 4 })
  const ends = fc.property(
    kinds,
    fc.integer({ min: 1, max: 3 }),
    fc.constantFrom(...Object.keys(manners)),
    (ring, width, manner) => {
      const { error, calls, heard } = runRing(ring, width, manner)
      expect(error.code).toBe('emission-loop')
      for (const kind of ring) expect(error.message).toContain(steps[kind][0])
      expect(calls).toBeLessThanOrEqual((MAX_RUNS + 1) * ring.length * width ** (ring.length - 1))
      expect(heard).toEqual(ring.map(() => 1))
    },
  )
  fc.assert(ends, { seed: 1, numRuns: 40 })
})

test('a loop through an emission hook ends', () => {
  const cell = new Cell()
  let calls = 0
  const removers = [1, 2].map(() => Cell.addEmissionHook('ping', () => (calls++, cell.emit('ping'))))
  const code = codeOf(() => cell.emit('ping'))
  for (const remove of removers) remove()
  expect([code, calls]).toEqual(['emission-loop', MAX_DEPTH])
})

test('a loop that a thaw sets off does not cost the other queued properties their notification', () => {
  const cell = new Cell()
  let heard = 0
  cell.connect('notify::value', () => cell.value++)
  cell.connect('notify::other', () => heard++)
  expect(codeOf(() => cell.set({ other: 1, value: 1 }))).toBe('emission-loop')
  expect(heard).toBe(1)
})

test.each([
  [12, 2],
  [40, 2],
  [40, 5],
])('a ring of %i objects with %i handlers each ends without trying every path', (size, width) => {
  const ring = Array.from({ length: size }, () => 'write')
  const { error, calls, heard } = runRing(ring, width, 'catch the error')
  expect(error?.code).toBe('emission-loop')
  expect(calls).toBeLessThan(201_000)
  expect(heard).toEqual(ring.map(() => 1))
})

test('a handler may write its own property thousands of times if it then settles', () => {
  const cell = new Cell()
  cell.connect('notify::value', () => {
    while (cell.value < 5000) cell.value++
  })
  cell.value = 1
  expect(cell.value).toBe(5000)
})
