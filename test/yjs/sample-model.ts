// The program that wrote samples/layout-1.txt. The names of its classes and properties are in that file.
import { GObject, ListStore, param } from 'gobject-ts'

export class Person extends GObject.with({
  properties: { id: param.string({ identifier: true, required: true }) },
}) {}

export class Card extends GObject.with({
  properties: {
    title: param.string(),
    storyPoints: param.int({ min: 0, max: 100 }),
    owner: param.ref(Person),
    cards: ListStore.param(() => Card),
  },
}) {}

export class Sprint extends Card.with({
  properties: { start: param.int(), end: param.int({ default: 10 }) },
  rules: { ordered: ({ start, end }) => start <= end },
}) {
  static {
    this.register('SampleSprint')
  }
}

export class Look extends GObject.with({ properties: { zoom: param.double({ default: 1 }) } }) {}
export class DarkLook extends Look {}

export class Values extends GObject.with({
  properties: {
    isOn: param.boolean(),
    big: param.int64(),
    numbers: param.array(param.double()),
    text: param.string(),
    letter: param.unichar(),
    state: param.enum(['todo', 'done']),
    access: param.flags({ READ: 1, WRITE: 2 }),
    when: param.date({ nullable: true }),
    due: param.day({ nullable: true }),
    counts: param.record(param.int({ nullable: true })),
    pair: param.variant('(sx)'),
    data: param.pointer(),
    type: param.gtype(),
  },
}) {}

export class Board extends GObject.with({
  properties: {
    name: param.string(),
    motto: param.string(),
    look: param.object(Look, { readOnly: true, createDefault: () => new DarkLook() }),
    printLook: param.object(Look),
    values: param.object(Values),
    people: ListStore.param(Person),
    cards: ListStore.param(Card),
    starred: ListStore.param(Card),
    readers: param.array(param.ref(Person)),
  },
  rules: { named: ({ name }) => name !== 'Untitled' },
}) {}
