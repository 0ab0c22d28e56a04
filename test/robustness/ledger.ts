// Runs random programs of writes, list changes and nested transactions beside a plain model of them.
import { isDeepStrictEqual } from 'node:util'
import fc from 'fast-check'
import { batch, FilteredList, GObject, ListStore, param, SortedList, transaction } from 'gobject-ts'
import { Cell, notificationsOf, thrownBy } from './support.js'

const THROWS_BEFORE_STORING = 7
const THROWS_AFTER_STORING = 8
const PLANNED = new Error('planned')

const isOrdered = ({ low, high }) => low <= high
const isCapped = ({ kept, high }) => kept <= high
const isValid = (values) => isOrdered(values) && isCapped(values)

class Range extends GObject.with({
  properties: {
    low: param.int(),
    high: param.int({ default: 5 }),
    kept: param.int(),
    edits: param.int(),
    when: param.date({ nullable: true }),
    scores: param.record(param.int()),
    span: param.int({ dependsOn: ['low', 'high'] }),
  },
  rules: {
    ordered: (values) => isOrdered(values) || 'out of order',
    capped: (values) => isCapped(values) || 'too much kept',
  },
}) {
  #kept = 0
  get kept() {
    return this.#kept
  }
  set kept(value) {
    if (value === THROWS_BEFORE_STORING) throw PLANNED
    this.#kept = value
    this.edits++
    this.notify('kept')
    if (value === THROWS_AFTER_STORING) throw PLANNED
  }
  get span() {
    return this.high - this.low
  }
}

class Heir extends Range.with({ properties: { extra: param.int() } }) {}

const WRITABLE = ['low', 'high', 'kept', 'when', 'scores']
const STORED = [...WRITABLE, 'edits']
const KEYS = [...STORED, 'span']
const valueFor = (key, n) => (key === 'when' ? new Date(n) : key === 'scores' ? { [`k${n % 2}`]: n } : n)
const valuesOf = (range) => Object.fromEntries(STORED.map((key) => [key, range[key]]))
const isShown = ({ low }) => low < 3
const byHigh = (a, b) => a.high - b.high

const leaves = ['write', 'set', 'bind', 'splice', 'sort', 'refresh', 'watch', 'fail']
const blocks = ['transaction', 'attempt', 'batch', 'freeze', 'onNotify', 'onItemsChanged']
export const stepNames = [...leaves, ...blocks]

const numbers = { at: fc.nat(2), key: fc.constantFrom(...WRITABLE), n: fc.nat(9), m: fc.nat(9) }
function steps(depth) {
  const leaf = fc.record({ name: fc.constantFrom('write', 'write', 'splice', ...leaves), ...numbers })
  if (depth === 0) return fc.array(leaf, { maxLength: 4 })
  const name = fc.constantFrom('attempt', 'attempt', ...blocks)
  return fc.array(fc.oneof(leaf, fc.record({ name, ...numbers, body: steps(depth - 1) })), { maxLength: 6 })
}
export const programs = steps(3)

function mirrorOf(list) {
  const mirror = new ListStore(Range, list)
  list.connect('items-changed', (_, at, removed, added) => {
    mirror.splice(at, removed, list.toArray().slice(at, at + added))
  })
  return mirror
}

export class Ledger {
  ranges = [new Range(), new Heir(), new Heir()]
  stores = [new ListStore(Range, this.ranges), new ListStore(Range)]
  filtered = new FilteredList(this.stores[0], isShown)
  sorted = new SortedList(this.filtered, byHigh)
  mirror = mirrorOf(this.stores[0])
  /** Grows whenever the sorted view changes, on the way back too. */
  trail = new ListStore(Cell)
  /** `value` counts the changes of the sorted view, and `other` is bound to the first range. */
  tally = new Cell()
  /** `due` names the properties that have to notify when the outermost step ends. */
  model = { ranges: this.ranges.map(valuesOf), lists: [[0, 1, 2], []], due: [] as string[] }
  heard = new Set()
  watchers: { object: GObject; key: string; seen: unknown; mayMiss: boolean }[] = []
  faults: string[] = []
  /** The steps that ran in a transaction which then failed. */
  undone = new Set()
  #ran: string[] = []
  #transactions = 0
  #holds = 0
  #isEmitting = false

