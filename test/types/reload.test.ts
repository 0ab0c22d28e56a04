import {
  defineBoxed,
  defineEnum,
  defineFlags,
  GInterface,
  GObject,
  GType,
  ListStore,
  param,
  registerTransform,
  signal,
  SignalGroup,
} from 'gobject-ts'
import { Container } from 'gobject-ts/inject'
import { fromJson, toJson } from 'gobject-ts/json'
import { describe, expect, test } from 'vitest'
import { expectRefusal } from './support.js'

const replace = true
const holderOf = (value) => GObject.with({ properties: { value } })
class Base extends GObject.with({ signals: { poked: signal() } }) {}

function load(prefix = '') {
  abstract class Named extends GInterface.with({ signals: { renamed: signal() } }) {}
  Named.register(`${prefix}Named`, { replace })
  class Task extends Base.with({ implements: [Named], signals: { done: signal() } }) {}
  Task.register(`${prefix}Task`, { replace })
  class Chore extends Task {}
  Chore.register(`${prefix}Chore`, { replace })
  return { Named, Task, Chore }
}

const versions = Array.from({ length: 50 }, () => load())

describe.each([
  [0, 49],
  [49, 0],
  [7, 20],
])('version %i meets version %i', (ours, theirs) => {
  const [a, b] = [versions[ours], versions[theirs]]

  test('isA holds for the class, its subclasses and its interfaces, and not upwards', () => {
    for (const type of [a.Task.gtype, a.Named.gtype, a.Chore.gtype])
      expect(b.Chore.gtype.isA(type)).toBe(true)
    expect(b.Task.gtype.isA(a.Chore.gtype)).toBe(false)
    expect(Base.gtype.isA(a.Task.gtype)).toBe(false)
  })

  test('properties, stores and signal parameters take its instances', () => {
    const chore = new b.Chore()
    for (const Class of [a.Task, a.Named]) {
      expect(new (holderOf(param.object(Class)))({ value: chore }).value).toBe(chore)
      expect(new ListStore(Class, [chore]).toArray()).toEqual([chore])
      const sender = new (GObject.with({ signals: { sent: signal({ params: [param.object(Class)] }) } }))()
      let heard
      sender.connect('sent', (_, task) => void (heard = task))
      sender.emit('sent', chore)
      expect(heard).toBe(chore)
    }
    expectRefusal(() => new ListStore(a.Chore, [new b.Task()]), 'invalid-argument')
    expectRefusal(() => new ListStore(a.Task).append(chore, chore), 'invalid-argument', 'one item')
  })

  test('a list property takes its store, but not that of a subclass', () => {
    const spec = ListStore.param(a.Task)
    expect([b.Task, b.Chore].map((Class) => spec.isValid(new ListStore(Class)))).toEqual([true, false])
  })

  test('object properties bind', () => {
    const [source, target] = [a, b].map(({ Task }) => new (holderOf(param.object(Task)))())
    source.bindProperty('value', target, 'value')
    source.value = new a.Task()
    expect(target.value).toBe(source.value)
  })

  test('a signal group follows its instances', () => {
    const group = new SignalGroup(a.Task)
    let calls = 0
    group.connect('done', () => calls++)
    group.target = new b.Task()
    group.target.emit('done')
    expect(calls).toBe(1)
  })

  test.each(['done', 'poked', 'renamed'])('a hook on %s hears it until removed', (name) => {
    let calls = 0
    const remove = a.Task.addEmissionHook(name, () => calls++)
    const chore = new b.Chore()
    chore.emit(name)
    new Base().emit('poked')
    remove()
    chore.emit(name)
    expect(calls).toBe(1)
  })

  test('type tags name it', () => {
    const Holder = holderOf(param.object(a.Task))
    const options = { typeTags: [a.Chore] }
    const text = toJson(new Holder({ value: new b.Chore() }), options)
    expect(fromJson(Holder, text, options).value.gtype).toBe(GType.fromName('Chore'))
  })

  test('a container resolves it', () => {
    const container = new Container()
    container.registerSingleton(a.Task, () => new b.Task()).as(b.Named)
    expect(container.resolve(b.Task)).toBe(container.resolve(a.Named))
  })
})

