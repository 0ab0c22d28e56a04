import fc from 'fast-check'
import { batch, FilteredList, GObject, ListSelection, ListStore, MappedList } from 'gobject-ts'
import { param, SortedList, transaction } from 'gobject-ts'
import { UndoHistory } from 'gobject-ts/graph'
import { expect, test } from 'vitest'
import { boom, Item, item, mirror, sameItems } from '../fixtures.js'

class Row extends GObject.with({ properties: { item: param.object(Item) } }) {}
class Document extends GObject.with({
  properties: {
    items: ListStore.param(Item),
    modulus: param.int({ default: 2 }),
    sign: param.int({ default: 1 }),
  },
}) {}

function randomOf(seed) {
  let state = seed
  return (bound) => Math.floor(((state = (Math.imul(state, 1103515245) + 12345) >>> 0) / 2 ** 32) * bound)
}

/** A stack of every kind of view, beside what plain arrays say that each should hold. */
function createWorld(seed, size) {
  const random = randomOf(seed)
  const fresh = (count) => Array.from({ length: count }, () => item(random(40)))
  const document = new Document()
  const store = document.items
  store.splice(0, 0, fresh(size))
  const history = new UndoHistory(document)
  const isSmall = (each) => each.value < 30
  const byTens = (a, b) => Math.floor(a.value / 10) - Math.floor(b.value / 10)
  const divides = (each) => each.value % document.modulus === 0
  const bySign = (a, b) => document.sign * (a.value - b.value)
  const small = new FilteredList(store, isSmall)
  const sorted = new SortedList(small, byTens)
  const divisible = new FilteredList(sorted, divides, { track: true })
  const signed = new SortedList(store, bySign, { track: true })
  const made = []
  const mapped = new MappedList(divisible, Row, (each) => made[made.push(new Row({ item: each })) - 1])
  const selection = new ListSelection(sorted, { multiple: true })
  const lists = [store, small, sorted, divisible, signed, mapped]
  const mirrors = lists.map(mirror)
  let selected = new Set()

  const any = () => store.getItem(random(store.nItems)) ?? item(0)
  const some = (count) => Array.from({ length: random(count) }, edit)
  const edits = [
    () => store.insert(random(store.nItems + 1), item(random(40))),
    () => store.insert(random(store.nItems + 1), any()),
    () => store.nItems && store.remove(random(store.nItems)),
    () => (any().value = random(40)),
    () => (any().value = random(40)),
    () => Array.from({ length: random(size) }, () => (any().value = random(40))),
    () => {
      const position = random(store.nItems + 1)
      store.splice(
        position,
        random(Math.min(store.nItems - position, size / 4) + 1),
        fresh(random(size / 4 + 2)),
      )
    },
    () => store.sort(bySign),
    () => (document.modulus = 1 + random(3)),
    () => (document.sign *= -1),
  ]
  const edit = () => edits[random(edits.length)]()
  const fail = () => expect(() => transaction(() => (some(5), boom()))).toThrow(/^boom$/)
  const steps = [
    edit,
    edit,
    () => batch(() => some(6)),
    () => transaction(() => (some(3), fail(), some(3))),
    fail,
    () => {
      const frozen = Array.from({ length: 5 }, any)
      batch(() => frozen.forEach((each) => (each.freezeNotify(), (each.value = random(40)))))
      store.append(item(random(40)))
      for (const each of frozen) each.thawNotify()
    },
    () => history.undo(),
    () => history.redo(),
    () => {
      const each = sorted.getItem(random(sorted.nItems))
      if (each) selection.select(each)
      if (each) selected.add(each)
    },
  ]

  function audit(mayLoseSelection) {
    const items = mirrors[0].items
    const inOrder = items.filter(isSmall).sort(byTens)
    const expected = [items, items.filter(isSmall), inOrder, inOrder.filter(divides), [...items].sort(bySign)]
    const faults = expected.flatMap((each, at) =>
      sameItems(each, lists[at].toArray()) ? [] : [`list ${at}`],
    )
    if (
      !sameItems(
        mapped.toArray().map((row) => row.item),
        expected[3],
      )
    )
      faults.push('mapped')
    if (mirrors.some((each) => each.faults > 0)) faults.push('mirror')
    const live = new Set(mapped)
    if (made.some((row) => row.isDisposed === live.has(row))) faults.push('disposal')
    // In a step of several changes, an item may have been out of the list between two of them.
    const isKept = (each) => selected.has(each) && (!mayLoseSelection || selection.isSelected(each))
    selected = new Set(inOrder.filter(isKept))
    if (!sameItems([...selected], selection.items)) faults.push('selection')
    if (selection.position !== inOrder.indexOf(selection.item)) faults.push('position')
    return faults
  }
  function step() {
    const index = random(steps.length)
    steps[index]()
    return audit(index < 2 || index === 5)
  }
  return { step, audit, store, small }
}

test.each([
  [6, 150],
  [70, 40],
  [400, 6],
])('views, mapping and selection over about %i items agree with plain arrays', (size, runs) => {
  const agrees = fc.property(fc.nat(), (seed) => {
    const world = createWorld(seed, size)
    for (let count = 0; count < 30; count++) expect(world.step()).toEqual([])
  })
  fc.assert(agrees, { numRuns: runs * Number(process.env.ROUNDS ?? 1), endOnFailure: true })
})

test('the audit notices a view that has fallen behind', () => {
  const { store, small, audit } = createWorld(1, 6)
  small.dispose()
  store.append(item(0))
  expect(audit(false)).toContain('list 1')
})

test('a store of many levels agrees with an array', () => {
  const random = randomOf(7)
  const fresh = (count) => Array.from({ length: count }, () => item(0))
  let plain = fresh(20_000)
  const store = new ListStore(Item, plain)
  const selection = new ListSelection(store)
  for (let count = 0; count < 400; count++) {
    const position = random(plain.length + 1)
    const most = [2, 200, 6000][random(3)]
    const [removed, added] = [Math.min(random(most), plain.length - position), fresh(random(most / 2))]
    store.splice(position, removed, added)
    plain = plain.slice(0, position).concat(added, plain.slice(position + removed))
    const probe = random(plain.length)
    selection.item = plain[probe] ?? null
    if (plain.length > 0) expect([store.indexOf(plain[probe]), selection.position]).toEqual([probe, probe])
    expect(store.getItem(probe)).toBe(plain[probe])
  }
  expect(sameItems(store.toArray(), plain)).toBe(true)
})
