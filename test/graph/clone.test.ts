import { computed, FilteredList, GObject, ListStore, param } from 'gobject-ts'
import { clone } from 'gobject-ts/graph'
import { expect, test } from 'vitest'
import { expectRefusal, watch } from '../types/support.js'
import { chain, Label, Shape } from './models.js'

test('a clone keeps subclasses, read-only state, sharing and cycles', () => {
  const root = new Shape({ left: 20, right: 30 })
  const label = new Label({ text: 'a', at: new Date(1), next: root })
  label.stamp(7)
  root.children.append(label)
  root.set({ friends: [label], named: { label } })
  const copy = clone(root)
  const [copied] = copy.children
  expect(copy).toStrictEqual(root)
  expect([copied === label, copied.next === copy, copied.serial]).toEqual([false, true, 7])
  expect(new Set([copied, copy.friends[0], copy.named.label]).size).toBe(1)
})

test('it has no handlers, qdata or transient values, and the original hears nothing', () => {
  const root = new Shape({ hovered: new Shape() })
  const heard = watch(root)
  root.setData('key', 1)
  const copy = clone(root)
  copy.left = 1
  expect([copy.hovered, copy.getData('key'), heard, root.left]).toEqual([null, undefined, [], 0])
})

test('share stops at an object', () => {
  const parent = new Shape()
  const child = new Shape({ next: parent, friends: [new Shape()] })
  const copy = clone(child, { share: (object) => object === parent || object === child })
  expect([copy === child, copy.next === parent, copy.friends[0] === child.friends[0]]).toEqual([
    false,
    true,
    false,
  ])
})

test('required references work forward and in a ring, under a rule that needs the whole', () => {
  class Part extends GObject.with({ properties: { owner: param.object(GObject, { required: true }) } }) {}
  class Whole extends GObject.with({
    properties: { parts: ListStore.param(Part, { readOnly: true }), main: param.object(Part) },
    rules: { listed: ({ parts, main }) => main === null || parts.indexOf(main) >= 0 },
  }) {}
  const whole = new Whole()
  const [a, b] = [new Part({ owner: whole }), new Part({ owner: whole })]
  whole.parts.append(a)
  whole.main = a
  const copy = clone(whole)
  expect([copy.main === copy.parts.first, copy.main.owner === copy]).toEqual([true, true])
  b.owner = new Part({ owner: b })
  const ring = clone(b)
  expect([ring.owner === b.owner, ring.owner.owner === ring]).toEqual([false, true])
})

test("a constructor's views and handlers work on the copy, and do not change it", () => {
  class Board extends GObject.with({
    properties: {
      current: param.object(ListStore),
      all: ListStore.param(Shape, { readOnly: true }),
      wide: param.object(FilteredList, { readOnly: true }),
      edits: param.int(),
    },
  }) {
    constructor(props) {
      super(props)
      this.setOwnProperty('wide', new FilteredList(this.all, (shape) => shape.width > 10))
      this.all.connect('notify::nItems', () => this.edits++)
    }
  }
  const board = new Board()
  board.all.append(new Shape({ right: 20 }))
  board.current = board.all
  const copy = clone(board)
  expect([copy.edits, copy.current === copy.all, copy.wide.first === copy.all.first]).toEqual([1, true, true])
  copy.all.append(new Shape({ right: 20 }))
  expect([copy.edits, copy.wide.nItems, board.wide.nItems]).toEqual([2, 2, 1])
  expectRefusal(() => clone(board.wide), 'invalid-argument', 'cannot construct')
})

test('an object that a constructor did not make is never written into', () => {
  const fallback = new Shape()
  class Themed extends GObject.with({
    properties: { theme: param.object(Shape, { readOnly: true, createDefault: () => fallback }) },
  }) {}
  const themed = new Themed()
  themed.setOwnProperty('theme', new Shape({ left: 5 }))
  expect([clone(themed).theme.left, fallback.left]).toEqual([5, 0])
})

test('a chain of 50,000 is copied', () => {
  let length = 0
  for (let shape = clone(chain(50_000)); shape; shape = shape.next) length++
  expect(length).toBe(50_000)
})

test('a computed copy follows the original at any depth, and not the copy', () => {
  const root = new Shape()
  const copy = computed(() => clone(root))
  const first = copy.get()
  first.left = 3
  expect(copy.get()).toBe(first)
  root.children.append(new Shape())
  expect(copy.get().children.nItems).toBe(1)
  root.children.first.left = 7
  expect(copy.get().children.first.left).toBe(7)
})

test("a copy's constructor gets the values, and a getter without a setter is left to the class", () => {
  class Ticket extends GObject.with({
    properties: { seat: param.int(), uses: param.int({ readOnly: true }) },
  }) {
    firstSeat = this.seat
    count = 0
    get uses() {
      return this.count
    }
  }
  const ticket = new Ticket()
  ticket.seat = 4
  ticket.count++
  const { firstSeat, uses } = clone(ticket)
  expect([firstSeat, uses]).toEqual([4, 0])
})

test("a copy's constructor gets the copy of a required target that stands later", () => {
  class Part extends GObject.with({ properties: { name: param.string() } }) {}
  class Wire extends GObject.with({ properties: { to: param.ref(Part, { required: true }) } }) {
    firstTarget = this.to
  }
  class Plan extends GObject.with({
    properties: { wires: ListStore.param(Wire), parts: ListStore.param(Part) },
  }) {}
  const plan = new Plan()
  plan.parts.append(new Part())
  plan.wires.append(new Wire({ to: plan.parts.first }))
  const copy = clone(plan)
  expect(copy.wires.first.firstTarget).toBe(copy.parts.first)
})
