import { FilteredList, GObject, ListStore, param, SortedList, transaction } from 'gobject-ts'
import { expect, test } from 'vitest'
import { expectRefusal, watch } from '../../types/support.js'

class Account extends GObject.with({
  properties: { balance: param.int({ default: 50 }), limit: param.int() },
  rules: { covered: ({ balance, limit }) => balance >= -limit || 'overdrawn' },
}) {}
class Item extends GObject.with({ properties: { n: param.int() } }) {}

const items = (...numbers) => numbers.map((n) => new Item({ n }))
const numbers = (list) => list.toArray().map((item) => item.n)
function expectRollback(action) {
  const failing = () => {
    action()
    throw new Error('halfway')
  }
  expect(() => transaction(failing)).toThrow(/^halfway$/)
}

test('a transaction returns its result, and notifies at its end', () => {
  const item = new Item()
  const heard = watch(item)
  expect(transaction(() => [(item.n = 1), (item.n = 2), heard.length])).toEqual([1, 2, 0])
  expect(heard).toEqual(['n'])
})

test('a failed transfer leaves the money where it was, and nobody hears of it', () => {
  const [from, to] = [new Account(), new Account()]
  const heard = watch(to)
  const transfer = () => {
    to.balance += 80
    from.balance -= 80
  }
  expectRefusal(() => transaction(transfer), 'broken-rule', 'overdrawn')
  expect([from.balance, to.balance, heard]).toEqual([50, 50, []])
})

test('an inner transaction that fails undoes only itself, and an outer one undoes both', () => {
  const [item, account] = [new Item(), new Account()]
  const heard = [watch(item), watch(account)]
  transaction(() => {
    item.n = 1
    expectRollback(() => (item.n = account.limit = 2))
    expectRefusal(() => transaction(() => (account.balance = -1)), 'broken-rule')
  })
  expectRollback(() => transaction(() => (item.n = 3)))
  expect([item.n, account.limit, account.balance, heard]).toEqual([1, 0, 50, [['n'], []]])
})

test('a rule that the outer transaction has broken is left for it to mend', () => {
  const account = new Account()
  transaction(() => {
    account.balance = -5
    transaction(() => account.balance--)
    account.limit = 10
  })
  expect(account.balance).toBe(-6)
})

test('a notification that was queued before stays', () => {
  const item = new Item()
  const heard = watch(item)
  item.withFrozenNotify(() => {
    item.n = 1
    expectRollback(() => (item.n = 2))
  })
  expect([item.n, heard]).toEqual([1, ['n']])
})

test('an async function is refused before it runs, and a returned promise undoes the changes', () => {
  const item = new Item()
  expectRefusal(() => transaction(async () => (item.n = 1)), 'invalid-argument', 'promise')
  expectRefusal(() => transaction(() => Promise.resolve((item.n = 1))), 'invalid-argument', 'promise')
  expect(item.n).toBe(0)
})

test("a handler's error after the end undoes nothing", () => {
  const item = new Item()
  item.connect('notify', () => JSON.parse('{'))
  expect(() => transaction(() => (item.n = 1))).toThrow(SyntaxError)
  expect(item.n).toBe(1)
})

test('a watcher that began inside a failed transaction hears the way back', () => {
  const item = new Item()
  const seen = []
  expectRollback(() => {
    item.n = 1
    item.watch('n', (n) => seen.push(n))
  })
  item.n = 1
  expect(seen).toEqual([0, 1])
})

test('what a class changed behind its accessors cannot go back, so it is announced', () => {
  class Counter extends Item {
    #n = 0
    get n() {
      return this.#n
    }
    set n(value) {
      this.#n = value
      this.notify('n')
    }
    step() {
      this.#n++
      this.notify('n')
    }
  }
  const counter = new Counter()
  const heard = watch(counter)
  expectRollback(() => (counter.n = 5))
  expect([counter.n, heard]).toEqual([0, []])
  expectRollback(() => counter.step())
  expect([counter.n, heard]).toEqual([1, ['n']])
})

