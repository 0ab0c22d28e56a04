import { ListStore } from 'gobject-ts'
import { useComputed, useList, useModel, usePath, useProperty } from 'gobject-ts/react'
import { createElement } from 'react'
import { renderToString } from 'react-dom/server'
import { expect, test } from 'vitest'
import { Address, people, Person } from './models.js'

const render = (use) => renderToString(createElement(() => String(use())))

test('the server renders current values and connects nothing', () => {
  const person = new Person({ name: 'one', address: new Address({ city: 'Oslo' }) })
  const list = new ListStore(Person, people('a', 'b'))
  const use = () => [
    useProperty(person, 'name'),
    usePath(person, 'address.city'),
    useList(list).map((item) => item.name),
  ]
  expect(render(use)).toBe('one,Oslo,a,b')
  person.set({ name: 'two', address: null })
  list.remove(0)
  expect(render(use)).toBe('two,,b')
  expect(person.hasHandlers('notify::name')).toBe(false)
  expect(person.hasHandlers('notify::address')).toBe(false)
  expect(list.hasHandlers('items-changed')).toBe(false)
})

test.each([null, undefined])('%s gives undefined, or no items', (nothing) => {
  expect(render(() => useProperty(nothing, 'name'))).toBe('undefined')
  expect(render(() => usePath(nothing, 'address.city'))).toBe('undefined')
  expect(render(() => useList(nothing).length)).toBe('0')
})

test('the server makes a model and computes from it', () => {
  const use = () => {
    const person = useModel(() => new Person({ name: 'a b' }))
    return useComputed(() => person.words.length, [person])
  }
  expect(render(use)).toBe('2')
})

test('the items are frozen', () => {
  expect(render(() => Object.isFrozen(useList(new ListStore(Person, people('a')))))).toBe('true')
})

test.each([
  [() => useProperty(new Person(), 'nmae'), 'unknown-property', 'Did you mean "name"?'],
  [() => usePath(new Person(), 'address.ctiy'), 'unknown-property', 'Did you mean "city"?'],
  [() => useProperty(new Person(), 'address.city'), 'invalid-argument', 'usePath() takes a path'],
  [() => useProperty({}, 'name'), 'invalid-argument', 'useProperty() expects a GObject or null'],
  [() => usePath(null, 5), 'invalid-argument', "usePath() expects a property's name, got 5"],
  [() => useComputed(5, []), 'invalid-argument', 'useComputed() expects a function'],
  [() => useComputed(() => 1, 5), 'invalid-argument', 'expects an array of dependencies, got 5'],
  [() => useModel(new Person()), 'invalid-argument', 'useModel() expects a function'],
  [() => useModel(Person), 'invalid-argument', 'expects a function such as () => new Person()'],
  [() => useModel(() => {}), 'invalid-argument', 'its function to return a GObject, got undefined'],
  [() => useList([]), 'invalid-argument', 'useList() expects a ListModel or null'],
])('a wrong argument throws while rendering: %#', (use, code, message) => {
  expect(() => render(use)).toThrow(
    expect.objectContaining({ code, message: expect.stringContaining(message) }),
  )
})
