import { defineBoxed, defineEnum, defineFlags, GInterface, GObject, ListStore, param } from 'gobject-ts'
import { registerJsonCodec } from 'gobject-ts/json'

export const Cover = defineEnum('Cover', { PAPER_BACK: 0, HARD_BACK: 1, POP_UP: { value: 7, nick: '3d' } })
export const Rights = defineFlags('Rights', { READ: 1, COPY: 2, SELL: 0x80000000 })
export const Day = defineBoxed('Day', {
  is: (value) => value instanceof Date && !Number.isNaN(value.getTime()),
  copy: (day) => new Date(day),
  equals: (a, b) => a.getTime() === b.getTime(),
})
registerJsonCodec(Day, { serialize: (day) => day.toISOString(), deserialize: (text) => new Date(text) })

export class Part extends GInterface.with({}) {
  static {
    this.register('Part')
  }
}

export class Chapter extends GObject.with({
  properties: { title: param.string(), pageCount: param.int({ min: 0 }) },
  implements: [Part],
}) {
  static {
    this.register('Chapter')
  }
}

export class Appendix extends Chapter.with({ properties: { letter: param.unichar({ default: 'A' }) } }) {
  static {
    this.register('Appendix')
  }
}

export class Book extends GObject.with({
  properties: {
    isbn: param.string({ constructOnly: true }),
    subtitle: param.string({ nullable: true, default: 'none' }),
    inPrint: param.boolean({ default: true }),
    price: param.double(),
    weight: param.float(),
    copiesSold: param.uint64(),
    balance: param.int64(),
    genre: param.enum(['fiction', 'poetry', '1']),
    cover: param.enum(Cover),
    rights: param.flags(Rights),
    published: param.boxed(Day),
    keywords: param.array(param.string()),
    preface: param.object(Chapter),
    chapters: ListStore.param(Chapter),
    hints: param.variant('a{sv}'),
    record: param.variant('(xa{ib}{ts}mad)'),
    kind: param.gtype(),
    extra: param.pointer(),
    loans: param.int({ readOnly: true }),
    password: param.string({ writeOnly: true }),
  },
}) {
  static {
    this.register('Book')
  }
}

export class Link extends GObject.with({ properties: { next: param.object(() => Link) } }) {}

/** The book in the sample files. */
export const fullBook = () =>
  new Book({
    isbn: '0-00',
    subtitle: null,
    inPrint: false,
    price: 12.5,
    weight: 0.1,
    copiesSold: 2n ** 64n - 1n,
    balance: -(2n ** 63n),
    genre: 'poetry',
    cover: Cover.POP_UP,
    rights: Rights.READ | Rights.SELL,
    published: new Date('2001-02-03T04:05:06Z'),
    keywords: ['é', '😀', 'a"\n'],
    preface: new Chapter({ title: 'Before' }),
    chapters: new ListStore(Chapter, [new Chapter({ title: 'One', pageCount: 10 }), new Chapter()]),
    hints: { size: 1.5, tags: ['x'], deep: { on: true } },
    record: [5n, { 7: true }, [9n, 'nine'], [1, 2.5]],
    kind: Chapter.gtype,
    extra: { note: [1, null] },
  })
