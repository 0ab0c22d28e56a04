// The list. Only the rows in view exist in the page, so its cost does not grow with the number of matches.
import { ListStore } from 'gobject-ts'
import { bindAttribute, bindControl, bindList, bindText } from 'gobject-ts/dom'
import { Thermostat, type App } from './model.js'
import { find, stamp } from './page.js'

const ROW_HEIGHT = 56
const SPARE_ROWS = 4

export function showMaster(app: App): void {
  const { matches } = app
  const search = find<HTMLInputElement>('#search')
  const list = find('#list')
  const rows = find('#rows')
  const inView = new ListStore(Thermostat)

  bindControl(app, 'query', search)
  bindText(matches, 'nItems', find('#count'), {
    format: (count) => `${count.toLocaleString('en')} of ${app.all.nItems.toLocaleString('en')}`,
  })
  bindList(inView, rows, (item, signal) => {
    const row = stamp('#row')
    row.id = find('.serial', row).textContent = item.serialNumber
    row.addEventListener('click', () => (app.selected = item))
    bindText(item, 'name', find('.name', row), { signal })
    bindText(item, 'reading', find('.reading', row), { signal, format: (value) => `${value.toFixed(1)}°` })
    bindText(item, 'status', find('.status', row), { signal })
    bindAttribute(item, 'status', row, 'data-status', { signal })
    bindAttribute(app, 'selected', row, 'aria-selected', { signal, format: (it) => String(it === item) })
    return row
  })

  function layOut(): void {
    rows.style.setProperty('--row-height', `${ROW_HEIGHT}px`)
    rows.style.height = `${matches.nItems * ROW_HEIGHT}px`
    const top = Math.min(Math.floor(list.scrollTop / ROW_HEIGHT), matches.nItems)
    const start = Math.max(0, top - SPARE_ROWS)
    const end = Math.min(matches.nItems, top + Math.ceil(list.clientHeight / ROW_HEIGHT) + SPARE_ROWS)
    const items = Array.from({ length: end - start }, (_, index) => matches.getItem(start + index)!)
    rows.style.paddingTop = `${start * ROW_HEIGHT}px`
    inView.splice(0, inView.nItems, items)
    for (const [index, row] of [...rows.children].entries()) {
      row.ariaPosInSet = String(start + index + 1)
      row.ariaSetSize = String(matches.nItems)
    }
    pointAtSelection()
  }

  /** A selected item that is scrolled away or filtered out has no row to point at. */
  function pointAtSelection(): void {
    const { selected } = app
    for (const element of [search, list]) {
      if (selected && inView.indexOf(selected) >= 0)
        element.setAttribute('aria-activedescendant', selected.serialNumber)
      else element.removeAttribute('aria-activedescendant')
    }
  }

  function move(event: KeyboardEvent): void {
    const page = Math.floor(list.clientHeight / ROW_HEIGHT)
    const steps: Record<string, number> = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page }
    // In the search box these two move the caret.
    if (event.target === list) Object.assign(steps, { Home: -Infinity, End: Infinity })
    const step = steps[event.key]
    if (!step || event.isComposing || matches.nItems === 0) return
    event.preventDefault()
    const from = app.selected ? matches.indexOf(app.selected) : -1
    const to = Math.max(0, Math.min(matches.nItems - 1, from + step))
    const top = to * ROW_HEIGHT
    list.scrollTop = Math.min(top, Math.max(list.scrollTop, top + ROW_HEIGHT - list.clientHeight))
    layOut()
    app.selected = matches.getItem(to)!
  }

  // A new query can change the list in many steps: lay out once, before the next paint.
  let frame = 0
  matches.connect('items-changed', () => {
    frame ||= requestAnimationFrame(() => {
      frame = 0
      layOut()
    })
  })
  app.watch('query', () => (list.scrollTop = 0))
  list.addEventListener('scroll', layOut)
  new ResizeObserver(layOut).observe(list)
  app.watch('selected', pointAtSelection)
  for (const element of [search, list]) element.addEventListener('keydown', move)
}
