// The state of the editor around its diagram, and its commands. It touches no DOM.
import { batch, GObject, ListSelection, ListStore, param, signal } from 'gobject-ts'
import { clone, ObjectGraph, UndoHistory } from 'gobject-ts/graph'
import { Area, extentOf, Offset, type Point } from './geometry.js'
import { Box, Connector, Diagram, Diamond, Ellipse, isShape, Item, move, type Shape } from './model.js'

const count = (n: number, noun: string): string => `${n.toLocaleString('en')} ${noun}${n === 1 ? '' : 's'}`

export class App extends GObject.with({
  properties: {
    clipboard: ListStore.param(Item),
    status: param.string({ computed: true }),
    /** What the panel edits: a lone selected item, or else the diagram. */
    subject: param.object(GObject, { computed: true }),
    canConnect: param.boolean({ computed: true }),
    /** Whether there are unsaved changes that the history does not know: those of other windows, or from before a reload. */
    hasOtherChanges: param.boolean(),
    /** Whether the diagram differs from the user's file. */
    isDirty: param.boolean({ computed: true }),
  },
  signals: {
    /** The edits of others have made a step of undo or redo impossible, for this reason. */
    blocked: signal({ params: [param.string()] }),
  },
}) {
  readonly diagram = new Diagram()
  /** Makes a shape's connectors go with it. */
  readonly graph = new ObjectGraph(this.diagram)
  readonly history: UndoHistory = new UndoHistory(this.diagram, {
    limit: 200,
    onBlocked: (error) => this.emit('blocked', error.message),
  })
  readonly selection = new ListSelection(this.diagram.items, { multiple: true })
  /** The part of the sheet that is in view. */
  readonly view = new Area()
  /** How far the selection has been dragged. Until the drop only the drawing moves, however much is selected. */
  readonly pull = new Offset()
  isDragging = false

  override get status(): string {
    const { shapeCount, connectorCount } = this.diagram
    const selected = this.selection.items.length.toLocaleString('en')
    return `${count(shapeCount, 'shape')}, ${count(connectorCount, 'connector')}, ${selected} selected`
  }

  override get subject(): GObject {
    return this.selection.items.length === 1 ? this.selection.items[0]! : this.diagram
  }

  override get canConnect(): boolean {
    return this.selection.items.length > 1 && this.selection.items.every(isShape)
  }

  override get isDirty(): boolean {
    return this.hasOtherChanges || this.history.isDirty
  }

  markSaved(): void {
    batch(() => {
      this.history.markSaved()
      this.hasOtherChanges = false
    })
  }

  /** Where a shape is drawn. */
  placeOf(shape: Shape): Point {
    return this.selection.isSelected(shape) ? { x: shape.x + this.pull.x, y: shape.y + this.pull.y } : shape
  }

  drop(): void {
    batch(() => {
      move(this.selection.items, this.pull.x, this.pull.y)
      this.pull.set({ x: 0, y: 0 })
    })
  }

  insert(items: readonly Item[]): void {
    batch(() => {
      this.diagram.add(items)
      this.selection.items = items
    })
  }

  /** Each new shape lies a little beside the last. */
  addShape(kind: typeof Box | typeof Ellipse | typeof Diamond): void {
    const offset = 120 + 20 * (this.diagram.shapeCount % 10)
    this.insert([new kind({ label: kind.gtype.name, x: this.view.x + offset, y: this.view.y + offset })])
  }

  /** Joins the selected shapes to the one that was selected last. */
  connectSelected(): void {
    const to = this.selection.item as Shape
    const others = this.selection.items.filter(isShape).filter((shape) => shape !== to)
    this.insert(others.map((from) => new Connector({ from, to })))
  }

  copy(): void {
    if (this.selection.items.some(isShape)) this.clipboard = this.diagram.copy(this.selection.items)
  }

  paste(): void {
    move(this.clipboard.toArray(), 20, 20)
    if (this.clipboard.nItems > 0) this.insert(clone(this.clipboard).toArray())
  }

  /** Adds a grid of shapes below the others, each joined to the one before. */
  generate(total: number): void {
    const top = extentOf(this.diagram).bottom + 100
    const shapes = Array.from({ length: total }, (_, n) => {
      const [row, column] = [Math.floor(n / 50), n % 50]
      const place = { x: 100 + 190 * (row % 2 ? 49 - column : column), y: top + 110 * row }
      const color = (['blue', 'green', 'amber', 'rose', 'grey'] as const)[row % 5]!
      return new [Box, Ellipse, Diamond][n % 3]!({ label: `Step ${n + 1}`, color, ...place })
    })
    this.diagram.add([...shapes, ...shapes.slice(1).map((to, n) => new Connector({ from: shapes[n]!, to }))])
  }
}
