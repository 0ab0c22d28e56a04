import {
  classOf,
  createObject,
  GObject,
  GType,
  param,
  registerTransform,
  removeWhere,
  signal,
} from 'gobject-ts'
import { expect, test, vi } from 'vitest'
import { expectRefusal } from '../types/support.js'

class Counter extends GObject.with({ properties: { count: param.int(), peer: param.object(GObject) } }) {}

test('a field that hides a property is found by connect, a binding or set', () => {
  class Hiding extends Counter {
    count = 5
  }
  for (const use of [
    (object) => object.connect('notify', () => {}),
    (object) => object.set({ peer: null }),
    (object) => object.bindProperty('count', new Counter(), 'count'),
    (object) => new Counter().bindProperty('count', object, 'count'),
  ])
    expectRefusal(() => use(new Hiding()), 'hidden-property', /Hiding\.count.*remove it/)
})

test('connect without its object says so', () => {
  const connect = Reflect.get(new Counter(), 'connect')
  expectRefusal(
    () => connect('notify', () => {}),
    'invalid-argument',
    /connect\(\) expects a GObject, got undefined/,
  )
})

test('a method that hides a property throws', () => {
  expectRefusal(
    () =>
      new (class extends Counter {
        count() {}
      })(),
    'hidden-property',
    'rename',
  )
})

test.each([
  'connect',
  'set',
  'notify',
  'dispose',
  'gtype',
  'is-disposed',
  'get_property',
  'constructor',
  'toString',
])('a property cannot be named %s', (name) => {
  expectRefusal(() => GObject.with({ properties: { [name]: param.int() } }), 'invalid-name', 'rename')
})

test.each(['name', 'id', 'type', 'value', 'data', 'parent'])('a property can be named %s', (name) => {
  expect(new (GObject.with({ properties: { [name]: param.int() } }))({ [name]: 3 })[name]).toBe(3)
})

test('a property is declared once, unless it is overridden', () => {
  expectRefusal(
    () => Counter.with({ properties: { count: param.int() } }),
    'invalid-definition',
    "param.override(Counter.findProperty('count'))",
  )
  expectRefusal(
    () => GObject.with({ properties: { aB: param.int(), 'a-b': param.int() } }),
    'invalid-definition',
    'one spelling',
  )
  expectRefusal(
    () => GObject.with({ properties: { count: param.override(Counter.findProperty('count')) } }),
    'invalid-definition',
    'does not inherit',
  )
})

test('malformed declarations throw', () => {
  expectRefusal(() => GObject.with({ propertys: {} }), 'invalid-argument', 'Did you mean "properties"?')
  expectRefusal(() => GObject.with({ properties: { a: param.int } }), 'invalid-argument', 'param.int()')
  expectRefusal(() => GObject.with({ properties: { 'a b': param.int() } }), 'invalid-name')
  expectRefusal(() => GObject.with({ signals: { a: param.int() } }), 'invalid-argument', 'signal()')
  expectRefusal(
    () => GObject.with({ signals: { notify: signal() } }),
    'invalid-definition',
    'already declared',
  )
})

let copy

test.each(
  Object.entries({
    'a property value': () => new Counter({ peer: new copy.GObject() }),
    'a binding target': () => new Counter().bindProperty('count', new copy.GObject(), 'count'),
    'an owner': () => new Counter().connect('notify', () => {}, { owner: new copy.GObject() }),
    'a store': () => removeWhere(new copy.ListStore(copy.GObject), () => true),
    'a spec': () => GObject.with({ properties: { a: copy.param.int() } }),
    'a signal': () => GObject.with({ signals: { a: copy.signal() } }),
    'an interface': () => GObject.with({ implements: [copy.GInterface.with({})] }),
    'a class': () => param.object(copy.GObject),
    'an enum': () => param.enum(copy.defineEnum('Mode', ['a'])),
    'a flags type': () => param.flags(copy.defineFlags('Bits', ['a'])),
    'a boxed type': () => param.boxed(copy.defineBoxed('Any', { is: () => true })),
    'a type to construct': () => createObject(copy.GType.OBJECT),
    'a type to look up': () => classOf(copy.GType.OBJECT),
    'a type to compare': () => Counter.gtype.isA(copy.GType.OBJECT),
    'a type as a bound': () => param.gtype({ isA: copy.GType.OBJECT }),
    'a type to transform': () => registerTransform(copy.GType.INT, GType.STRING, String),
  }),
)('%s from a second copy of the package throws with the fix', async (_, use) => {
  if (!copy) vi.resetModules()
  copy ??= await import('gobject-ts')
  expectRefusal(use, 'foreign-object', 'npm dedupe')
})
