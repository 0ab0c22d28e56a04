import { GObject, ListStore, param } from 'gobject-ts'

export class Item extends GObject.with({
  properties: {
    id: param.int(),
    size: param.int(),
    next: param.object(() => Item),
    children: ListStore.param(() => Item, { readOnly: true }),
    shown: ListStore.param(() => Item),
    friends: param.array(param.object(() => Item)),
    named: param.record(param.object(() => Item)),
    twice: param.int({ computed: true }),
    eldest: param.object(() => Item, { computed: true }),
  },
  rules: { small: ({ size }) => size < 100 },
}) {
  static {
    this.register('GraphItem')
  }
  get twice() {
    return this.size * 2
  }
  get eldest() {
    return this.children.first ?? null
  }
}

export class Pinned extends Item.with({
  properties: { anchor: param.object(Item, { required: true, constructOnly: true }) },
}) {
  static {
    this.register('GraphPinned')
  }
}

export class Framed extends Item.with({
  properties: { frame: param.object(Item, { readOnly: true, createDefault: () => new Item() }) },
}) {
  static {
    this.register('GraphFramed')
  }
}

/** The root holds every item, in a list or by a chain of links, and the rest is random. */
export function randomGraph(seed) {
  let state = seed * 7919 + 1
  const below = (limit) => (state = (state * 48271) % 2147483647) % limit
  const items = [new Item()]
  const pick = () => items[below(items.length)]
  for (let count = below(12); count > 0; count--) {
    const kind = below(4)
    const item = kind === 0 ? new Pinned({ anchor: pick() }) : kind === 1 ? new Framed() : new Item()
    const holder = pick()
    items.push(item)
    if (item instanceof Framed) items.push(item.frame)
    if (item instanceof Framed || below(2)) items[0].children.append(item)
    else holder.friends = [...holder.friends, item]
  }
  const plain = items.filter((item) => item === items[0] || items[0].children.indexOf(item) >= 0)
  items.forEach((item, id) => {
    item.set({ id, size: below(3) })
    if (below(2)) item.next = pick()
    if (below(3) === 0) item.named = { $ref: pick(), $id: pick() }
    if (below(3) === 0) item.children.append(pick())
    if (below(3) === 0) item.shown.append(pick())
    if (below(5) === 0) item.shown = plain[below(plain.length)][below(2) ? 'shown' : 'children']
  })
  return items[0]
}

/** All that can be reached, numbered in the order that it is met. */
export function shapeOf(root) {
  const numbers = new Map([[root, 0]])
  const describe = (value) => {
    if (value instanceof GObject) return `#${numbers.get(value) ?? numbers.set(value, numbers.size).size - 1}`
    if (typeof value !== 'object' || value === null) return value
    return Object.entries(value).map(([key, item]) => [key, describe(item)])
  }
  const shape = []
  for (const object of numbers.keys()) {
    const values =
      object instanceof ListStore
        ? object.toArray()
        : object.constructor.listProperties().map(({ key }) => object[key])
    shape.push([object.gtype.name, describe(values)])
  }
  return shape
}
