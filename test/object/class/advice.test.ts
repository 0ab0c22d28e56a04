// Each test makes a mistake, reads the advice, follows it, and uses the result.
import { GInterface, GObject, param } from 'gobject-ts'
import { describe, expect, test } from 'vitest'
import { expectRefusal, watch } from '../../types/support.js'

const declaring = (size) => GObject.with({ properties: { size } })

/** The message with which a class is refused. */
const adviceFor = (Class) => expectRefusal(() => Class.gtype, 'invalid-definition').message

const withGetter = (Base) =>
  class extends Base {
    get size() {
      return 7
    }
  }
const withSetter = (Base) =>
  class extends Base {
    set size(value) {
      this.stored = value
    }
  }
const withBoth = (Base) =>
  class extends Base {
    #size = 0
    get size() {
      return this.#size
    }
    set size(value) {
      this.#size = value
    }
  }

/** The ways for a class to have a property that another has declared. */
const inheriting = {
  'a parent': (spec) => class Parent extends declaring(spec) {},
  'an interface': (spec) => GObject.with({ implements: [GInterface.with({ properties: { size: spec } })] }),
  'a parent, through param.override': (spec) => {
    const Parent = declaring(spec)
    return Parent.with({ properties: { size: param.override(Parent.findProperty('size')) } })
  },
  'an interface, through param.override': (spec) => {
    const Sized = GInterface.with({ properties: { size: spec } })
    const size = param.override(Sized.findProperty('size'))
    return GObject.with({ implements: [Sized], properties: { size } })
  },
}

describe.each(Object.entries(inheriting))('a property from %s', (_, inherit) => {
  test('needs a setter beside its getter, which can hand the value to super', () => {
    expect(adviceFor(withGetter(inherit(param.int())))).toMatch(
      /lets it be set: add a setter such as set size\(value\) { super.size = value }$/,
    )
    class Doubled extends inherit(param.int()) {
      get size() {
        return super.size * 2
      }
      set size(value) {
        super.size = value
      }
    }
    const object = new Doubled({ size: 1 })
    const heard = watch(object)
    expect(object.size).toBe(2)
    object.size = 3
    expect({ size: object.size, heard }).toEqual({ size: 6, heard: ['size'] })
  })

  test('needs a setter with a field if it is construct-only', () => {
    const base = () => inherit(param.int({ constructOnly: true }))
    expect(adviceFor(withGetter(base()))).toMatch(/: add a setter that keeps the value in a field$/)
    expect(new (withBoth(base()))({ size: 3 }).size).toBe(3)
  })

  test('needs a getter beside its setter, which can ask super', () => {
    expect(adviceFor(withSetter(inherit(param.int())))).toMatch(
      /lets it be read: add a getter, which can return super.size$/,
    )
    class Capped extends inherit(param.int()) {
      get size() {
        return super.size
      }
      set size(value) {
        super.size = Math.min(value, 5)
      }
    }
    expect(new Capped({ size: 9 }).size).toBe(5)
  })

  test.each([{ computed: true }, { dependsOn: [] }])('takes no setter if it has %j', (options) => {
    const base = () => inherit(param.int(options))
    expect(adviceFor(withBoth(base()))).toMatch(/makes it read-only: remove its setter$/)
    expect(adviceFor(withSetter(base()))).toMatch(/: replace its setter with a getter$/)
    expect(new (withGetter(base()))().size).toBe(7)
  })
})

test('the advice names the class that chose the access', () => {
  class Crate extends declaring(param.int()) {}
  class SmallCrate extends Crate.with({ properties: { size: param.override(Crate.findProperty('size')) } }) {}
  expect(adviceFor(withGetter(SmallCrate))).toContain('has only a getter, but Crate lets it be set')
})

test("a computed property that a parent's setter made writable needs a setter too", () => {
  const Parent = withBoth(declaring(param.int({ computed: true })))
  expect(adviceFor(withGetter(Parent))).toContain('{ super.size = value }')
  class Doubled extends Parent {
    get size() {
      return super.size * 2
    }
    set size(value) {
      super.size = value
    }
  }
  const object = new Doubled()
  object.size = 3
  expect(object.size).toBe(6)
})

