import { classOf, createObject, GObject, GType, param, ParamSpecOverride, signal } from 'gobject-ts'
import { expect, test } from 'vitest'
import { expectRefusal, watch } from '../../types/support.js'

const names = (members) => members.map(({ name }) => name)
class Shape extends GObject.with({
  properties: { size: param.int({ max: 9, default: 1, nick: 'Size' }) },
  signals: { sizeLost: signal() },
}) {
  static {
    this.register('Shape', { abstract: true })
  }
}
class Box extends Shape.with({ properties: { depth: param.int() } }) {
  static {
    this.register('Box')
  }
}

test('declarations belong to the class that extends with()', () => {
  expect(Shape.gtype.parent).toBe(GObject.gtype)
  expect(Box.gtype.parent).toBe(Shape.gtype)
  expect(Box.listProperties().map((spec) => `${spec.ownerType.name}.${spec.name}`)).toEqual([
    'Shape.size',
    'Box.depth',
  ])
  expect(new Box().gtype).toBe(Box.gtype)
})

test('members are inherited downwards only', () => {
  expect(names(Box.listSignals())).toEqual(['notify', 'size-lost'])
  expect(Box.findSignal('size_lost')).toBe(Shape.findSignal('sizeLost'))
  expect([
    Shape.findProperty('depth'),
    GObject.findSignal('size-lost'),
    Box.findProperty('constructor'),
  ]).toEqual([undefined, undefined, undefined])
})

test('the result of with() can be registered, used and extended', () => {
  const Point = GObject.with({ properties: { x: param.int() } })
  Point.register('Point')
  class Pixel extends Point {}
  expect(createObject('Point', { x: 1 }).x).toBe(1)
  expect(Pixel.gtype.parent).toBe(Point.gtype)
})

test('two classes can extend one result of with()', () => {
  const Base = GObject.with({ properties: { x: param.int() } })
  class Left extends Base {}
  class Right extends Base {}
  for (const Class of [Left, Right, Base]) {
    const object = new Class()
    const heard = watch(object)
    object.x = 2
    expect([object.x, heard]).toEqual([2, ['x']])
    expect(Class.findProperty('x').ownerType).toBe(Class.gtype)
  }
})

test('with() can be chained', () => {
  class Both extends GObject.with({ properties: { a: param.int() } }).with({
    properties: { b: param.int() },
  }) {}
  expect(new Both({ a: 1, b: 2 }).toJSON()).toEqual({ a: 1, b: 2 })
})

test('an unregistered class gets its JavaScript name at first use, made unique', () => {
  const make = () => class Twin extends GObject {}
  const [first, second] = [make(), make()]
  expect(GType.fromName('Twin')).toBeUndefined()
  expect(new first().gtype.name).toBe('Twin')
  expect(second.gtype.name).toMatch(/^Twin.+/)
  expect(classOf(second.gtype)).toBe(second)
})

test('any identifier names a type, and a refused name can be corrected', () => {
  class Late extends GObject {}
  for (const name of ['', '1a', 'a b']) expectRefusal(() => Late.register(name), 'invalid-name')
  expectRefusal(() => Late.register('Box'), 'name-taken', 'replace: true')
  expectRefusal(() => Late.register('gint', { replace: true }), 'name-taken', 'built-in')
  Late.register('É')
  expect(GType.fromName('É')).toBe(Late.gtype)
  expectRefusal(() => Late.register('Again'), 'invalid-definition', 'before the class is used')
})

test('replace takes over a name, and old instances keep working', () => {
  const load = (max) =>
    class extends GObject.with({ properties: { n: param.int({ max }) } }) {
      static {
        this.register('Hot', { replace: true })
      }
    }
  const old = new (load(1))()
  const Fresh = load(5)
  const heard = watch(old)
  old.n = 1
  expect(heard).toEqual(['n'])
  expectRefusal(() => (old.n = 5), 'invalid-value')
  expect(createObject('Hot', { n: 5 })).toBeInstanceOf(Fresh)
  expect(names(GType.all()).filter((name) => name === 'Hot')).toHaveLength(1)
})

test('an abstract class has no instances, but its subclasses do', () => {
  expect([Shape.gtype.isAbstract, Box.gtype.isAbstract]).toEqual([true, false])
  expectRefusal(() => new Shape(), 'abstract-type', 'Shape')
  expectRefusal(() => createObject('Shape'), 'abstract-type')
})

test('a final class has no subclasses', () => {
  class Leaf extends GObject {
    static {
      this.register('Leaf', { final: true })
    }
  }
  class Twig extends Leaf {}
  expect(new Leaf().gtype.isFinal).toBe(true)
  for (const use of [() => Leaf.with({}), () => new Twig(), () => Twig.register('Twig')])
    expectRefusal(use, 'final-type', 'Leaf')
  expect(Leaf.gtype.children()).toEqual([])
})

test('param.override changes the default for the subclass and keeps the rules', () => {
  class Big extends Box.with({
    properties: { size: param.override(Box.findProperty('size'), { default: 8 }) },
  }) {}
  class Huge extends Big.with({ properties: { size: param.override(Big.findProperty('size')) } }) {}
  const spec = Huge.findProperty('size')
  expect([new Box().size, new Big().size, new Huge().size, spec.nick]).toEqual([1, 8, 8, 'Size'])
  expect(spec).toBeInstanceOf(ParamSpecOverride)
  expect(spec.redirectTarget).toBe(Shape.findProperty('size'))
  expect(names(Huge.listProperties())).toEqual(['size', 'depth'])
  expectRefusal(() => new Huge({ size: 10 }), 'invalid-value', 'Huge.size')
  expectRefusal(() => param.override(spec, { default: 10 }), 'invalid-value')
})

test('an override treats undefined options as not given, and validates as the original does', () => {
  const List = GObject.with({ properties: { items: param.array(param.int(), { nick: 'Items' }) } })
  const spec = param.override(List.findProperty('items'), { nick: undefined })
  expect(spec.nick).toBe('Items')
  expect(spec.validate([1, 'x'])).toEqual([1, 0])
})

test('a constructor finds the properties in place after super()', () => {
  class Cube extends Box {
    constructor(props) {
      super(props)
      this.depth = this.size
    }
  }
  expect(createObject(Cube.gtype, { size: 3 }).depth).toBe(3)
})
