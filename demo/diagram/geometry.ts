// Where items lie, and their SVG paths.
import { GObject, param } from 'gobject-ts'
import { Box, Connector, Diamond, isShape, type Diagram, type Item, type Shape } from './model.js'

export interface Point {
  readonly x: number
  readonly y: number
}

export interface Bounds {
  readonly left: number
  readonly top: number
  readonly right: number
  readonly bottom: number
}

export class Offset extends GObject.with({ properties: { x: param.int(), y: param.int() } }) {}
export class Area extends Offset.with({ properties: { width: param.int(), height: param.int() } }) {}

export function between(a: Point, b: Point): Bounds {
  const { min, max } = Math
  return { left: min(a.x, b.x), top: min(a.y, b.y), right: max(a.x, b.x), bottom: max(a.y, b.y) }
}

export function boundsOf(item: Item): Bounds {
  if (item instanceof Connector) return between(item.from, item.to)
  const { x, y, width, height } = item as Shape
  return { left: x - width / 2, top: y - height / 2, right: x + width / 2, bottom: y + height / 2 }
}

export const overlap = (a: Bounds, b: Bounds): boolean =>
  a.left <= b.right && b.left <= a.right && a.top <= b.bottom && b.top <= a.bottom

export function extentOf(diagram: Diagram): { right: number; bottom: number } {
  let [right, bottom] = [0, 0]
  for (const shape of diagram.items) {
    if (!isShape(shape)) continue
    const bounds = boundsOf(shape)
    right = Math.max(right, bounds.right)
    bottom = Math.max(bottom, bounds.bottom)
  }
  return { right: Math.ceil(right), bottom: Math.ceil(bottom) }
}

/** Around the origin. */
export function outlineOf(shape: Shape): string {
  const [w, h] = [shape.width / 2, shape.height / 2]
  if (shape instanceof Diamond) return `M${-w} 0L0 ${-h}L${w} 0L0 ${h}Z`
  const [rx, ry] = shape instanceof Box ? [shape.radius, shape.radius] : [w, h]
  const arc = `A${rx} ${ry} 0 0 1`
  const right = `H${w - rx}${arc} ${w} ${ry - h}V${h - ry}${arc} ${w - rx} ${h}`
  return `M0 ${-h}${right}H${rx - w}${arc} ${-w} ${h - ry}V${ry - h}${arc} ${rx - w} ${-h}Z`
}

/** Where the line from a shape's centre to a point leaves the shape. */
function edgeOf(shape: Shape, centre: Point, towards: Point): Point {
  const [dx, dy] = [towards.x - centre.x, towards.y - centre.y]
  const [u, v] = [Math.abs((2 * dx) / shape.width), Math.abs((2 * dy) / shape.height)]
  const scale = shape instanceof Box ? Math.max(u, v) : shape instanceof Diamond ? u + v : Math.hypot(u, v)
  return { x: centre.x + dx / Math.max(scale, 1), y: centre.y + dy / Math.max(scale, 1) }
}

export function lineOf({ from, to }: Connector, start: Point, end: Point): { path: string; middle: Point } {
  const [a, b] = [edgeOf(from, start, end), edgeOf(to, end, start)]
  return { path: `M${a.x} ${a.y}L${b.x} ${b.y}`, middle: { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 } }
}
