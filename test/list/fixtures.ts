import { GObject, ListStore, param } from 'gobject-ts'
import { expect } from 'vitest'

export class Item extends GObject.with({ properties: { value: param.int(), label: param.string() } }) {}

export const item = (value, label = '') => new Item({ value, label })
export const storeOf = (...values) =>
  new ListStore(
    Item,
    values.map((value) => item(value)),
  )
export const range = (length) => Array.from({ length }, (_, value) => item(value))
export const values = (list) => [...list].map((each) => each.value)
export const byValue = (a, b) => a.value - b.value
export const isEven = (each) => each.value % 2 === 0
export const coded = (code) => expect.objectContaining({ code })
export const sameItems = (a, b) => a.length === b.length && a.every((each, at) => each === b[at])

export function boom() {
  throw new Error('boom')
}

/** The arguments of each `items-changed` from now on. */
export function record(list) {
  const heard = []
  list.connect('items-changed', (_, ...args) => heard.push(args))
  return heard
}

/** A copy kept from `items-changed` alone. `faults` counts the emissions after which it differed from the list. */
export function mirror(list) {
  const copy = { items: list.toArray(), faults: 0 }
  list.connect('items-changed', (_, position, removed, added) => {
    const fresh = Array.from({ length: added }, (__, offset) => list.getItem(position + offset))
    copy.items = copy.items.slice(0, position).concat(fresh, copy.items.slice(position + removed))
    if (list.nItems !== copy.items.length || !sameItems(copy.items, list.toArray())) copy.faults++
  })
  return copy
}
