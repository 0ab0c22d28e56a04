import { computed as derive, effect, GObject, ListStore, param } from 'gobject-ts'
import { enableVueTracking } from 'gobject-ts/vue'
import { setTimeout } from 'node:timers/promises'
import { expect, test, vi } from 'vitest'
import { computed, createSSRApp, effectScope, h, ref, watchSyncEffect } from 'vue'
import { renderToString } from 'vue/server-renderer'

enableVueTracking()

class Cell extends GObject.with({ properties: { value: param.int() } }) {}

test('a computed value that is first read in a handler, inside a watcher, tracks for itself alone', () => {
  const [written, read] = [new Cell(), new Cell()]
  const double = computed(() => read.value * 2)
  written.connect('notify', () => double.value)
  let runs = 0
  watchSyncEffect(() => (written.value = ++runs))
  read.value = 2
  expect([double.value, runs]).toEqual([4, 1])
})

test('a watcher that a handler makes ends with the scope of the writer', () => {
  const [written, read] = [new Cell(), new Cell()]
  const seen = []
  written.connect('notify', () => watchSyncEffect(() => seen.push(read.value)))
  const scope = effectScope()
  scope.run(() => watchSyncEffect(() => (written.value = 1)))
  read.value = 1
  scope.stop()
  read.value = 2
  expect(seen).toEqual([0, 1])
})

test('what a synchronous watcher reads is no dependency of the effect that wrote', () => {
  const [written, other] = [new Cell(), new Cell()]
  watchSyncEffect(() => written.value + other.value)
  let runs = 0
  effect(() => (written.value = ++runs))
  other.value = 1
  expect(runs).toBe(1)
})

test('a synchronous watcher that writes starts no effect ahead of the bindings', () => {
  const [source, bound, copy] = [new Cell(), new Cell(), new Cell()]
  source.bindProperty('value', bound, 'value')
  watchSyncEffect(() => (copy.value = source.value))
  const seen = []
  effect(() => void seen.push([source.value, bound.value, copy.value].join()))
  source.value = 1
  expect(seen).toEqual(['0,0,0', '1,1,1'])
})

test('a watcher that is never stopped is collected with its model', async () => {
  const reference = (() => {
    const cell = new Cell()
    watchSyncEffect(() => cell.value)
    return new WeakRef(cell)
  })()
  await setTimeout()
  gc()
  expect(reference.deref()).toBeUndefined()
})

test('reads outside Vue take no memory', () => {
  const cells = Array.from({ length: 100_000 }, () => new Cell({ value: 1 }))
  const heap = () => (gc(), process.memoryUsage().heapUsed)
  const before = heap()
  const sum = cells.reduce((sum, cell) => sum + cell.value, 0)
  expect((heap() - before) / cells.length).toBeLessThan(10)
  expect(sum).toBe(cells.length)
})

test('the server renders the values of each request', async () => {
  const list = new ListStore(Cell, [new Cell({ value: 1 })])
  const render = () => h('p', [...list].map((cell) => cell.value).join())
  expect(await renderToString(createSSRApp({ render }))).toBe('<p>1</p>')
  list.append(new Cell({ value: 2 }))
  expect(await renderToString(createSSRApp({ render }))).toBe('<p>1,2</p>')
})

test('tracking works with a Vue whose track() returns nothing, as its type says', async () => {
  vi.resetModules()
  vi.doMock('vue', async (original) => {
    const vue = await original()
    const customRef = (create) => vue.customRef((track, trigger) => create(() => void track(), trigger))
    return { ...vue, customRef }
  })
  const fresh = await import('gobject-ts')
  ;(await import('gobject-ts/vue')).enableVueTracking()
  const other = new (class Other extends fresh.GObject.with({
    properties: { value: fresh.param.int() },
  }) {})()
  const double = computed(() => other.value * 2)
  expect(double.value).toBe(0)
  other.value = 2
  expect(double.value).toBe(4)
})

test('one of our computed values works from inside a ref', () => {
  const cell = new Cell({ value: 2 })
  expect(ref(derive(() => cell.value * 2)).value.get()).toBe(4)
})

test('a watcher that writes in the middle of a set cannot get a broken rule past it', () => {
  class Budget extends GObject.with({
    properties: { a: param.int(), b: param.int(), c: param.int() },
    rules: { within: ({ a, b, c }) => a + b + c <= 10 },
  }) {}
  const budget = new Budget()
  const stop = watchSyncEffect(() => budget.a > 0 && (budget.c = 5))
  expect(() => budget.set({ a: 1, b: 8 })).toThrow('within')
  stop()
  expect(budget.toJSON()).toEqual({ a: 0, b: 0, c: 0 })
})

test("a rule sees the new value through one of Vue's computed values", () => {
  class Cart extends GObject.with({
    properties: { count: param.int() },
    rules: { small: ({ count }) => count === 0 || total.value < 10 },
  }) {}
  const cart = new Cart()
  const total = computed(() => cart.count * 2)
  expect(total.value).toBe(0)
  expect(() => (cart.count = 9)).toThrow('small')
  expect({ count: cart.count, total: total.value }).toEqual({ count: 0, total: 0 })
})