describe("a class's own property", () => {
  test('with only a getter takes a setter, or readOnly', () => {
    expect(adviceFor(withGetter(declaring(param.int())))).toMatch(
      /: add a setter, or declare it with readOnly: true$/,
    )
    expect(new (withBoth(declaring(param.int())))({ size: 3 }).size).toBe(3)
    expect(new (withGetter(declaring(param.int({ readOnly: true }))))().size).toBe(7)
  })

  test.each(['required', 'constructOnly', 'writeOnly'])('that is %s is not told to be readOnly', (option) => {
    const base = () => declaring(param.int({ [option]: true }))
    expect(adviceFor(withGetter(base()))).toMatch(/: add a setter$/)
    expect(() => new (withBoth(base()))({ size: 3 })).not.toThrow()
  })

  test('with only a setter takes a getter, or writeOnly', () => {
    expect(adviceFor(withSetter(declaring(param.int())))).toMatch(
      /: add a getter, or declare it with writeOnly: true$/,
    )
    const object = new (withSetter(declaring(param.int({ writeOnly: true }))))()
    object.size = 3
    expect(object.stored).toBe(3)
  })

  test.each(['readOnly', 'computed', 'identifier'])('that is %s is not told to be writeOnly', (option) => {
    const base = () => declaring(param.int({ [option]: true }))
    expect(adviceFor(withSetter(base()))).toMatch(/: add a getter$/)
    const object = new (withBoth(base()))()
    object.setOwnProperty('size', 3)
    expect(object.size).toBe(3)
  })

  test('that is computed and readOnly gives up its setter, or readOnly', () => {
    const base = (readOnly) => declaring(param.int({ computed: true, readOnly }))
    expect(adviceFor(withBoth(base(true)))).toMatch(/: remove its setter, or its readOnly: true$/)
    expect(new (withGetter(base(true)))().size).toBe(7)
    const writable = new (withBoth(base(undefined)))()
    writable.size = 3
    expect(writable.size).toBe(3)
  })

  test('with dependsOn can only give up its setter', () => {
    const base = () => declaring(param.int({ dependsOn: [] }))
    expect(adviceFor(withBoth(base()))).toMatch(/: remove its setter$/)
    expect(new (withGetter(base()))().size).toBe(7)
  })
})

describe('a property that is declared again', () => {
  class Account extends GObject.with({ properties: { userID: param.int() } }) {
    static {
      this.register('BankAccount')
    }
  }
  const inherited = Account.findProperty('userID')
  const stranger = declaring(param.int()).findProperty('size')
  const adviceOn = (properties) =>
    expectRefusal(() => Account.with({ properties }), 'invalid-definition').message

  test.each([
    ['as it is spelled', { userID: param.int() }],
    ['in another spelling', { userId: param.int() }],
    ['as an override in another spelling', { userId: param.override(inherited) }],
    ['as an override under another name', { owner: param.override(inherited) }],
    ["as an override of another class's", { userID: param.override(stranger) }],
  ])('%s is shown the override to write', (_, properties) => {
    expect(adviceOn(properties)).toContain(
      ": write userID: param.override(Account.findProperty('userID')), or",
    )
  })

  test('works as that override, or as a new property', () => {
    const userID = param.override(Account.findProperty('userID'), { default: 1 })
    const Child = Account.with({ properties: { userID, owner: param.string() } })
    expect(new Child({ owner: 'Ann' }).toJSON()).toEqual({ userID: 1, owner: 'Ann' })
  })

  test('needs no override if it is not inherited', () => {
    expect(adviceOn({ size: param.override(stranger) })).toMatch(/: declare it without param.override$/)
    expect(new (Account.with({ properties: { size: param.int() } }))({ size: 3 }).size).toBe(3)
  })
})

test('the class that implements two interfaces settles their clash, and a subclass cannot', () => {
  const sized = () => withGetter(GInterface.with({}))
  const implementing = () => GObject.with({ implements: [sized(), sized()] })
  class Undecided extends implementing() {}
  expect(adviceFor(withGetter(Undecided))).toMatch(/: override it in the class that implements both$/)
  expect(new (withGetter(implementing()))().size).toBe(7)
})

test('an interface that requires a class names the class to extend', () => {
  class Widget extends GObject {}
  class Focusable extends GInterface.with({ requires: [Widget] }) {}
  expectRefusal(() => GObject.with({ implements: [Focusable] }), 'invalid-definition', /: extend Widget$/)
  expect(new (Widget.with({ implements: [Focusable] }))()).toBeInstanceOf(Focusable)
})
