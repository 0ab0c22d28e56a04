// A seeded graph of properties, a list and derived values, and its plain recomputation.
import { computed, GObject, ListStore, param } from 'gobject-ts'

export const THROWN = new Error('thrown on purpose')
export const CYCLE = 'cycle'
export const isCycle = (error) => error?.code === 'dependency-cycle'

export function createRandom(seed) {
  let state = Math.imul(seed, 0x9e3779b1)
  const below = (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0
    return Math.floor((((state ^ (state >>> 15)) >>> 0) / 2 ** 32) * limit)
  }
  return { below, pick: (items) => items[below(items.length)] }
}

/** What `read` returns, or what stands for its error. */
export function outcome(read) {
  try {
    return read()
  } catch (error) {
    if (error === THROWN) return THROWN
    if (isCycle(error)) return CYCLE
    throw error
  }
}

class Plain extends GObject.with({ properties: { n: param.int() } }) {}
class Ruled extends Plain.with({ rules: { notTwo: ({ n }) => n !== 2 } }) {}
class Hidden extends Plain {
  #n = 0
  get n() {
    return this.#n
  }
  set n(n) {
    this.#n = n
  }
}
class Derived extends GObject.with({ properties: { n: param.int({ computed: true }) } }) {
  getter
  get n() {
    return this.getter()
  }
}
class Inherited extends Derived.with({ properties: { other: param.int() } }) {}
class Writable extends GObject.with({ properties: { n: param.int({ computed: true }) } }) {
  getter
  target
  get n() {
    return this.getter()
  }
  set n(n) {
    this.target.n = n
  }
}

/** @param observe Runs the formula of a derived value, which is given as a function of a reader. */
export function createGraph({ below, pick }, hasCycles, observe) {
  const createCell = (Class) => {
    const object = new Class()
    return { object, read: () => object.n }
  }
  const inputs = Array.from({ length: 2 + below(3) }, () => createCell(pick([Plain, Plain, Ruled, Hidden])))
  const bound = [createCell(Plain), createCell(Hidden)]
  for (const { object } of bound) inputs[0].object.bindProperty('n', object, 'n')
  const sink = createCell(Plain)
  const cells = [...inputs, ...bound, sink]
  const list = new ListStore(Plain)
  const rows = {
    object: list,
    read: () =>
      list
        .toArray()
        .map((row) => cells.findIndex((c) => c.object === row))
        .join(''),
  }
  const nodes = Array.from({ length: 2 + below(7) }, () => ({}))

  function createFormula(limit, depth = 3) {
    const part = () => createFormula(limit, depth - 1)
    const kind = depth === 0 ? below(4) : below(12)
    if (kind === 0 && below(4) === 0) return () => 1
    if (kind < 4) {
      const leaf = kind < 2 || limit === 0 ? pick(cells) : nodes[below(limit)]
      return (read) => read(leaf)
    }
    if (kind === 4) return (read) => [...read(rows)].reduce((sum, index) => sum + read(cells[index]), 0) % 3
    const [a, b, c] = [part(), part(), part()]
    if (kind < 7) return (read) => (a(read) + b(read)) % 3
    if (kind < 9) return (read) => (a(read) ? b(read) : c(read))
    if (kind === 9 && hasCycles) {
      const any = pick(nodes)
      return (read) => (a(read) === 1 ? read(any) : b(read))
    }
    if (kind === 10)
      return (read) => {
        if (a(read) === 2) throw THROWN
        return b(read)
      }
    // What a caught cycle gives depends on where it was entered, so that error passes.
    return (read) => {
      try {
        return a(read)
      } catch (error) {
        if (error !== THROWN) throw error
        return b(read)
      }
    }
  }

  nodes.forEach((node, index) => {
    node.name = `value ${index}`
    node.formula = createFormula(index)
    const getter = () => observe(node)
    const Class = pick([undefined, undefined, Derived, Inherited, Writable])
    if (Class) {
      node.object = Object.assign(new Class(), { getter, target: pick(inputs).object })
      node.isWritable = Class === Writable
      node.read = () => node.object.n
    } else {
      const value = computed(getter)
      node.read = () => value.get()
    }
  })

  function recompute(node, path = []) {
    if (!node.formula) return node.read()
    if (path.includes(node)) throw Object.assign(new Error(), { code: 'dependency-cycle' })
    return node.formula((each) => recompute(each, [...path, node]))
  }
  const expected = (node) => outcome(() => recompute(node))
  return { inputs, bound, sink, cells, list, rows, nodes, expected, createFormula }
}