test('a signal group keeps its target when another version lacks a signal', () => {
  const { Task } = load('Lost')
  class Bare extends GObject {}
  Bare.register('LostTask', { replace })
  const group = new SignalGroup(Task)
  group.connect('done', () => {})
  const task = (group.target = new Task())
  expectRefusal(() => (group.target = new Bare()), 'unknown-signal')
  expect(group.target).toBe(task)
})

test('versions of a boxed type take, copy and compare the values of each other', () => {
  const [a, b] = [0, 1].map(() => {
    class Point {
      x = 1
    }
    const functions = {
      is: (v) => v instanceof Point,
      copy: () => new Point(),
      equals: (p, q) => p.x === q.x,
    }
    return { Point, type: defineBoxed('Point', functions, { replace }) }
  })
  registerTransform(a.type.gtype, GType.INT, (point) => point.x)
  expect(param.int().convert(new b.Point(), { from: b.type.gtype })).toBe(1)
  for (const [ours, theirs] of [
    [a, b],
    [b, a],
  ]) {
    const spec = param.boxed(ours.type)
    const point = new theirs.Point()
    expect(spec.admit(point)).toBeInstanceOf(theirs.Point)
    expect(spec.admit(point)).not.toBe(point)
    expect([spec.equals(point, new theirs.Point()), spec.equals(point, new ours.Point())]).toEqual([
      true,
      false,
    ])
    expect(spec.isValid({ x: 1 })).toBe(false)
  }
})

test('an old enum or flags property takes and saves the members that a reload adds', () => {
  const Old = GObject.with({
    properties: {
      mood: param.enum(defineEnum('Mood', { CALM: 1, GONE: 2 })),
      mode: param.flags(defineFlags('Mode', ['READ'])),
    },
  })
  const Mood = defineEnum('Mood', { NEW: 0, CALM: 1 }, { replace })
  const Mode = defineFlags('Mode', ['READ', 'WRITE'], { replace })
  const loaded = fromJson(Old, toJson(new Old({ mood: Mood.NEW, mode: Mode.READ | Mode.WRITE })))
  expect([loaded.mood, loaded.mode, new Old().mood]).toEqual([0, 3, 1])
  expect([1, 2].map((value) => param.enum(Mood).isValid(value))).toEqual([true, false])
  expectRefusal(() => (loaded.mode = 4), 'invalid-value')
})

test('two different classes of one name are told apart in the message', () => {
  const [One, Two] = [0, 1].map(() => class Twin extends GObject {})
  const words = 'a different class that is also named Twin'
  for (const [Ours, Theirs] of [
    [One, Two],
    [Two, One],
    [
      One,
      class Twin {
        size = 1
      },
    ],
  ])
    expectRefusal(() => new ListStore(Ours).append(new Theirs()), 'invalid-argument', words)
  expectRefusal(() => param.array(param.object(One)).admit([new Two()]), 'invalid-value', words)
  expectRefusal(() => ListStore.param(One).admit(new ListStore(Two)), 'invalid-value', words)
  expectRefusal(() => (new SignalGroup(One).target = new Two()), 'invalid-argument', words)
  const container = new Container()
  container.registerTransient(One, () => new Two())
  expectRefusal(() => container.resolve(One), 'invalid-argument', words)
})

test('a subclass gains the new members of a reloaded interface whose old version its parent implements', () => {
  const version = (properties) => {
    abstract class Sized extends GInterface.with({ properties }) {}
    Sized.register('GrowingSized', { replace })
    return Sized
  }
  class Parent extends GObject.with({ implements: [version({})] }) {}
  class Child extends Parent.with({ implements: [version({ size: param.int({ default: 3 }) })] }) {}
  expect(new Child().size).toBe(3)
})
