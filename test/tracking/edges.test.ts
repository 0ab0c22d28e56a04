import { batch, computed, effect, GObject, ListStore, param, transaction, untracked } from 'gobject-ts'
import { expect, test } from 'vitest'

class Cell extends GObject.with({ properties: { n: param.int() } }) {}
class Hidden extends Cell {
  #n = 0
  get n() {
    return this.#n
  }
  set n(n) {
    this.#n = n
  }
}
class Doubled extends Cell.with({ properties: { twice: param.int({ computed: true }) } }) {
  get twice() {
    return this.n * 2
  }
}

function record(read) {
  const seen = []
  effect(() => void seen.push(read()))
  return seen
}
function takeBack(action) {
  const failing = () => {
    action()
    throw new Error('no')
  }
  expect(() => transaction(failing)).toThrow(/^no$/)
}
function attempt(value) {
  try {
    return value.get()
  } catch (error) {
    return error.code
  }
}

test('an effect that is the first to read something, inside a failed transaction, sees the way back', () => {
  const [list, hidden] = [new ListStore(Cell), new Hidden()]
  let seen
  takeBack(() => {
    list.append(new Cell())
    hidden.n = 1
    transaction(() => (seen = [record(() => list.toArray().length), record(() => hidden.n)]))
  })
  expect(seen).toEqual([
    [1, 0],
    [1, 0],
  ])
})

test('one failed transaction does not make an effect run for the next', () => {
  const list = new ListStore(Cell)
  effect(() => void list.toArray())()
  takeBack(() => list.append(new Cell()))
  const seen = record(() => list.toArray().length)
  takeBack(() => list.append(new Cell()))
  expect(seen).toEqual([0])
})

test('a listener that starts from a passing value of a computed property hears the lasting one', () => {
  const [source, target] = [new Doubled(), new Cell()]
  const heard = []
  source.connect('notify::twice', () => heard.push(source.twice))
  takeBack(() => {
    source.n = 1
    source.watch('twice', (twice) => heard.push(`late ${twice}`))
  })
  transaction(() => {
    source.n = 2
    source.bindProperty('twice', target, 'n')
    target.n = source.twice
    source.n = 0
  })
  expect([heard, target.n]).toEqual([['late 0'], 0])
})

test("a failed transaction restores the accessors that a computed property's setter writes", () => {
  const [hidden, list] = [new Hidden({ n: 1 }), new ListStore(Cell)]
  class Total extends GObject.with({ properties: { n: param.int({ computed: true }) } }) {
    get n() {
      return hidden.n + list.nItems
    }
    set n(n) {
      hidden.n = n - list.nItems
    }
  }
  const total = new Total()
  takeBack(() => {
    total.n = 5
    list.append(new Cell())
  })
  expect([hidden.n, total.n]).toEqual([1, 1])
})

test('a listener from a failed inner transaction hears no value that the outer one takes back', () => {
  class Writable extends Cell.with({ properties: { copy: param.int({ computed: true }) } }) {
    get copy() {
      return this.n
    }
    set copy(n) {
      this.n = n
    }
  }
  const cell = new Writable()
  const heard = []
  takeBack(() => {
    cell.n = 1
    takeBack(() => {
      cell.copy = 2
      cell.watch('copy', (copy) => heard.push(copy))
    })
  })
  expect(heard).toEqual([0])
})

test('a value that reads nothing wakes with its reader', async () => {
  const cell = new Cell()
  const one = computed(() => 1)
  const sum = computed(() => one.get() + Math.sign(cell.n))
  cell.n = 1
  expect(sum.get()).toBe(2)
  const other = new Cell()
  record(() => other.n)
  await Promise.resolve()
  other.n = 1
  expect(sum.get()).toBe(2)
})

test.each([0, 1, 2, 3])('an effect %i values away from a cycle sees it come and go', (distance) => {
  const cell = new Cell()
  const a = computed(() => (cell.n ? c.get() : 0))
  const b = computed(() => a.get())
  const c = computed(() => b.get())
  let last = c
  for (let i = 0; i < distance; i++) {
    const previous = last
    last = computed(() => previous.get())
  }
  const seen = record(() => attempt(last))
  cell.n = 1
  cell.n = 0
  expect(seen).toEqual([0, 'dependency-cycle', 0])
})

test('a getter may stop the effect for which it runs', () => {
  const cell = new Cell()
  const inner = computed(() => (cell.n && stop(), cell.n))
  const outer = computed(() => inner.get())
  const stop = effect(() => void outer.get())
  cell.n = 1
  expect(outer.get()).toBe(1)
})

test('a getter that stops one effect does not hide its change from another', () => {
  const [cell, trigger] = [new Cell(), new Cell()]
  const shared = computed(() => (cell.n && stop(), cell.n))
  const seen = record(() => shared.get())
  // This makes the second effect due first.
  const first = computed(() => trigger.n)
  const stop = effect(() => void (first.get(), shared.get()))
  batch(() => {
    trigger.n = 1
    trigger.n = 0
    cell.n = 1
  })
  expect(seen).toEqual([0, 1])
})

test('a value that falls asleep while it is checked is fresh all the same', () => {
  const cell = new Cell()
  const others = Array.from({ length: 600 }, () => computed(() => cell.n))
  const inner = computed(() => (cell.n && untracked(() => others.map((each) => each.get())), cell.n))
  const outer = computed(() => inner.get())
  expect(outer.get()).toBe(0)
  cell.n = 1
  expect(outer.get()).toBe(1)
})

test('a long synchronous run does not keep all the values that it has read', () => {
  const cell = new Cell()
  globalThis.gc()
  const before = process.memoryUsage().heapUsed
  for (let i = 0; i < 2500; i++) {
    const ballast = Array.from({ length: 2000 })
    computed(() => cell.n + ballast.length).get()
  }
  globalThis.gc()
  // All of them would be 20 MB or more.
  expect(process.memoryUsage().heapUsed - before).toBeLessThan(12e6)
})

test('a computed value shows nothing of the graph behind it', () => {
  const inner = computed(() => 2)
  const outer = computed(() => inner.get() * 3)
  const stop = effect(() => outer.get())
  expect(Reflect.ownKeys(inner)).toEqual([])
  expect(JSON.stringify({ inner, outer })).toBe('{"inner":{},"outer":{}}')
  expect(outer.get()).toBe(6)
  stop()
})

test('a computed value tells 0 from -0, and takes NaN for NaN', () => {
  class Pick extends GObject.with({ properties: { index: param.int() } }) {}
  const pick = new Pick()
  const picked = computed(() => [0, 0, -0, NaN, NaN][pick.index])
  const seen = []
  effect(() => void seen.push(picked.get()))
  for (const index of [1, 2, 3, 4]) pick.index = index
  expect(seen).toEqual([0, -0, NaN])
})

test('a computed property whose first listener came ahead of the fields goes on notifying', async () => {
  const heard = []
  class Listening extends Cell.with({ properties: { scaled: param.int({ computed: true }) } }) {
    constructor() {
      super()
      this.connect('notify::scaled', () => heard.push(this.n))
    }
    get scaled() {
      return 0
    }
  }
  class Scaled extends Listening {
    #factor = 3
    get scaled() {
      return this.#factor * this.n
    }
  }
  const scaled = new Scaled()
  await Promise.resolve()
  heard.length = 0
  scaled.n = 2
  expect([heard, scaled.scaled]).toEqual([[2], 6])
})
