// Draws the items that are in view, and turns pointer input into selecting and dragging.
import { computed, effect, FilteredList } from 'gobject-ts'
import { bindAttribute, bindClass, bindList, bindText } from 'gobject-ts/dom'
import { find } from '../page.js'
import type { App } from './app.js'
import { between, boundsOf, extentOf, lineOf, outlineOf, overlap, type Point } from './geometry.js'
import { Connector, isShape, limit, type Item, type Shape } from './model.js'

/** How far past the view items are drawn, for their labels, and how much empty sheet follows the last. */
const MARGIN = 200

const canvas = find('#canvas')
const sheet = find<SVGSVGElement>('#sheet')
const band = find<SVGPathElement>('#band')
const itemOf = new WeakMap<Element, Item>()
const translate = ({ x, y }: Point): string => `translate(${x} ${y})`

export function showCanvas(app: App): void {
  const { diagram, view, pull } = app
  const measure = (): void =>
    view.set({
      x: Math.round(canvas.scrollLeft),
      y: Math.round(canvas.scrollTop),
      width: canvas.clientWidth,
      height: canvas.clientHeight,
    })
  canvas.addEventListener('scroll', measure)
  new ResizeObserver(measure).observe(canvas)
  measure()

  // It takes in what a drag pulls into view, and changes in steps, so that most frames leave the filter alone.
  const edge = (position: () => number) => computed(() => Math.floor(position() / MARGIN) * MARGIN)
  const left = edge(() => view.x - Math.max(pull.x, 0) - MARGIN)
  const top = edge(() => view.y - Math.max(pull.y, 0) - MARGIN)
  const right = edge(() => view.x + view.width - Math.min(pull.x, 0) + 2 * MARGIN)
  const bottom = edge(() => view.y + view.height - Math.min(pull.y, 0) + 2 * MARGIN)
  const drawn = computed(() => ({
    left: left.get(),
    top: top.get(),
    right: right.get(),
    bottom: bottom.get(),
  }))
  const inView = new FilteredList(diagram.items, (item) => overlap(boundsOf(item), drawn.get()), {
    track: true,
  })
  const render = (item: Item, signal: AbortSignal): Element => draw(app, item, signal)
  bindList(new FilteredList(inView, (item) => !isShape(item)), find('#connectors'), render)
  bindList(new FilteredList(inView, isShape), find('#shapes'), render)

  // The sheet never shrinks under the view, which would jump.
  const extent = computed(() => extentOf(diagram))
  effect(() => {
    sheet.style.width = `${Math.max(extent.get().right + MARGIN, view.x && view.x + view.width)}px`
    sheet.style.height = `${Math.max(extent.get().bottom + MARGIN, view.y && view.y + view.height)}px`
  })
  sheet.addEventListener('pointerdown', (event) => press(app, event))
}

function draw(app: App, item: Item, signal: AbortSignal): Element {
  const group = find(isShape(item) ? '#shape > g' : '#connector > g').cloneNode(true) as SVGGElement
  const text = find('text', group)
  itemOf.set(group, item)
  bindText(item, 'label', text, { signal })
  bindClass(() => app.selection.isSelected(item), group, 'selected', { signal })
  if (item instanceof Connector) {
    const line = computed(() => lineOf(item, app.placeOf(item.from), app.placeOf(item.to)))
    for (const path of group.querySelectorAll('path'))
      bindAttribute(() => line.get().path, path, 'd', { signal })
    bindAttribute(() => translate(line.get().middle), text, 'transform', { signal })
    bindClass(item, 'dashed', group, 'dashed', { signal })
  } else {
    const shape = item as Shape
    bindAttribute(() => translate(app.placeOf(shape)), group, 'transform', { signal })
    bindAttribute(() => outlineOf(shape), find('path', group), 'd', { signal })
    bindAttribute(shape, 'color', group, 'data-color', { signal })
  }
  return group
}

function pointOf({ clientX, clientY }: PointerEvent): Point {
  const { left, top } = sheet.getBoundingClientRect()
  return { x: Math.round(clientX - left), y: Math.round(clientY - top) }
}

function drag(
  app: App,
  start: PointerEvent,
  onMove: (point: Point) => void,
  onEnd: (hasMoved: boolean) => void,
): void {
  const listeners = new AbortController()
  const { signal } = listeners
  let hasMoved = false
  sheet.setPointerCapture(start.pointerId)
  app.isDragging = true
  function follow(event: PointerEvent): void {
    // A click may wobble.
    hasMoved ||= Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) > 3
    if (hasMoved && event.isPrimary) onMove(pointOf(event))
  }
  function end(): void {
    listeners.abort()
    app.isDragging = false
    onEnd(hasMoved)
  }
  sheet.addEventListener('pointermove', follow, { signal })
  for (const type of ['pointerup', 'pointercancel']) addEventListener(type, end, { signal })
}

function press(app: App, event: PointerEvent): void {
  const { diagram, selection } = app
  if (event.button !== 0 || app.isDragging) return
  const item = itemOf.get((event.target as Element).closest('g') ?? sheet)
  const start = pointOf(event)

  if (!item) {
    if (!event.shiftKey) selection.clear()
    const before = selection.items
    const stretch = (point: Point): void => {
      const area = between(start, point)
      band.setAttribute('d', `M${area.left} ${area.top}H${area.right}V${area.bottom}H${area.left}Z`)
      const touched = diagram.items.toArray().filter((each) => isShape(each) && overlap(boundsOf(each), area))
      selection.items = [...before, ...touched]
    }
    return drag(app, event, stretch, () => band.removeAttribute('d'))
  }

  if (event.shiftKey) return selection.isSelected(item) ? selection.unselect(item) : selection.select(item)
  if (!selection.isSelected(item)) selection.item = item
  drag(
    app,
    event,
    ({ x, y }) => app.pull.set(limit(selection.items, x - start.x, y - start.y)),
    (hasMoved) => (hasMoved ? app.drop() : (selection.item = item)),
  )
}
