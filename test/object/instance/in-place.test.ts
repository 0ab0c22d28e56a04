import {
  batch,
  bindMany,
  bindPath,
  computed,
  defineBoxed,
  effect,
  GObject,
  param,
  transaction,
} from 'gobject-ts'
import { observeChanges, UndoHistory } from 'gobject-ts/graph'
import { toStore } from 'gobject-ts/svelte'
import { describe, expect, test } from 'vitest'

class Log extends GObject.with({
  properties: {
    lines: param.array(param.string(), { readOnly: true }),
    entries: param.array(param.pointer(), { readOnly: true }),
    data: param.pointer(),
    echoed: param.pointer({ alwaysNotify: true }),
    passedOn: param.pointer({ computed: true }),
    follower: param.pointer({ dependsOn: ['lines'] }),
  },
}) {
  #lines = []
  #entry = { text: '' }

  get lines() {
    return this.#lines
  }
  get entries() {
    return [this.#entry]
  }
  get passedOn() {
    return this.lines
  }
  get follower() {
    return this.#lines
  }

  add(line) {
    this.#lines.push(line)
    this.#entry.text += line
    this.data.push(line)
    this.echoed.push(line)
    for (const name of ['lines', 'entries', 'data']) this.notify(name)
    this.setProperty('echoed', this.echoed)
  }
}

class Holder extends GObject.with({ properties: { log: param.object(Log), value: param.pointer() } }) {}

const newLog = () => new Log({ data: [], echoed: [] })
const textOf = (value) => value.map((each) => each.text ?? each).join('')

function through(bind) {
  return (log, name, show) => {
    const holder = new Holder()
    bind(log, name, holder)
    holder.watch('value', show)
  }
}

const listeners = {
  watch: (log, name, show) => log.watch(name, show),
  'watch of a path': (log, name, show) => new Holder({ log }).watch(`log.${name}`, show),
  effect: (log, name, show) => effect(() => void show(log[name])),
  computed(log, name, show) {
    const value = computed(() => log[name])
    effect(() => void show(value.get()))
  },
  bindProperty: through((log, name, holder) => log.bindProperty(name, holder, 'value')),
  bindPath: through((log, name, holder) => bindPath(log, name, holder, 'value')),
  bindMany: through((log, name, holder) => bindMany([[log, name]], holder, 'value', (value) => [...value])),
  toStore: (log, name, show) => toStore(log, name).subscribe(show),
}

describe.each(['lines', 'entries', 'data', 'echoed', 'passedOn', 'follower'])(
  'a change in place of "%s"',
  (name) => {
    test.each(Object.keys(listeners))('reaches %s, once', (kind) => {
      const log = newLog()
      const shown = []
      listeners[kind](log, name, (value) => shown.push(textOf(value)))
      shown.length = 0
      log.add('a')
      batch(() => (log.add('b'), log.add('c')))
      expect(shown).toEqual(['a', 'abc'])
    })
  },
)

test.each(['lines', 'data', 'passedOn', 'follower'])(
  'a change in place of "%s" is announced although its transaction fails',
  (name) => {
    const log = newLog()
    const shown = []
    log.watch(name, (value) => shown.push(textOf(value)))
    const fail = () => {
      log.add('a')
      throw new Error('abort')
    }
    expect(() => transaction(fail)).toThrow('abort')
    expect(shown).toEqual(['a'])
  },
)

test('watch keeps quiet about a value that cannot have changed in place', () => {
  class Fixed extends GObject.with({
    properties: {
      count: param.int(),
      tags: param.array(param.string()),
      due: param.date({ default: new Date(0) }),
    },
  }) {}
  const fixed = new Fixed({ tags: ['a'] })
  const heard = []
  for (const name of ['count', 'tags', 'due']) {
    fixed.watch(name, () => heard.push(name))
    fixed.notify(name)
  }
  expect(heard).toEqual([])
})

test('a change in place goes round a ring of bindings once', () => {
  const [a, b] = [new Holder({ value: [] }), new Holder()]
  a.bindProperty('value', b, 'value')
  b.bindProperty('value', a, 'value')
  const heard = []
  a.watch('value', () => heard.push('a'))
  b.watch('value', () => heard.push('b'))
  a.notify('value')
  expect(heard).toEqual(['b', 'a'])
})

test('observeChanges reports a boxed value that has changed in place, and a history makes no step of it', () => {
  const Point = defineBoxed('InPlacePoint', { is: (point) => 'x' in point, copy: (point) => ({ ...point }) })
  const shape = new (GObject.with({ properties: { at: param.boxed(Point) } }))({ at: { x: 0 } })
  const history = new UndoHistory(shape)
  const reported = []
  observeChanges(shape, (changes) => reported.push(...changes.map(({ newValue }) => newValue.x)))
  shape.at.x = 5
  shape.notify('at')
  expect({ reported, canUndo: history.canUndo }).toEqual({ reported: [5], canUndo: false })
})
