// Describes one model in four ways. `gobject-inspect inspect.ts Book` prints a fifth.
import { defineEnum, GObject, ListStore, param, signal } from 'gobject-ts'
import { describeType, toGir, toJsonSchema, toMermaid } from 'gobject-ts/inspect'

const Cover = defineEnum('Cover', { PAPERBACK: 0, HARDBACK: 1 })

export class Book extends GObject.with({
  properties: {
    title: param.string({ maxLength: 200, blurb: 'The title on the spine' }),
    cover: param.enum(Cover),
  },
  signals: { lent: signal({ params: [param.string({ blurb: 'The borrower' })] }) },
}) {
  static {
    this.register('Book')
  }
}

export class Shelf extends GObject.with({ properties: { books: ListStore.param(Book) } }) {
  static {
    this.register('Shelf')
  }
}

console.log(describeType(Book))
console.log(JSON.stringify(toJsonSchema(Shelf), undefined, 2))
console.log(toMermaid([Shelf]))
console.log(toGir('Library', '1.0', [Book]))
