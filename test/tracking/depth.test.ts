import { describe, expect, test } from 'vitest'
import { computed, effect, GObject, param, transaction } from 'gobject-ts'
import { UndoHistory } from 'gobject-ts/graph'
import { ListStore } from 'gobject-ts/list'

class Entry extends GObject.with({
  properties: {
    amount: param.int({ default: 1 }),
    previous: param.object(() => Entry),
    balance: param.int({ computed: true }),
  },
}) {
  get balance() {
    return (this.previous?.balance ?? 0) + this.amount
  }
}

function ledger(length) {
  const rows = []
  for (let i = 0; i < length; i++) rows.push(new Entry({ previous: rows.at(-1) ?? null }))
  return { first: rows[0], last: rows.at(-1) }
}

const codeOf = (action) => {
  try {
    action()
  } catch (error) {
    return error.code ?? error.name
  }
}

describe('a long chain of computed values', () => {
  test('has its value after another computed value has thrown', () => {
    expect(() => computed(() => null.x).get()).toThrow(TypeError)
    expect(ledger(1200).last.balance).toBe(1200)
  })

  test('has its value cold, after an edit, in a transaction and under an effect', () => {
    const { first, last } = ledger(100_000)
    expect(last.balance).toBe(100_000)
    first.amount = 2
    expect(last.balance).toBe(100_001)
    expect(transaction(() => ((first.amount = 3), last.balance))).toBe(100_002)
    const seen = []
    const stop = effect(() => void seen.push(last.balance))
    first.amount = 4
    stop()
    expect(seen).toEqual([100_002, 100_003])
  })

  test('has its value cold in a transaction that then fails', () => {
    const { first, last } = ledger(100_000)
    const edit = () => {
      first.amount = 5
      throw new Error(`${last.balance}`)
    }
    expect(() => transaction(edit)).toThrow('100004')
    expect(last.balance).toBe(100_000)
  })

  test('runs each getter a few times at most', () => {
    let [runs, last] = [0, computed(() => 0)]
    for (let i = 0; i < 10_000; i++) {
      const previous = last
      last = computed(() => (runs++, previous.get() + 1))
    }
    expect(last.get()).toBe(10_000)
    expect(runs).toBeLessThanOrEqual(20_000)
  })

  test('is right though its getters catch errors', () => {
    let last = computed(() => 0)
    for (let i = 0; i < 2000; i++) {
      const previous = last
      last = computed(() => {
        try {
          return previous.get() + 1
        } catch {
          return -1
        }
      })
    }
    expect(last.get()).toBe(2000)
  })

  test('passes on the error of its first getter, and recovers', () => {
    const { first, last } = ledger(2000)
    first.amount = 2 ** 31 - 5
    expect(codeOf(() => last.balance)).toBe('invalid-value')
    first.amount = 1
    expect(last.balance).toBe(2000)
  })

  test('is refused as a cycle if it is one, and recovers', () => {
    const { first, last } = ledger(20_000)
    first.previous = last
    expect(codeOf(() => last.balance)).toBe('dependency-cycle')
    first.previous = null
    expect(last.balance).toBe(20_000)
  })

  test('gives a coded error where a write in each getter makes it too deep', () => {
    const chain = (length) => {
      let last = computed(() => 0)
      for (let i = 0; i < length; i++) {
        const previous = last
        const cell = new Entry()
        let value
        cell.connect('notify::amount', () => (value = previous.get() + 1))
        last = computed(() => ((cell.amount = 2), value))
      }
      return last
    }
    expect(chain(200).get()).toBe(200)
    expect(codeOf(() => chain(5000).get())).toBe('too-deep')
  })
})

describe('many effects that feed one total', () => {
  class Row extends GObject.with({ properties: { gross: param.int() } }) {}
  class Bill extends GObject.with({
    properties: {
      rate: param.int(),
      shown: param.int(),
      rows: ListStore.param(Row),
      total: param.int({ computed: true }),
    },
  }) {
    sums = 0
    get total() {
      this.sums++
      return this.rows.toArray().reduce((sum, { gross }) => sum + gross, 0)
    }
  }

  test.each([1200, 100_000])('settle at %i rows, as one step of undo', (count) => {
    const bill = new Bill()
    const rows = Array.from({ length: count }, () => new Row())
    bill.rows.splice(0, 0, rows)
    for (const row of rows) effect(() => void (row.gross = bill.rate), { owner: bill })
    bill.bindProperty('total', bill, 'shown')
    const history = new UndoHistory(bill)
    bill.rate = 2
    expect(bill.shown).toBe(2 * count)
    expect(bill.sums).toBeLessThan(50)
    history.undo()
    expect({ shown: bill.shown, canUndo: history.canUndo }).toEqual({ shown: 0, canUndo: false })
    bill.dispose()
  })

  test('are refused when they are a real loop', () => {
    const bill = new Bill()
    const row = new Row()
    bill.rows.append(row)
    bill.bindProperty('total', bill, 'shown')
    effect(() => void (row.gross = bill.rate && bill.shown + 1), { owner: bill })
    expect(codeOf(() => (bill.rate = 1))).toBe('emission-loop')
  })
})
