import { expect, test } from 'vitest'
import { computed, effect, GObject, param } from 'gobject-ts'

class Box extends GObject.with({ properties: { n: param.int(), size: param.int({ computed: true }) } }) {
  get size() {
    return this.n * 10
  }
}

test("super reaches the parent's getter of a computed property", () => {
  class Padded extends Box {
    get size() {
      return super.size + 1
    }
    inner() {
      return super.size
    }
  }
  const box = new Padded({ n: 1 })
  const seen = []
  effect(() => void seen.push({ size: box.size, inner: box.inner() }), { owner: box })
  box.n = 2
  expect(seen).toEqual([
    { size: 11, inner: 10 },
    { size: 21, inner: 20 },
  ])
})

test.each(['owner', 'signal'])('an effect with its own %s outlives the effect that made it', (option) => {
  const [outer, inner, owner, controller] = [new Box(), new Box(), new Box(), new AbortController()]
  const options = option === 'owner' ? { owner } : { signal: controller.signal }
  const seen = []
  const stop = effect(() => {
    if (outer.n === 0) effect(() => void seen.push(inner.n), options)
  })
  outer.n = 1
  inner.n = 1
  stop()
  inner.n = 2
  owner.dispose()
  controller.abort()
  inner.n = 3
  expect(seen).toEqual([0, 1, 2])
})

test('a promise that a getter throws is not kept', () => {
  let isReady = false
  const inner = computed(() => {
    if (!isReady) throw Promise.resolve()
    return 'ready'
  })
  const outer = computed(() => inner.get())
  expect(() => outer.get()).toThrow()
  isReady = true
  expect(outer.get()).toBe('ready')
})
