import { expect, test } from 'vitest'
import { useDom } from './support.js'

const { page, run } = useDom()

test('a list of your own, its selection and a control on the selected item work together', async () => {
  await run(() => {
    document.body.innerHTML = '<ul></ul><input><p></p>'
    class Row extends GObject.with({ properties: { name: param.string() } }) {}
    class Rows extends ListModel {
      #rows = []
      get nItems() {
        return this.#rows.length
      }
      getItem(position) {
        return this.#rows[position]
      }
      add(name) {
        this.emit('items-changed', this.#rows.push(new Row({ name })) - 1, 0, 1)
      }
    }
    window.rows = new Rows(Row)
    rows.add('a')
    window.selection = new ListSelection(rows)
    bindList(new FilteredList(rows, () => true), $('ul'), (row, signal) => {
      const element = document.createElement('li')
      bindText(row, 'name', element, { signal })
      return element
    })
    bindControl(selection, 'item.name', $('input'))
    bindText(selection, 'item.name', $('p'))
  })
  const seen = () =>
    run(() => ({ list: $('ul').textContent, field: $('input').value, text: $('p').textContent }))
  expect(await run(() => $('input').disabled)).toBe(true)
  await run(() => void (rows.add('b'), selection.select(1)))
  await page().fill('input', 'c')
  expect(await seen()).toEqual({ list: 'ac', field: 'c', text: 'c' })
  await run(() => selection.select(0))
  expect(await seen()).toEqual({ list: 'ac', field: 'a', text: 'a' })
})

test('an array that changes in place is shown anew by a path, a function and the editor', async () => {
  const shown = await run(() => {
    document.body.innerHTML = '<p></p><p></p>'
    class Log extends GObject.with({ properties: { lines: param.array(param.string()) } }) {
      #lines = []
      get lines() {
        return this.#lines
      }
      set lines(lines) {
        this.#lines = [...lines]
      }
      add(line) {
        this.#lines.push(line)
        this.notify('lines')
      }
    }
    const log = new Log()
    bindText(log, 'lines', $$('p')[0])
    bindText(() => log.lines, $$('p')[1])
    document.body.append(createEditor(log).element)
    for (const line of 'ab') log.add(line)
    return [
      ...$$('body > p').map((each) => each.textContent),
      $$('.gobject-item input')
        .map((each) => each.value)
        .join(),
    ]
  })
  expect(shown).toEqual(['a,b', 'a,b', 'a,b'])
})

test('a row keeps no valid start of refused input when the selection moves on in mid-input', async () => {
  await run(() => {
    document.body.innerHTML = '<input>'
    class Row extends GObject.with({ properties: { size: param.int({ max: 30, default: 21 }) } }) {}
    window.selection = new ListSelection(new ListStore(Row, [new Row(), new Row({ size: 7 })]))
    selection.select(0)
    bindControl(selection, 'item.size', $('input'))
    $('input').select()
    $('input').focus()
  })
  await page().keyboard.type('55')
  const seen = () => ({ sizes: selection.list.toArray().map(({ size }) => size), field: $('input').value })
  expect(await run(seen)).toEqual({ sizes: [5, 7], field: '55' })
  await run(() => selection.select(1))
  expect(await run(seen)).toEqual({ sizes: [21, 7], field: '7' })
})
