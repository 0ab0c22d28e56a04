import { inspect } from 'node:util'
import { GObject, param } from 'gobject-ts'
import lodash from 'lodash'
import { expect, test } from 'vitest'
import { expectRefusal, watch } from '../../types/support.js'

class Counter extends GObject.with({
  properties: {
    n: param.int(),
    fixed: param.int({ constructOnly: true }),
    next: param.object(() => Counter),
  },
}) {}

test.each([
  ['Object.assign', (source) => Object.assign(new Counter(), source)],
  ["lodash's assign", (source) => lodash.assign(new Counter(), source)],
  ['a shallow clone', (source) => Object.assign(Object.create(Counter.prototype), source)],
])('an object that got its state by %s refuses every use, and the source is unharmed', (_, copyOf) => {
  const source = new Counter({ n: 1 })
  const heard = watch(source)
  const copy = copyOf(source)
  for (const use of [
    () => copy.n,
    () => copy.fixed,
    () => (copy.n = 2),
    () => copy.set({ n: 2 }),
    () => copy.setProperty('n', 2),
    () => copy.getPath('n'),
    () => copy.connect('notify', () => {}),
    () => copy.notify('n'),
    () => copy.freezeNotify(),
    () => copy.setData('key', 1),
    () => new Counter().bindProperty('n', copy, 'n'),
    () => copy.dispose(),
    () => JSON.stringify(copy),
  ])
    expectRefusal(use, 'shared-state', /This Counter .* Object.assign/)
  expect(inspect(copy)).toContain('another object')
  source.n = 3
  expect([source.n, source.isDisposed, heard]).toEqual([3, false, ['n']])
})

test('lodash takes an object for something that cannot be cloned', () => {
  const source = new Counter()
  expect([lodash.clone(source), lodash.cloneDeep(source)]).toStrictEqual([{}, {}])
  expect(lodash.cloneDeep({ source }).source).toBe(source)
  expect(lodash.isEqual(source, new Counter())).toBe(false)
})

test('a deep copy of the fields is independent, and has no handlers', () => {
  const deepCopy = (value) => {
    if (Array.isArray(value)) return Array.from(value, deepCopy)
    if (Object(value) !== value) return value
    return Object.assign(
      Object.create(Object.getPrototypeOf(value)),
      lodash.mapValues({ ...value }, deepCopy),
    )
  }
  const source = new Counter({ n: 1, next: new Counter({ n: 2 }) })
  const heard = watch(source)
  const copy = deepCopy(source)
  const copyHeard = watch(copy)
  copy.n = 5
  copy.next.n = 6
  expect([source.n, source.next.n, heard, copyHeard]).toEqual([1, 2, [], ['n']])
})

test('a proxy and an heir stand for the object', () => {
  const source = new Counter()
  new Proxy(source, {}).n = 1
  expect(Object.create(source).n).toBe(1)
  const deep = (target) =>
    new Proxy(target, {
      get: (...args) => (args[1] === '$values' ? deep(target.$values) : Reflect.get(...args)),
    })
  expect([deep(source).n, source.n]).toEqual([1, 1])
})

test('spread and structuredClone leave the properties behind', () => {
  const source = new Counter({ n: 1 })
  // oxlint-disable-next-line typescript/no-misused-spread -- the mistake under test
  expect([{ ...source }.n, structuredClone(source).n]).toEqual([undefined, undefined])
})

test('Object.freeze leaves the properties writable', () => {
  const frozen = Object.freeze(new Counter())
  const heard = watch(frozen)
  frozen.n = 1
  expect([frozen.n, heard]).toEqual([1, ['n']])
})