  constructor(private readonly transact = transaction) {
    this.ranges[0].bindProperty('low', this.tally, 'other')
    this.sorted.connect('items-changed', () => {
      this.trail.append(new Cell())
      this.tally.value++
    })
    this.ranges.forEach((range, at) => {
      for (const key of STORED) range.connect(`notify::${key}`, () => this.heard.add(`${at} ${key}`))
      // The last has no listener for its computed property until a program adds one.
      if (at < 2) this.#watch(range, 'span')
    })
    for (const list of [...this.stores, this.sorted]) this.#watch(list, 'nItems')
  }

  run(program) {
    for (const step of program) {
      const error = thrownBy(() => this.#step(step))
      if (error && !this.#isExpected(error)) this.faults.push(`unexpected ${error.stack}`)
      this.#check('wrong notifications', this.heard, new Set(this.model.due))
      this.heard.clear()
      this.model.due = []
      for (const watcher of this.watchers.filter(({ mayMiss }) => mayMiss))
        Object.assign(watcher, { seen: watcher.object.span, mayMiss: false })
      this.#compare()
    }
    return this
  }

  audit() {
    this.#compare()
    for (const range of this.ranges) {
      const next = { high: 20, low: -1, kept: -1, when: new Date(-1), scores: { next: 1 } }
      for (const [key, value] of Object.entries(next)) {
        const write = () => this.#check(`${key} is muted`, notificationsOf(range, key, value), 1)
        if (thrownBy(write)) this.faults.push(`${key} is refused`)
      }
    }
    this.#compareFollowers()
    return this.faults
  }

  #isExpected = (error) => error === PLANNED || error.code === 'broken-rule'
  #indices = (list) => list.toArray().map((range) => this.ranges.indexOf(range))

  #check(fault, actual, expected) {
    if (!isDeepStrictEqual(actual, expected)) this.faults.push(fault)
  }

  #compare() {
    this.#check('broken rule', this.ranges.every(isValid), true)
    this.#check('wrong values', this.ranges.map(valuesOf), this.model.ranges)
    this.#check('wrong items', this.stores.map(this.#indices), this.model.lists)
    this.#compareFollowers()
  }

