import { getEventListeners } from 'node:events'
import { BindingGroup, SignalGroup } from 'gobject-ts'
import { expect, test } from 'vitest'
import { Cell, collectGarbage, thrownBy } from './support.js'

// Made out here, so that the closure holds the cell and nothing else.
const using = (cell) => () => cell.other

/**
 * Each ties `cell` to things that live on, and cuts the tie if `cut` is set.
 * What it returns lives on too. Left uncut, it is the control: the cell must then survive.
 */
const ties = {
  'a disposed source of a binding': ({ root }, cell, cut) => {
    const binding = cell.bindProperty('value', root, 'value')
    if (cut) cell.dispose()
    return binding
  },
  'a disposed target of a binding': ({ root }, cell, cut) => {
    root.bindProperty('value', cell, 'value', { bidirectional: true })
    if (cut) cell.dispose()
  },
  'a disposed owner of a handler': ({ root }, cell, cut) => {
    root.connect('ping', using(cell), { owner: cell })
    if (cut) cell.dispose()
  },
  'a disposed emitter whose handler has an owner and a signal': ({ root, abort }, cell, cut) => {
    cell.connect('ping', using(cell), { owner: root, signal: abort.signal })
    if (cut) cell.dispose()
  },
  'a disposed source and target of groups': ({ root }, cell, cut) => {
    const groups = [new BindingGroup(), new SignalGroup(Cell)]
    groups[0].bind('value', root, 'value')
    groups[0].source = groups[1].target = cell
    if (cut) cell.dispose()
    return groups
  },
  'what a disposed object held': ({ root }, cell, cut) => {
    root.connect('ping::detail', using(cell))
    root.setData('cell', cell, using(cell))
    root.onDispose(using(cell))
    if (cut) root.dispose()
  },
  'a disconnected handler between two others': ({ root }, cell, cut) => {
    const ids = [root, cell, root].map((each) => root.connect('ping', using(each)))
    root.emit('ping')
    if (cut) root.disconnect(ids[1])
  },
  'a spent once handler': ({ root }, cell, cut) => {
    root.connect('ping', using(cell), { once: true })
    if (cut) root.emit('ping')
  },
  'a removed emission hook': ({ cleanups }, cell, cut) => {
    const remove = Cell.addEmissionHook('ping', using(cell))
    if (cut) remove()
    else cleanups.push(remove)
  },
  'the target and transform of an unbound binding': ({ root, abort }, cell, cut) => {
    const binding = root.bindProperty('value', cell, 'value', {
      transformTo: using(cell),
      signal: abort.signal,
    })
    if (cut) binding.unbind()
    return binding
  },
  'a handler and a binding whose signal aborted': ({ root, abort }, cell, cut) => {
    root.connect('ping', using(cell), { signal: abort.signal })
    root.bindProperty('value', cell, 'value', { signal: abort.signal })
    // The default reason is an error, whose stack trace would hold this function's receivers.
    if (cut) abort.abort('done')
  },
  'the target of a weak binding': ({ root, abort }, cell, weak) =>
    root.bindProperty('value', cell, 'value', { weak, bidirectional: true, signal: abort.signal }),
  'the weak target of a BindingGroup': ({ root }, cell, weak) => {
    const group = new BindingGroup()
    group.source = root
    group.bind('value', cell, 'value', { weak })
    return group
  },
  'an object that a loop ran on': (_, cell, cut) => {
    cell.connect('ping', (self) => self.emit('ping'))
    const error = thrownBy(() => cell.emit('ping'))
    return cut ? error.code : cell
  },
}

function tieUp(tie, cut) {
  const living = { root: new Cell(), abort: new AbortController(), cleanups: [] }
  const cell = new Cell()
  living.result = tie(living, cell, cut)
  return { living, ref: new WeakRef(cell) }
}

/** The compiler can hold an object for a moment, so one collection is not proof. */
async function collectUntil(isDone) {
  for (let round = 0; round < 20 && !isDone(); round++) await collectGarbage()
}

test.each(Object.keys(ties))('%s is collected, unlike its control', async (name) => {
  const [freed, control] = [true, false].map((cut) => tieUp(ties[name], cut))
  await collectUntil(() => !freed.ref.deref())
  expect([freed.ref.deref(), control.ref.deref()]).toEqual([undefined, expect.any(Cell)])
  for (const { living } of [freed, control]) for (const cleanup of living.cleanups) cleanup()
})

test('a weak binding whose target is collected leaves its source and its signal, without a write', async () => {
  const [freed, control] = [true, false].map(
    (weak) => tieUp(ties['the target of a weak binding'], weak).living,
  )
  const traces = ({ root, abort, result }) => [
    root.hasHandlers('notify::value'),
    getEventListeners(abort.signal, 'abort').length,
    result.isBound,
  ]
  await collectUntil(() => !freed.root.hasHandlers('notify::value'))
  expect(traces(freed)).toEqual([false, 0, false])
  expect(traces(control)).toEqual([true, 1, true])
})

test('a weak binding lasts as long as its target, though nobody holds it', async () => {
  const [source, target] = [new Cell(), new Cell()]
  source.bindProperty('value', target, 'value', { weak: true })
  await collectGarbage()
  source.value = 1
  expect(target.value).toBe(1)
})

test.each([
  ['abort', ({ abort }) => abort.abort()],
  ['disposal', ({ cell }) => cell.dispose()],
  ['disconnecting and unbinding', ({ cell, id, binding }) => (cell.disconnect(id), binding.unbind())],
])('an AbortSignal keeps no listener after %s', (_, end) => {
  const [cell, abort] = [new Cell(), new AbortController()]
  const { signal } = abort
  const id = cell.connect('ping', () => {}, { signal })
  const binding = cell.bindProperty('value', cell, 'other', { signal })
  expect(getEventListeners(signal, 'abort')).toHaveLength(1)
  end({ cell, abort, id, binding })
  expect(getEventListeners(signal, 'abort')).toHaveLength(0)
})

test('a BindingGroup takes a new source after a weak target was collected', async () => {
  const group = new BindingGroup()
  const kept = new Cell()
  const bindWeakly = (target) => {
    group.bind('value', target, 'value', { weak: true })
    return new WeakRef(target)
  }
  const dropped = bindWeakly(new Cell())
  group.bind('value', kept, 'value')
  await collectGarbage()
  expect(dropped.deref()).toBeUndefined()
  group.source = new Cell({ value: 4 })
  expect(kept.value).toBe(4)
})
