import { GInterface, GObject, GType, param, signal } from 'gobject-ts'
import { expect, test } from 'vitest'
import { expectRefusal, watch } from '../../types/support.js'

abstract class Named extends GInterface.with({
  properties: { name: param.string({ maxLength: 5 }) },
  signals: { renamed: signal({ params: [param.string()] }) },
}) {
  static {
    this.register('Named')
  }
  greet() {
    return `Hi ${this.name}`
  }
  get initial() {
    return this.name[0]
  }
}
abstract class Titled extends GInterface.with({ requires: [Named] }) {
  greet() {
    return `Dear ${this.name}`
  }
}
class Person extends GObject.with({ properties: { age: param.uint() }, implements: [Named] }) {}
class Child extends Person {}

test('an implementer gains properties, signals and concrete members', () => {
  const person = new Child({ name: 'Ann', age: 3 })
  const heard = watch(person)
  person.connect('renamed', (_, name) => heard.push(name))
  person.name = 'Bo'
  person.emit('renamed', 'Ann')
  expect([person.greet(), person.initial, heard]).toEqual(['Hi Bo', 'B', ['name', 'Ann']])
  expectRefusal(() => (person.name = 'too long'), 'invalid-value')
})

test('instanceof and isA hold for implementers and their subclasses only', () => {
  expect(
    [new Person(), new Child(), new GObject(), { name: '' }, null, 5].map((value) => value instanceof Named),
  ).toEqual([true, true, false, false, false, false])
  expect(Child.gtype.isA(Named.gtype)).toBe(true)
  expect(Child.gtype.interfaces().map(String)).toEqual(['Named'])
  expect(Named.gtype.parent).toBe(GType.INTERFACE)
  expect(Child.findProperty('name').ownerType).toBe(Named.gtype)
})

test('classes with different layouts share an interface', () => {
  const Pet = GObject.with({ properties: { a: param.int(), b: param.int() } }).with({ implements: [Named] })
  expect([new Pet({ name: 'Rex' }).greet(), new Person({ name: 'Al' }).greet()]).toEqual(['Hi Rex', 'Hi Al'])
})

test('an implementer overrides a method and reaches the default with super', () => {
  class Loud extends GObject.with({ implements: [Named] }) {
    greet() {
      return `${super.greet()}!`
    }
  }
  expect(new Loud({ name: 'Al' }).greet()).toBe('Hi Al!')
})

test('an interface can be the type of a property', () => {
  const Badge = GObject.with({ properties: { owner: param.object(Named) } })
  expect(new Badge({ owner: new Child() }).owner).toBeInstanceOf(Child)
  expectRefusal(() => new Badge({ owner: new GObject() }), 'invalid-value', 'Named')
})

test('required interfaces and classes must be there', () => {
  abstract class Adult extends GInterface.with({ requires: [Person] }) {}
  expectRefusal(() => GObject.with({ implements: [Titled] }), 'invalid-definition', 'requires Named')
  expectRefusal(() => GObject.with({ implements: [Adult, Named] }), 'invalid-definition', 'requires Person')
  expect(new (Child.with({ implements: [Adult] }))()).toBeInstanceOf(Adult)
  expect(Titled.gtype.isA(Named.gtype)).toBe(true)
})

test('a method of an interface wins over that of one it requires', () => {
  for (const order of [
    [Named, Titled],
    [Titled, Named],
  ])
    expect(new (GObject.with({ implements: order }))({ name: 'Al' }).greet()).toBe('Dear Al')
})

test('a class must choose between methods of unrelated interfaces', () => {
  abstract class Polite extends GInterface.with({}) {
    greet() {
      return 'Good day'
    }
  }
  class Torn extends GObject.with({ implements: [Named, Polite] }) {}
  class Sure extends GObject.with({ implements: [Named, Polite] }) {
    greet() {
      return 'Yo'
    }
  }
  expectRefusal(() => new Torn(), 'invalid-definition', 'override it')
  expect(new Sure().greet()).toBe('Yo')
})

test('implementing again changes nothing, and an override gives a new default', () => {
  expect(Person.with({ implements: [Named, Named] }).listProperties()).toEqual(Person.listProperties())
  const Robot = GObject.with({
    implements: [Named],
    properties: { name: param.override(Named.findProperty('name'), { default: 'R2' }) },
  })
  expect(new Robot().greet()).toBe('Hi R2')
})

test('an inherited property serves an interface only if its type suits', () => {
  const adopt = (name) => GObject.with({ properties: { name } }).with({ implements: [Named] })
  expect(new (adopt(param.string()))({ name: 'Al' }).greet()).toBe('Hi Al')
  expectRefusal(() => adopt(param.int()), 'invalid-definition', 'Named.name')
})

test('interfaces and classes do not stand in for each other', () => {
  expectRefusal(() => new Named(), 'abstract-type', 'interface')
  expectRefusal(() => Named.with({}), 'invalid-definition', 'implements')
  expectRefusal(() => GObject.with({ implements: [Person] }), 'invalid-definition', 'extend it')
})

test('an interface cannot require two unrelated classes', () => {
  class Fish extends GObject {}
  class Bird extends GObject {}
  expectRefusal(
    () => GInterface.with({ requires: [Fish, Bird] }),
    'invalid-definition',
    'No class can be both',
  )
})

test("an inherited property serves an interface only if it gives all the access that the interface's does", () => {
  const implement = (inherited, wanted) =>
    GObject.with({ properties: { size: param.int(inherited) } }).with({
      implements: [GInterface.with({ properties: { size: param.int(wanted) } })],
    })
  for (const limit of ['readOnly', 'writeOnly', 'constructOnly']) {
    expectRefusal(() => implement({ [limit]: true }, {}), 'invalid-definition', 'does not suit')
    expect(implement({ [limit]: true }, { [limit]: true }).listProperties()).toHaveLength(1)
  }
  expect(implement({ constructOnly: true }, { readOnly: true }).listProperties()).toHaveLength(1)
})

test("an inherited method outranks an interface's", () => {
  class Greeter extends GInterface.with({}) {
    greet() {
      return 'interface'
    }
  }
  class Host extends GObject {
    greet() {
      return 'parent'
    }
  }
  expect(new (Host.with({ implements: [Greeter] }))().greet()).toBe('parent')
})
