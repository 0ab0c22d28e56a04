import { EventEmitter } from 'eventemitter3'
import {
  classOf,
  createObject,
  defineBoxed,
  defineEnum,
  defineFlags,
  GObject,
  GType,
  param,
} from 'gobject-ts'
import { expect, test } from 'vitest'
import { expectRefusal } from './support.js'

class Animal extends GObject.with({ properties: { legs: param.uint({ default: 4 }) } }) {
  static {
    this.register('Animal')
  }
}
class Dog extends Animal {
  static {
    this.register('Dog')
  }
}
class Cat extends Animal {
  static {
    this.register('Cat')
  }
}

test.each(
  Object.entries({
    INT: 'gint',
    UINT: 'guint',
    CHAR: 'gchar',
    UCHAR: 'guchar',
    LONG: 'glong',
    ULONG: 'gulong',
    INT64: 'gint64',
    UINT64: 'guint64',
    FLOAT: 'gfloat',
    DOUBLE: 'gdouble',
    BOOLEAN: 'gboolean',
    STRING: 'gchararray',
    POINTER: 'gpointer',
    ENUM: 'GEnum',
    FLAGS: 'GFlags',
    BOXED: 'GBoxed',
    PARAM: 'GParam',
    OBJECT: 'GObject',
    INTERFACE: 'GInterface',
    VARIANT: 'GVariant',
  }),
)('GType.%s is the fundamental type %s', (key, name) => {
  const type = GType[key]
  expect(GType.fromName(name)).toBe(type)
  expect([type.parent, type.depth]).toEqual([undefined, 1])
  expect(type.fundamental).toBe(type)
})

test('a type knows its ancestry and its direct children', () => {
  expect(Dog.gtype.parent).toBe(Animal.gtype)
  expect(Dog.gtype.depth).toBe(3)
  expect(Dog.gtype.fundamental).toBe(GObject.gtype)
  Animal.gtype.children().pop()
  expect(Animal.gtype.children().map(String)).toEqual(['Dog', 'Cat'])
})

test('isA holds for the type itself and its ancestors only', () => {
  const others = [Dog.gtype, Animal.gtype, GType.OBJECT, Cat.gtype, GType.INT]
  expect(others.map((type) => Dog.gtype.isA(type))).toEqual([true, true, true, false, false])
  expect(Animal.gtype.isA(Dog.gtype)).toBe(false)
})

test.each([undefined, null, 'Animal', Animal])('isA refuses what is no GType: %s', (other) => {
  expectRefusal(() => Dog.gtype.isA(other), 'invalid-argument', 'a GType')
})

test('every listed type is found by its id and by its name', () => {
  expect(GType.all()).toContain(Cat.gtype)
  for (const type of GType.all()) {
    expect(Number.isInteger(type.id)).toBe(true)
    expect(GType.fromId(type.id)).toBe(type)
    expect(GType.fromName(type.name)).toBe(type)
  }
})

test('unknown names and ids give undefined', () => {
  for (const name of ['dog', '', 'constructor', '__proto__']) expect(GType.fromName(name)).toBeUndefined()
  for (const id of [0, -1, 1.5, NaN, 1e6, '1']) expect(GType.fromId(id)).toBeUndefined()
})

test('a type cannot be changed', () => {
  expect(() => (Dog.gtype.name = 'Wolf')).toThrow(TypeError)
})

test('each kind of type is announced once, ready for use', () => {
  const heard = []
  const listener = (type) => heard.push(classOf(type) ? createObject(type).legs : type.name)
  expect(GType.events).toBeInstanceOf(EventEmitter)
  GType.events.on('registered', listener)
  Animal.with({}).register('Horse')
  defineEnum('Gait', ['walk'])
  defineFlags('Tack', ['saddle'])
  defineBoxed('Shoe', { is: () => true })
  GType.events.off('registered', listener)
  expect(heard).toEqual([4, 'Gait', 'Tack', 'Shoe'])
})

test('classOf gives the class of an object type, and nothing for others', () => {
  expect(classOf(Dog.gtype)).toBe(Dog)
  expect(classOf(GType.OBJECT)).toBe(GObject)
  expect(classOf(GType.INT)).toBeUndefined()
})

test('createObject takes a type or a name, and validates', () => {
  expect(createObject(Cat.gtype)).toBeInstanceOf(Cat)
  expect(createObject('Dog', { legs: 3 }).legs).toBe(3)
  expectRefusal(() => createObject('Dog', { legs: -1 }), 'invalid-value')
  expectRefusal(() => createObject('Aminal'), 'unknown-type', 'Did you mean "Animal"?')
  expectRefusal(() => createObject(GType.INT), 'unknown-type', 'gint')
})
