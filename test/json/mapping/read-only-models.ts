// The classes of samples/read-only-children.json. Each read-only child holds something that a load cannot make.
import { GObject, ListStore, param } from 'gobject-ts'

export abstract class Figure extends GObject.with({ properties: { size: param.int() } }) {
  static {
    this.register('SampleFigure', { abstract: true })
  }
}
export class Square extends Figure {
  static {
    this.register('SampleSquare')
  }
}
export class Pin extends GObject.with({ properties: { x: param.int(), y: param.int() } }) {
  constructor(x, y) {
    super({ x, y })
  }
}
export class Caption extends GObject.with({ properties: { text: param.string() } }) {
  constructor(text) {
    super({ text: `${text}` })
  }
}
export class Pen extends GObject.with({ properties: { width: param.int() } }) {}
export class Brush extends Pen.with({ properties: { hairs: param.int() } }) {
  static {
    this.register('SampleBrush')
  }
}

const layerOf = (Row) =>
  class extends GObject.with({ properties: { name: param.string(), rows: ListStore.param(Row) } }) {}
const owned = (Class) => param.object(Class, { readOnly: true, createDefault: () => new Class() })

export class Drawing extends GObject.with({
  properties: {
    title: param.string(),
    figures: owned(layerOf(Figure)),
    pins: owned(layerOf(Pin)),
    captions: owned(layerOf(Caption)),
    pen: owned(Pen),
    ruler: owned(Pen),
  },
}) {
  usePen(pen) {
    this.setOwnProperty('pen', pen)
  }
}
