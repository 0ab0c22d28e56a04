// Makes random changes to a random graph, and throws at the first wrong value, missed run or needless run.
import * as gobject from 'gobject-ts'
import { createGraph, createRandom, CYCLE, isCycle, outcome, THROWN } from './random-graph.js'

const { batch, RuleError, transaction, untracked } = gobject
const STEPS = 40

const isPlanned = (error) =>
  error instanceof AggregateError
    ? error.errors.every(isPlanned)
    : error === THROWN || isCycle(error) || error instanceof RuleError

/** @param effect Stands in for the library's, to show that the audit can fail. */
export async function audit(seed, effect = gobject.effect) {
  const random = createRandom(seed)
  const { below, pick } = random
  const [hasCycles, hasWriter] = [seed % 3 === 0, seed % 4 === 0]
  const graph = createGraph(random, hasCycles, observe)
  const { inputs, bound, sink, cells, list, rows, nodes } = graph
  const expected = (node) => untracked(() => graph.expected(node))
  const [effects, listeners, frozen, log, faults] = [new Set(), new Set(), [], [], []]
  const stoppers = []
  let transactions = 0
  /** Counts the steps that a failed transaction leaves in place. */
  let lasting = 0
  let round = 0
  let isRollingBack = false
  let wasFrozen = false
  /** The way back reads a writable computed property, to see whether its setter is needed. */
  let hasSetAside = false
  // Not thrown, since the library would take it for the error of a getter.
  const check = (isRight, fault) => isRight || faults.push(fault)

  /** Allows a run to each reader that has seen something other than the present value. */
  function allowRuns(changed?) {
    for (const reader of [...nodes, ...effects])
      reader.mayRun ||= reader.seen?.some(
        ([node, value]) => node === changed || value === CYCLE || expected(node) !== value,
      )
  }

  function observe(reader) {
    allowRuns()
    const isAside = transactions > 0 || (hasSetAside && reader.read !== undefined)
    const isNearCycle = hasCycles && reader.read
    check(
      !reader.seen || reader.mayRun || reader.isInSetter || isAside || isNearCycle,
      `${reader.name} ran needlessly`,
    )
    const seen = []
    if (isAside && reader.read) reader.mayRun = true
    else Object.assign(reader, { seen, mayRun: isAside })
    return reader.formula((node) => {
      let error
      const value = outcome(() => {
        try {
          return node.read()
        } catch (thrown) {
          throw (error = thrown)
        }
      })
      check(value === expected(node), `${reader.name} read a wrong value of ${node.name}`)
      seen.push([node, value])
      if (error) throw error
      return value
    })
  }

  function startEffect(depth) {
    const self = { name: `effect ${log.length}`, formula: graph.createFormula(nodes.length, 2) }
    const [hasChild, throws] = [depth < 2 && below(4) === 0, below(4) === 0]
    if (transactions > 0) lasting++
    return effect(() => {
      const isFirst = !self.seen
      if (!isFirst) {
        check(self.ranIn !== round || hasWriter, `${self.name} ran twice`)
        check(
          !isRollingBack || self.seen.some(([, value]) => value === CYCLE),
          `${self.name} ran for a failed transaction`,
        )
        self.ranIn = round
      }
      if (!isFirst && frozen.length === 0)
        check(
          bound.every((cell) => expected(cell) === expected(inputs[0])),
          `${self.name} saw half a change`,
        )
      effects.add(self)
      const result = outcome(() => observe(self))
      if (hasChild) startEffect(depth + 1)
      if (throws && !isFirst && result === THROWN) {
        effects.delete(self)
        self.mayRun = true
        throw THROWN
      }
      return () => {
        allowRuns()
        effects.delete(self)
      }
    })
  }

  function listen({ object, name }, node) {
    const listener = { node, heard: expected(node) }
    if (transactions > 0) lasting++
    const id = object.connect('notify::n', () => {
      listener.heard = outcome(node.read)
      check(listener.heard === expected(node), `a handler read a wrong value of ${name}`)
    })
    listeners.add(listener)
    return () => (listeners.delete(listener), object.disconnect(id))
  }

  function write(object, isBySet = false) {
    const n = below(3)
    if (isBySet) object.set({ n })
    else object.n = n
  }

  function several(depth) {
    for (let count = 1 + below(4); count > 0; count--) step(depth + 1)
  }

  function transact(depth, fails) {
    const started = lasting
    const before = inputs.map(expected)
    const checkUndone = () =>
      check(
        inputs.every((cell, index) => expected(cell) === before[index]),
        'a failed transaction left a change',
      )
    const run = () => {
      transactions++
      try {
        several(depth)
      } finally {
        transactions--
      }
      if (!fails) return
      isRollingBack = depth === 0 && started === lasting && frozen.length === 0 && !wasFrozen
      throw THROWN
    }
    try {
      transaction(run)
    } finally {
      if (fails) checkUndone()
    }
  }

  const changeList = (change) => () => (allowRuns(rows), change())
  const actions = {
    write: () => write(pick(inputs).object),
    writeAgain: () => write(pick(inputs).object),
    set: () => write(pick(inputs).object, true),
    writeComputed() {
      const node = pick(nodes.filter((each) => each.isWritable))
      if (!node) return
      // A setter may change what no property shows, so the getter has to run after it.
      node.isInSetter = true
      hasSetAside ||= transactions > 0
      try {
        write(node.object)
      } finally {
        node.isInSetter = false
        node.mayRun = true
      }
    },
    notify() {
      const cell = pick(inputs)
      allowRuns(cell)
      // No transaction can take back what a class says of itself.
      lasting++
      cell.object.notify('n')
    },
    append: changeList(() => list.nItems < 4 && list.append(pick(cells).object)),
    remove: changeList(() => list.nItems > 0 && list.remove(below(list.nItems))),
    read() {
      const node = pick(nodes)
      check(outcome(node.read) === expected(node), `a read gave a wrong ${node.name}`)
    },
    readAgain: () => actions.read(),
    effect: () => stoppers.push(startEffect(0)),
    listen() {
      const node = pick(nodes)
      if (node.object) stoppers.push(listen(node, node))
    },
    stop: () => stoppers.splice(below(stoppers.length), 1)[0]?.(),
    freeze() {
      const { object } = pick([...cells, rows, ...nodes])
      if (!object || below(2)) return
      object.freezeNotify()
      frozen.push(object)
      wasFrozen = true
    },
    thaw: () => frozen.pop()?.thawNotify(),
    batch: (depth) => depth < 3 && batch(() => several(depth)),
    transaction: (depth) => depth < 3 && transact(depth, false),
    failure: (depth) => depth < 3 && transact(depth, true),
  }

  function step(depth) {
    const name = pick(Object.keys(actions))
    log.push('>'.repeat(depth) + name)
    try {
      actions[name](depth)
    } catch (error) {
      if (!isPlanned(error)) throw error
    }
    allowRuns()
  }

  function checkSettled() {
    for (const { name, seen } of effects) {
      if (frozen.length === 0)
        check(
          seen.every(([node, value]) => expected(node) === value),
          `${name} missed a change`,
        )
    }
    for (const { node, heard } of frozen.length === 0 ? listeners : []) {
      const value = expected(node)
      check(typeof value !== 'number' || value === heard, `${node.name} was not announced`)
    }
  }

  // Handlers read in the middle of a change, and so may see a value that nothing else does.
  for (const { object } of cells) object.connect('notify', () => (allowRuns(), below(4) || actions.read()))
  if (hasWriter) gobject.effect(() => void (sink.object.n = inputs[1].object.n))
  for (; round < STEPS && faults.length === 0; round++) {
    isRollingBack = hasSetAside = false
    wasFrozen = frozen.length > 0
    step(0)
    checkSettled()
    // Values that nobody observes go to sleep.
    if (below(2)) await Promise.resolve()
  }
  if (faults.length > 0) throw new Error(`Seed ${seed}: ${String(faults[0])}, after ${log.join(' ')}`)
}