test('a store gets the same items back and announces the way, so a mirror and a count stay right', () => {
  const first = items(3, 1, 2)
  const [store, mirror, count] = [new ListStore(Item, first), new ListStore(Item, first), new Item({ n: 3 })]
  store.connect('items-changed', (_, at, removed, added) => {
    mirror.splice(at, removed, store.toArray().slice(at, at + added))
    count.n += added - removed
  })
  const heard = watch(store)
  expectRollback(() => {
    store.remove(0)
    store.splice(1, 0, items(9, 0))
    transaction(() => store.sort((a, b) => a.n - b.n))
  })
  expect(store.toArray().map((item) => first.indexOf(item))).toEqual([0, 1, 2])
  expect([numbers(mirror), count.n, heard]).toEqual([[3, 1, 2], 3, []])
})

test('what a handler adds on the way back is taken back too', () => {
  const store = new ListStore(Item, items(1))
  store.connect('items-changed', () => store.nItems === 0 && store.append(new Item()))
  expectRollback(() => store.remove(0))
  expect(numbers(store)).toEqual([1])
})

test("a failed transaction in a list's handler drops the change that it asked for", () => {
  const store = new ListStore(Item)
  store.connect('items-changed', () => expectRollback(() => store.append(new Item())), { once: true })
  store.append(new Item({ n: 1 }))
  expect(numbers(store)).toEqual([1])
})

test('views are right again after they have seen values that went back', () => {
  const store = new ListStore(Item, items(3, 1, 2))
  const filtered = new FilteredList(store, (item) => item.n < 5)
  const sorted = new SortedList(filtered, (a, b) => a.n - b.n)
  expectRollback(() => {
    store.first.n = 9
    filtered.refresh()
    store.last.n = 0
    sorted.refresh()
    store.remove(1)
  })
  expect(numbers(sorted)).toEqual([1, 2, 3])
})

test("what a view's handler changes on the way back is taken back too", () => {
  const [store, log] = [new ListStore(Item, items(1)), new ListStore(Item)]
  const filtered = new FilteredList(store, (item) => item.n < 5)
  filtered.connect('items-changed', () => log.append(new Item()))
  expectRollback(() => {
    store.first.n = 9
    store.append(new Item())
    filtered.refresh()
  })
  expect([numbers(filtered), log.nItems]).toEqual([[1], 0])
})

test('a view that catches up in a failed inner transaction still announces its count', () => {
  const item = new Item()
  const store = new ListStore(Item, [item])
  const filtered = new FilteredList(store, ({ n }) => n < 5)
  const heard = watch(filtered)
  transaction(() => {
    item.n = 9
    expectRollback(() => {
      expectRollback(() => filtered.refresh())
      store.append(new Item())
    })
  })
  expect([filtered.nItems, heard.length]).toEqual([0, 1])
})

test('a watcher of a count or a computed property that began in a failed transaction hears the way back', () => {
  class Doubled extends Item.with({ properties: { twice: param.int({ dependsOn: ['n'] }) } }) {
    get twice() {
      return this.n * 2
    }
  }
  const [item, store] = [new Doubled(), new ListStore(Item)]
  const [values, counts] = [[], []]
  expectRollback(() => {
    item.n = 1
    store.append(item)
    item.watch('twice', (twice) => values.push(twice))
    store.watch('nItems', (count) => counts.push(count))
  })
  item.n = 1
  expect([values, counts]).toEqual([[0, 2], [0]])
})

test('an inherited property goes back to its first value, however it was written', () => {
  class Heir extends Item.with({ properties: { extra: param.int() } }) {}
  const heir = new Heir()
  const seen = []
  expectRollback(() => {
    heir.n = 1
    heir.set({ n: 2 })
    heir.watch('n', (n) => seen.push(n))
  })
  expect([heir.n, seen]).toEqual([0, [0]])
})

test('a change that a class announced in an inner transaction is heard although the outer one fails', () => {
  class Counter extends GObject.with({ properties: { n: param.int({ readOnly: true }) } }) {
    #n = 0
    get n() {
      return this.#n
    }
    step() {
      this.#n++
      this.notify('n')
    }
  }
  const counter = new Counter()
  const heard = watch(counter)
  expectRollback(() => transaction(() => counter.step()))
  expect([counter.n, heard]).toEqual([1, ['n']])
})

test('a write-only property notifies nobody on its way back', () => {
  const vault = new (GObject.with({ properties: { secret: param.int({ writeOnly: true }) } }))()
  let heard
  expectRollback(() => {
    vault.secret = 1
    heard = watch(vault)
  })
  expect(heard).toEqual([])
})
