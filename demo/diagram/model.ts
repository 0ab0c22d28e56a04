import { GObject, ListStore, param, removeWhere, transaction } from 'gobject-ts'
import { clone } from 'gobject-ts/graph'

export abstract class Item extends GObject.with({
  properties: { label: param.string({ maxLength: 200 }) },
}) {
  static {
    this.register('Item', { abstract: true })
  }
}

/** `x` and `y` are its centre. */
export abstract class Shape extends Item.with({
  properties: {
    x: param.int({ min: 0 }),
    y: param.int({ min: 0 }),
    width: param.int({ min: 20, max: 1000, default: 140 }),
    height: param.int({ min: 20, max: 1000, default: 60 }),
    color: param.enum(['blue', 'green', 'amber', 'rose', 'grey']),
  },
}) {
  static {
    this.register('Shape', { abstract: true })
  }
}

export class Box extends Shape.with({
  properties: { radius: param.int({ min: 0, default: 10, nick: 'Corner radius' }) },
  rules: {
    cornersFit: ({ radius, width, height }) =>
      2 * radius <= Math.min(width, height) || 'The corner radius must not pass half of the shorter side',
  },
}) {
  static {
    this.register('Box')
  }
}

export class Ellipse extends Shape {
  static {
    this.register('Ellipse')
  }
}

export class Diamond extends Shape {
  static {
    this.register('Diamond')
  }
}

export class Connector extends Item.with({
  properties: {
    from: param.ref(Shape, { required: true, onRemove: 'remove' }),
    to: param.ref(Shape, { required: true, onRemove: 'remove' }),
    dashed: param.boolean(),
  },
  rules: { twoShapes: ({ from, to }) => from !== to || 'A connector needs two different shapes' },
}) {
  static {
    this.register('Connector')
  }
}

export const isShape = (item: Item): item is Shape => item instanceof Shape

/** As much of a move as keeps the shapes from passing the top and left edges. */
export function limit(items: readonly Item[], x: number, y: number): { x: number; y: number } {
  for (const shape of items.filter(isShape)) [x, y] = [Math.max(x, -shape.x), Math.max(y, -shape.y)]
  return { x, y }
}

export function move(items: readonly Item[], dx: number, dy: number): void {
  const { x, y } = limit(items, dx, dy)
  transaction(() => {
    for (const shape of items.filter(isShape)) {
      shape.x += x
      shape.y += y
    }
  })
}

export class Diagram extends GObject.with({
  properties: {
    title: param.string({ default: 'Untitled', maxLength: 100 }),
    items: ListStore.param(Item, { readOnly: true }),
    shapeCount: param.int({ computed: true, nick: 'Shapes' }),
    connectorCount: param.int({ computed: true, nick: 'Connectors' }),
  },
}) {
  override get shapeCount(): number {
    return this.items.toArray().filter(isShape).length
  }

  override get connectorCount(): number {
    return this.items.nItems - this.shapeCount
  }

  add(items: readonly Item[]): void {
    this.items.splice(this.items.nItems, 0, items)
  }

  delete(items: readonly Item[]): void {
    const going = new Set(items)
    removeWhere(this.items, (item) => going.has(item))
  }

  /** Copies of the shapes among `items`, and of the connectors between those. */
  copy(items: readonly Item[]): ListStore<Item> {
    const chosen = new Set(items)
    const isWanted = (item: Item): boolean =>
      item instanceof Connector ? chosen.has(item.from) && chosen.has(item.to) : chosen.has(item)
    return clone(new ListStore(Item, this.items.toArray().filter(isWanted)))
  }
}
