// A whole model. It needs no optional peer.
import { computed, effect, FilteredList, GObject, ListSelection, ListStore, MappedList } from 'gobject-ts'
import { param, RuleError, transaction, untracked } from 'gobject-ts'
import { clone, observeChanges, UndoHistory } from 'gobject-ts/graph'
import { fromJson, toJson } from 'gobject-ts/json'

export class Shape extends GObject.with({
  properties: {
    id: param.string({ required: true, constructOnly: true }),
    left: param.double(),
    right: param.double({ default: 10 }),
    opacity: param.double({ min: 0, max: 1, nullable: true }),
    isHovered: param.boolean({ transient: true }),
  },
  rules: { ordered: ({ left, right }) => left <= right || 'left must not pass right' },
}) {}

export class Drawing extends GObject.with({
  properties: {
    created: param.date({ default: new Date(0) }),
    tags: param.record(param.string()),
    shapes: ListStore.param(Shape),
    front: param.object(Shape),
    width: param.double({ computed: true }),
  },
}) {
  get width() {
    return Math.max(0, ...this.shapes.toArray().map((shape) => shape.right))
  }
}

class Label extends GObject.with({ properties: { text: param.string() } }) {}

export function edit() {
  const drawing = new Drawing({ created: new Date(1000), tags: { by: 'Ada' } })
  const history = new UndoHistory(drawing)
  const shape = new Shape({ id: 'a', isHovered: true })
  const lines = [`opacity: ${shape.opacity}`]

  const double = computed(() => 2 * drawing.width)
  const stopEffect = effect(() => lines.push(`effect: ${double.get()} ${untracked(() => shape.left)}`))
  const stopFeed = observeChanges(drawing, (changes) => lines.push(`changes: ${changes.length}`))
  drawing.shapes.append(shape)
  stopFeed()
  transaction(() => {
    shape.left = 50
    shape.right = 60
  })
  try {
    shape.left = 99
  } catch (error) {
    if (!(error instanceof RuleError)) throw error
    lines.push(`${error.rule}: ${error.reason}`)
  }
  const draft = clone(drawing)
  history.undo()
  stopEffect()
  lines.push(`undone: ${drawing.width}, draft: ${draft.width}, canRedo: ${history.canRedo}`)

  drawing.front = shape
  const text = toJson(drawing, { references: true, version: 1 })
  const loaded = fromJson(Drawing, text, { references: true, version: 2, migrations: { 1: (data) => data } })
  lines.push(`saved: ${text}`, `shared: ${loaded.front === loaded.shapes.first}`)
  fromJson(drawing, '{ "Shapes": [{ "id": "b" }, { "id": "a", "rigth": 1, "right": "30" }], }', {
    lenient: true,
    merge: { key: 'id' },
    onUnknown: (path, suggestion) => lines.push(`unknown: ${path} for ${suggestion}`),
  })
  lines.push(`merged: ${shape.right} at ${drawing.shapes.indexOf(shape)}`)

  const search = new Label()
  const found = new FilteredList(drawing.shapes, ({ id }) => id.includes(search.text), { track: true })
  const labels = new MappedList(found, Label, ({ id }) => new Label({ text: id.toUpperCase() }))
  const selection = new ListSelection(labels)
  selection.select(1)
  search.text = 'a'
  lines.push(`selected: ${selection.item?.text} at ${selection.position}`)
  return lines
}
