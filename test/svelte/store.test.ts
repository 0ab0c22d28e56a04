import { batch, ListStore, ValidationError } from 'gobject-ts'
import { toStore } from 'gobject-ts/svelte'
import { derived, fromStore, get, readonly } from 'svelte/store'
import { expect, test } from 'vitest'
import { Address, people, Person } from '../react/models.js'

function record(store) {
  const seen = []
  return { seen, stop: store.subscribe((...args) => seen.push(...args)) }
}

const withCode = (code) => expect.objectContaining({ code })

test('a subscriber gets the value at once and each change until it stops', () => {
  const person = new Person({ age: 1 })
  const { seen, stop } = record(toStore(person, 'age'))
  person.age = 2
  person.age = 2
  person.name = 'other'
  stop()
  person.age = 3
  expect(seen).toEqual([1, 2])
  expect(person.hasHandlers('notify::age')).toBe(false)
})

test("Svelte's get, derived, readonly and fromStore take the store", () => {
  const person = new Person({ age: 1 })
  const age = toStore(person, 'age')
  const { seen, stop } = record(derived(readonly(age), (years) => years * 12))
  fromStore(age).current = 2
  expect([get(age), fromStore(age).current, person.age]).toEqual([2, 2, 2])
  expect(seen).toEqual([12, 24])
  stop()
  expect(person.hasHandlers('notify::age')).toBe(false)
})

test('set and update write the property, also when taken off the store', () => {
  const person = new Person()
  const { set, update } = toStore(person, 'age')
  set(4)
  update((age) => age + 1)
  expect(person.age).toBe(5)
})

test('a refused write throws and changes nothing', () => {
  const person = new Person({ age: 1 })
  const age = toStore(person, 'age')
  const { seen } = record(age)
  expect(() => age.set(-1)).toThrow(ValidationError)
  expect(() => toStore(person, 'words').set([])).toThrow(withCode('read-only'))
  expect([person.age, seen]).toEqual([1, [1]])
})

test('a path reads and writes through the current link, and refuses a write through a null one', () => {
  const [first, second] = [new Address({ city: 'Oslo' }), new Address({ city: 'Rome' })]
  const person = new Person({ address: first })
  const city = toStore(person, 'address.city')
  const { seen } = record(city)
  person.address = second
  city.set('Bern')
  person.address = null
  expect(() => city.set('Riga')).toThrow('Cannot write "address.city" of Person while a link is null')
  expect(() => city.update((name) => name.trim())).toThrow(withCode('invalid-argument'))
  expect(seen).toEqual(['Oslo', 'Rome', 'Bern', undefined])
  expect([first.city, second.city]).toEqual(['Oslo', 'Bern'])
})

test('a computed property gives one value for a batch, and none for an equal array', () => {
  const person = new Person({ name: 'a' })
  const { seen } = record(toStore(person, 'words'))
  batch(() => {
    person.name = 'b'
    person.name = 'b c'
  })
  person.name = 'b  c'
  expect(seen).toEqual([['a'], ['b', 'c']])
})

test('a subscriber hears what its own first call writes', () => {
  const age = toStore(new Person({ age: 99 }), 'age')
  const seen = []
  age.subscribe((value) => {
    seen.push(value)
    age.set(Math.min(value, 10))
  })
  expect(seen).toEqual([99, 10])
})

test('a subscriber whose first call throws is not kept', () => {
  const person = new Person()
  expect(() => toStore(person, 'age').subscribe(() => JSON.parse('{'))).toThrow(SyntaxError)
  expect(person.hasHandlers('notify::age')).toBe(false)
})

test('a list gives a frozen array for each change', () => {
  const list = new ListStore(Person, people('a'))
  const { seen, stop } = record(toStore(list))
  const count = record(toStore(list, 'nItems'))
  list.splice(0, 1, people('b', 'c'))
  stop()
  list.removeAll()
  expect(seen.map((items) => items.map((item) => item.name))).toEqual([['a'], ['b', 'c']])
  expect(seen.every(Object.isFrozen)).toBe(true)
  expect(count.seen).toEqual([1, 2, 0])
  expect(list.hasHandlers('items-changed')).toBe(false)
})

test('an abort ends the subscriptions, and later ones get the current value alone', () => {
  const controller = new AbortController()
  const { signal } = controller
  const [person, list] = [new Person({ age: 1 }), new ListStore(Person)]
  const stores = [toStore(person, 'age', { signal }), toStore(list, { signal })]
  const early = stores.map(record)
  controller.abort()
  const late = stores.map(record)
  person.age = 2
  list.append(person)
  expect([...early, ...late].map(({ seen }) => seen)).toEqual([[1], [[]], [1], [[]]])
})

test('a disposed object can still be read, and unsubscribed from', () => {
  const person = new Person({ age: 1 })
  const age = toStore(person, 'age')
  const { seen, stop } = record(age)
  person.dispose()
  age.set(2)
  stop()
  expect([seen, get(age)]).toEqual([[1], 2])
})

test('wrong arguments throw at once', () => {
  const person = new Person()
  expect(() => toStore(person, 'aeg')).toThrow(withCode('unknown-property'))
  expect(() => toStore(null, 'age')).toThrow('toStore() expects a GObject, got null')
  expect(() => toStore(person)).toThrow('toStore() expects a path into Person, got undefined')
  expect(() => toStore(person, 'age', { singal: 1 })).toThrow('Did you mean "signal"?')
  expect(() => toStore(person, 'age').subscribe()).toThrow('subscribe() expects a function')
  expect(() => toStore(person, 'age').update(1)).toThrow('update() expects a function')
})

test('handing an object back runs each subscriber once more, and notifies nobody else', () => {
  const person = new Person({ address: new Address() })
  const store = toStore(person, 'address')
  const [first, second] = [record(store), record(store)]
  let notified = 0
  person.connect('notify', () => notified++)
  store.set(person.address)
  second.stop()
  store.update((address) => address)
  expect([first.seen.length, second.seen.length, notified]).toEqual([3, 2, 0])
})

test('a subscriber that hands its object back does not loop', () => {
  const store = toStore(new Person({ address: new Address() }), 'address')
  let runs = 0
  store.subscribe((address) => {
    runs++
    store.set(address)
  })
  expect(runs).toBe(2)
})

test("a list's store takes back its latest array and no other, and stays quiet after an abort", () => {
  const controller = new AbortController()
  const list = new ListStore(Person, people('a'))
  const store = toStore(list, { signal: controller.signal })
  const { seen } = record(store)
  list.removeAll()
  expect(() => store.set(seen[0])).toThrow(withCode('read-only'))
  store.set(seen[1])
  controller.abort()
  store.set(seen[2])
  expect(seen.map((items) => items.length)).toEqual([1, 0, 0])
})
