import { computed, effect, GObject, ListStore, param, transaction, untracked } from 'gobject-ts'
import { expect, test } from 'vitest'
import { expectRefusal } from '../types/support.js'

class Cell extends GObject.with({ properties: { n: param.int() } }) {}

const cells = (count) => Array.from({ length: count }, () => new Cell())
function record(read, options?) {
  const seen = []
  effect(() => void seen.push(read()), options)
  return seen
}

test("a frozen object's effects wait for its thaw, and no others do", () => {
  const [a, b, other] = cells(3)
  a.bindProperty('n', b, 'n')
  const [sums, others] = [record(() => a.n + b.n), record(() => other.n)]
  a.freezeNotify()
  a.n = other.n = 1
  expect([sums, others]).toEqual([[0], [0, 1]])
  a.thawNotify()
  expect(sums).toEqual([0, 2])
})

test('no effect runs for a failed transaction, whatever was read in it', () => {
  const [cell] = cells(1)
  const list = new ListStore(Cell)
  const sum = computed(() => cell.n + list.nItems + list.toArray().length)
  const seen = [record(() => sum.get()), record(() => cell.n), record(() => list.first)]
  const failing = () => {
    cell.n = 1
    expect(sum.get()).toBe(1)
    list.append(new Cell())
    expect(sum.get()).toBe(3)
    throw new Error('no')
  }
  expect(() => transaction(failing)).toThrow(/^no$/)
  expect([sum.get(), ...seen]).toEqual([0, [0], [0], [undefined]])
})

test('handlers, transforms, checks, rules and the work of a list are no dependencies', () => {
  const [read, bound] = cells(2)
  class Guarded extends GObject.with({
    properties: { n: param.int({ check: () => read.n >= 0 }) },
    rules: { fine: () => read.n >= 0 },
  }) {}
  const list = new ListStore(Cell)
  const runs = record(() => {
    const guarded = new Guarded()
    guarded.connect('notify', () => read.n)
    guarded.bindProperty('n', bound, 'n', { transformTo: () => read.n })
    guarded.n = 1
    read.watch('n', () => {})
    list.insert(0, new Cell())
    return untracked(() => read.n)
  })
  read.n = 1
  list.removeAll()
  expect(runs).toEqual([0])
})

test('an effect ends with its signal or its owner, and cleans up', () => {
  const [cell, owner] = cells(2)
  const controller = new AbortController()
  const events = []
  for (const options of [{ owner }, { signal: controller.signal }, { signal: AbortSignal.abort() }])
    effect(() => (events.push(cell.n), () => events.push('clean')), options)
  owner.dispose()
  controller.abort()
  cell.n = 1
  expect(events).toEqual([0, 0, 'clean', 'clean'])
})

test('a throwing effect or handler starves no effect, and the writer gets the errors', () => {
  const [cell] = cells(1)
  cell.connect('notify', () => JSON.parse('{'))
  effect(() => cell.n && null.x)
  const seen = record(() => cell.n)
  expect(() => (cell.n = 1)).toThrow(AggregateError)
  expect(seen).toEqual([0, 1])
})

test('a loop names its members, and everything works afterwards', () => {
  const [a, b] = cells(2)
  const doubled = computed(() => a.n * 2)
  effect(function ping() {
    b.n = doubled.get() / 2
  })
  effect(function pong() {
    if (b.n > 0) a.n = b.n + 1
  })
  const { message } = expectRefusal(() => (a.n = 1), 'emission-loop')
  for (const name of ['ping', 'pong', 'Cell.n']) expect(message).toContain(name)
  a.n = -5
  expect(b.n).toBe(-5)
})

test('a chain of 1,000 computed values works, observed or not', () => {
  const [cell] = cells(1)
  let last = computed(() => cell.n)
  for (let i = 1; i < 1000; i++) {
    const previous = last
    last = computed(() => previous.get() + 1)
  }
  expect(last.get()).toBe(999)
  cell.n = 1
  const seen = record(() => last.get())
  cell.n = 2
  expect(seen).toEqual([1000, 1001])
})

test('a chain of 1,000 computed properties works', () => {
  class Step extends Cell.with({
    properties: { previous: param.object(() => Step), total: param.int({ computed: true }) },
  }) {
    get total() {
      return this.n + (this.previous?.total ?? 0)
    }
  }
  const first = new Step()
  let last = first
  for (let i = 1; i < 1000; i++) last = new Step({ n: 1, previous: last })
  const seen = record(() => last.total)
  first.n = 1
  expect(seen).toEqual([999, 1000])
})

test('100,000 effects on one property run once each', () => {
  const [cell] = cells(1)
  let sum = 0
  const stops = Array.from({ length: 100_000 }, () => effect(() => void (sum += cell.n)))
  cell.n = 1
  for (const stop of stops) stop()
  cell.n = 2
  expect(sum).toBe(100_000)
})

test('stopped effects and unobserved objects are collected while what they read lives on', async () => {
  const [source] = cells(1)
  class Mirror extends GObject.with({ properties: { n: param.int({ computed: true }) } }) {
    get n() {
      return source.n
    }
  }
  const used = (use) => {
    const mirror = new Mirror()
    use(mirror)
    return new WeakRef(mirror)
  }
  const references = [
    used((mirror) => mirror.n),
    used((mirror) => computed(() => mirror.n).get()),
    used((mirror) => effect(() => mirror.n)()),
    used((mirror) => mirror.watch('n', () => {})()),
    used((mirror) => (mirror.connect('notify', () => {}), mirror.dispose())),
    used((mirror) => mirror.watch('n', () => {})),
  ]
  await new Promise((resolve) => setTimeout(resolve))
  globalThis.gc()
  expect(references.map((each) => each.deref() !== undefined)).toEqual([
    false,
    false,
    false,
    false,
    false,
    true,
  ])
  expect(source.n).toBe(0)
})