  #compareFollowers() {
    const shown = this.stores[0].toArray().filter(isShown)
    const indices = (ranges) => ranges.map((range) => this.ranges.indexOf(range))
    this.#check('wrong filtered view', this.#indices(this.filtered), indices(shown))
    this.#check('wrong sorted view', this.#indices(this.sorted), indices(shown.toSorted(byHigh)))
    this.#check('wrong mirror', this.#indices(this.mirror), this.#indices(this.stores[0]))
    this.#check('stale binding', this.tally.other, this.ranges[0].low)
    for (const { object, key, seen } of this.watchers)
      this.#check(`stale watcher of ${key}`, seen, object[key])
  }

  #watch(object, key) {
    // A computed property that ends a batch as it began it is silent, also to a listener that came midway.
    const watcher = { object, key, seen: object[key], mayMiss: key === 'span' && this.#holds > 0 }
    object.connect(`notify::${key}`, () => (watcher.seen = object[key]))
    this.watchers.push(watcher)
  }

  #snapshot() {
    const { ranges, stores, mirror, trail, tally, heard } = this
    return [
      ranges.map(valuesOf),
      [...stores, mirror].map(this.#indices),
      trail.nItems,
      tally.value,
      heard.size,
    ]
  }

  /** Runs `action`, which must write `values` to a range or be refused as the model is. */
  #write(at, values, action) {
    const next = { ...this.model.ranges[at], ...values }
    if ('kept' in values) next.edits++
    const throws = values.kept === THROWS_BEFORE_STORING || values.kept === THROWS_AFTER_STORING
    const isRefused = throws || (this.#transactions === 0 && !isValid(next))
    if (!isRefused) {
      const isDue = (key) => (key === 'kept' ? key in values : !isDeepStrictEqual(next[key], old[key]))
      const old = this.model.ranges[at]
      this.model.due.push(...STORED.filter(isDue).map((key) => `${at} ${key}`))
      this.model.ranges[at] = next
    }
    const error = thrownBy(action)
    this.#check('wrong verdict on a write', error !== undefined, isRefused)
    if (error) throw error
  }

  #transaction(body) {
    const [saved, before, firstStep] = [structuredClone(this.model), this.#snapshot(), this.#ran.length]
    const firstWatcher = this.watchers.length
    let mustFail = true
    const error = thrownBy(() =>
      this.transact(() => {
        this.#transactions++
        try {
          this.#held(body)
        } finally {
          this.#transactions--
        }
        mustFail = this.model.ranges.some((values, at) => isValid(saved.ranges[at]) && !isValid(values))
      }),
    )
    this.#check('wrong verdict on a transaction', error !== undefined, mustFail)
    if (!error) return
    if (!this.#isExpected(error)) this.faults.push(`unexpected ${error.stack}`)
    this.model = saved
    if (this.#holds === 0) for (const watcher of this.watchers.slice(firstWatcher)) watcher.mayMiss = false
    this.#check('a failed transaction left a trace', this.#snapshot(), before)
    for (const name of this.#ran.slice(firstStep)) this.undone.add(name)
    throw error
  }

  #held(body) {
    this.#holds++
    try {
      for (const step of body) this.#step(step)
    } finally {
      this.#holds--
    }
  }

  #splice(which, position, count, indices) {
    this.model.lists[which].splice(position, count, ...indices)
    const [store, items] = [this.stores[which], indices.map((at) => this.ranges[at])]
    // The change waits for the emission to end, and only an append means the same by then.
    if (this.#isEmitting) store.append(items[0])
    else store.splice(position, count, items)
  }

  #step({ name, at, key, n, m, body }) {
    this.#ran.push(name)
    const range = this.ranges[at]
    const which = at % 2
    const { length } = this.model.lists[which]
    const attempt = () => void thrownBy(() => this.#transaction(body))
    switch (name) {
      case 'write':
        return this.#write(at, { [key]: valueFor(key, n) }, () => (range[key] = valueFor(key, n)))
      case 'set': {
        const values = { low: m % 5, high: m, [key]: valueFor(key, n) }
        return this.#write(at, values, () => range.set(values))
      }
      case 'bind':
        return this.#write(at, { high: n }, () =>
          new Cell({ value: n }).bindProperty('value', range, 'high').unbind(),
        )
      case 'splice': {
        if (this.#isEmitting) return this.#splice(which, length, 0, [m % 3])
        const position = n % (length + 1)
        return this.#splice(which, position, Math.min(m % 3, length - position), [n % 3, m % 3].slice(m % 4))
      }
      case 'sort':
        if (this.#isEmitting) return
        this.model.lists[which].sort((a, b) => b - a)
        return this.stores[which].sort((a, b) => this.ranges.indexOf(b) - this.ranges.indexOf(a))
      case 'refresh':
        return (which ? this.sorted : this.filtered).refresh()
      case 'watch':
        if (n > 7) return this.#watch([...this.stores, this.sorted][at], 'nItems')
        return this.#watch(range, KEYS[Math.min(n, KEYS.length - 1)])
      case 'fail':
        throw PLANNED
      case 'transaction':
        return this.#transaction(body)
      case 'attempt':
        return attempt()
      case 'batch':
        return batch(() => this.#held(body))
      case 'freeze':
        return range.withFrozenNotify(() => this.#held(body))
      case 'onNotify': {
        if (this.#holds > 0) return attempt()
        const cell = new Cell()
        cell.connect('notify', attempt)
        cell.value++
        return
      }
      case 'onItemsChanged': {
        if (this.#isEmitting) return attempt()
        this.stores[which].connect('items-changed', attempt, { once: true })
        this.#isEmitting = true
        try {
          return this.#splice(which, length, 0, [m % 3])
        } finally {
          this.#isEmitting = false
        }
      }
    }
  }
}
