import { bindPath, GObject, ListSelection, ListStore, param } from 'gobject-ts'
import { expect, test } from 'vitest'
import { expectRefusal } from '../types/support.js'
import { Item, item } from './fixtures.js'

class Label extends GObject.with({ properties: { text: param.string({ default: 'none' }) } }) {}
class Page extends GObject.with({
  properties: { selection: param.object(ListSelection), anything: param.object(GObject) },
}) {}

const newSelection = () => new ListSelection(new ListStore(Item, [item(1, 'a'), item(2, 'b')]))

test('a path follows the selected item', () => {
  const [selection, label] = [newSelection(), new Label()]
  const heard = []
  selection.watch('item.label', (text) => heard.push(text))
  bindPath(selection, 'item.value', label, 'text')
  expect({ read: selection.getPath('item.label'), text: label.text }).toEqual({
    read: undefined,
    text: 'none',
  })
  selection.select(0)
  selection.item.label = 'c'
  selection.select(1)
  selection.list.first.label = 'unheard'
  expect({ read: selection.getPath('item.label'), text: label.text }).toEqual({ read: 'b', text: '2' })
  selection.list.remove(1)
  expect({ heard, text: label.text }).toEqual({ heard: ['a', 'c', 'b', undefined], text: 'none' })
})

test("a wrong name is refused by the list's item class, also while nothing is selected", () => {
  const page = new Page({ selection: newSelection() })
  const message = 'Item has no property "lable". Did you mean "label"?'
  expectRefusal(() => page.selection.watch('item.lable', () => {}), 'unknown-property', message)
  expectRefusal(() => page.getPath('selection.item.lable'), 'unknown-property', message)
})

test('a path leads through a selection that comes later', () => {
  const [page, label] = [new Page(), new Label()]
  bindPath(page, 'selection.item.value', label, 'text')
  page.selection = newSelection()
  page.selection.select(1)
  expect(label.text).toBe('2')
})

test('behind a link to any GObject, a path is checked on the object that is there', () => {
  const page = new Page({ anything: item(1, 'a') })
  expect(page.getPath('anything.label')).toBe('a')
  expectRefusal(() => page.getPath('anything.label.length'), 'unknown-property', 'holds no object')
  page.anything = new (GObject.with({ properties: { label: param.string({ writeOnly: true }) } }))()
  expectRefusal(() => page.getPath('anything.label'), 'write-only')
  page.anything = new Label()
  expectRefusal(() => page.getPath('anything.label'), 'unknown-property', 'Label has no property "label"')
})
