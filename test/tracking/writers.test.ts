import {
  batch,
  BindingGroup,
  bindMany,
  bindPath,
  createObject,
  effect,
  emissions,
  FilteredList,
  GObject,
  ListSelection,
  ListStore,
  MappedList,
  param,
  removeWhere,
  signal,
  SignalGroup,
  SortedList,
  transaction,
} from 'gobject-ts'
import { clone, observeChanges, UndoHistory } from 'gobject-ts/graph'
import { Container } from 'gobject-ts/inject'
import { deserialize, fromJson } from 'gobject-ts/json'
import { toStore } from 'gobject-ts/svelte'
import { expect, test } from 'vitest'

class Cell extends GObject.with({ properties: { value: param.int() } }) {}

/** Objects whose every callback reads `probe`. */
function createWorld() {
  const probe = new Cell()
  const read = (result) => (probe.getProperty('value'), result)
  const schema = { '~standard': { version: 1, vendor: 'test', validate: (value) => read({ value }) } }
  class Model extends GObject.with({
    properties: {
      plain: param.int(),
      checked: param.int({ check: () => read(true) }),
      parsed: param.schema(schema, { default: 0 }),
      made: param.int({ createDefault: () => read(3) }),
      kept: param.int(),
      twice: param.int({ computed: true }),
      follower: param.int({ dependsOn: ['plain'] }),
      own: param.int({ readOnly: true }),
      cell: param.object(Cell, { createDefault: () => read(new Cell()) }),
      rows: ListStore.param(Cell),
    },
    signals: { rang: signal({ params: [param.int({ check: () => read(true) })] }) },
  }) {
    get kept() {
      return read(super.kept)
    }
    set kept(value) {
      super.kept = read(value + this.plain)
    }
    get twice() {
      return read(this.plain * 2)
    }
    set twice(value) {
      this.plain = read(value / 2)
    }
    get follower() {
      return read(this.plain)
    }
    vfuncNotify() {
      read()
    }
    writeOwn(value) {
      this.setOwnProperty('own', value)
    }
  }
  class Ruled extends Model.with({ rules: { sane: ({ kept, twice }) => read(kept + twice >= 0) } }) {}
  const [model, other, ruled] = [new Model(), new Model(), new Ruled()]
  const cells = [3, 1, 2].map((value) => new Cell({ value }))
  const list = model.rows
  list.splice(0, 0, cells)
  list.connect('items-changed', read)
  model.connect('rang', read)
  const keeps = (cell) => read(cell.value > 1)
  const compare = (a, b) => read(a.value - b.value)
  const map = (cell) => read(new Cell({ value: cell.value }))
  const [filtered, sorted] = [new FilteredList(list, keeps), new SortedList(list, compare)]
  const mapped = new MappedList(list, Cell, map)
  const selection = new ListSelection(list, { multiple: true })
  selection.select(0)
  const history = new UndoHistory(model)
  model.kept = 1
  list.append(new Cell())
  model.kept = 2
  history.undo()
  const bindings = new BindingGroup()
  bindings.bind('twice', other, 'kept', { transformTo: read })
  const handlers = new SignalGroup(Model, { onBind: read, onUnbind: read })
  handlers.connect('notify::twice', read)
  handlers.target = other
  other.setData('key', 1, read)
  other.onDispose(read)
  const container = new Container()
  container.registerSingleton(Cell, () => read(new Cell({ value: model.plain })))

  function changeAll() {
    probe.value++
    for (const cell of cells) cell.value += 10
    for (const each of [model, other, ruled]) {
      each.cell.value++
      each.set({ plain: 100, checked: 100, parsed: 100, made: 100, kept: 100, cell: new Cell() })
      each.writeOwn(100)
    }
    list.insert(0, new Cell({ value: 7 }))
    if (!selection.isDisposed && !list.isDisposed) selection.items = [list.getItem(0)]
    history.markSaved()
    history.clear()
  }
  const objects = { model, other, ruled, cells, list, filtered, sorted, mapped, selection, history }
  return { ...objects, Model, Ruled, bindings, handlers, container, read, keeps, compare, map, changeAll }
}

const calls = {
  assignment: (w) => (w.model.plain = 1),
  'assignment with a check': (w) => (w.model.checked = 1),
  'assignment with a schema': (w) => (w.model.parsed = 1),
  'assignment to accessors': (w) => (w.model.kept = 5),
  'assignment to a computed property': (w) => (w.model.twice = 4),
  'assignment under rules': (w) => (w.ruled.plain = 1),
  'assignment to accessors under rules': (w) => (w.ruled.kept = 1),
  'assignment to a computed property under rules': (w) => (w.ruled.twice = 4),
  'a refused assignment': (w) => expect(() => (w.ruled.kept = -5)).toThrow('sane'),
  set: (w) => w.model.set({ plain: 1, checked: 1, parsed: 1, kept: 1, twice: 8 }),
  'set under rules': (w) => w.ruled.set({ plain: 1, kept: 1 }),
  setProperty: (w) => w.model.setProperty('kept', 7),
  setOwnProperty: (w) => w.model.writeOwn(7),
  resetProperty: (w) => w.model.resetProperty('kept'),
  'resetProperty with createDefault': (w) => w.model.resetProperty('made'),
  notify: (w) => ['plain', 'kept', 'twice', 'follower'].forEach((name) => w.model.notify(name)),
  thawNotify: (w) => (w.model.freezeNotify(), (w.model.plain = 1), w.model.thawNotify()),
  batch: (w) => batch(() => (w.model.plain = w.ruled.kept = 1)),
  transaction: (w) => transaction(() => (w.model.twice = w.ruled.kept = 2)),
  'a failed transaction': (w) =>
    expect(() => transaction(() => (w.list.remove(0), (w.model.kept = 9), (w.ruled.kept = -5)))).toThrow(
      'sane',
    ),
  'a constructor': (w) => new w.Model({ checked: 1, parsed: 1, kept: 1 }),
  'a constructor under rules': (w) => new w.Ruled({ kept: 1 }),
  'a constructor whose setter has to wait for a field': (w) => {
    class Late extends GObject.with({ properties: { size: param.int() } }) {
      #size = 0
      get size() {
        return this.#size
      }
      set size(size) {
        this.#size = w.read(size)
      }
      finish() {}
    }
    new Late({ size: 1 }).finish()
  },
  createObject: (w) => createObject(w.Model.gtype, { checked: 1, kept: 1 }),
  emit: (w) => w.model.emit('rang', 1),
  connect: (w) => w.ruled.connect('notify', w.read),
  watch: (w) => w.model.watch('cell.value', w.read),
  emissions: (w) => emissions(w.model, 'notify::twice'),
  setData: (w) => w.other.setData('key', 2, w.read),
  dispose: (w) => w.other.dispose(),
  'onDispose after disposal': (w) => (w.other.dispose(), w.other.onDispose(w.read)),
  'setData after disposal': (w) => (w.other.dispose(), w.other.setData('key', 2, w.read)),
  bindProperty: (w) => w.model.bindProperty('twice', w.ruled, 'kept', { transformTo: w.read }),
  bindPath: (w) => bindPath(w.model, 'cell.value', w.ruled, 'kept', { transformTo: w.read }),
  bindMany: (w) => bindMany([[w.model, 'kept']], w.other, 'kept', w.read),
  'BindingGroup.source': (w) => (w.bindings.source = w.model),
  'BindingGroup.bind': (w) => ((w.bindings.source = w.model), w.bindings.bind('kept', w.ruled, 'kept')),
  'SignalGroup.target': (w) => (w.handlers.target = w.model),
  'SignalGroup.dispose': (w) => w.handlers.dispose(),
  'new ListStore': (w) => new ListStore(Cell, w.cells),
  append: (w) => w.list.append(new Cell()),
  insert: (w) => w.list.insert(1, new Cell()),
  insertSorted: (w) => w.list.insertSorted(new Cell(), w.compare),
  remove: (w) => w.list.remove(0),
  removeAll: (w) => w.list.removeAll(),
  removeWhere: (w) => removeWhere(w.list, w.keeps),
  splice: (w) => w.list.splice(0, 1, [new Cell()]),
  sort: (w) => w.list.sort(w.compare),
  'disposing a list': (w) => w.filtered.dispose(),
  'new FilteredList': (w) => new FilteredList(w.sorted, w.keeps),
  'new FilteredList with track': (w) => new FilteredList(w.list, w.keeps, { track: true }),
  'new SortedList': (w) => new SortedList(w.filtered, w.compare),
  'new MappedList': (w) => new MappedList(w.list, Cell, w.map),
  'FilteredList.predicate': (w) => (w.filtered.predicate = (cell) => !w.keeps(cell)),
  'SortedList.compare': (w) => (w.sorted.compare = (a, b) => w.compare(b, a)),
  refresh: (w) => [w.filtered, w.sorted, w.mapped].forEach((view) => view.refresh()),
  'new ListSelection': (w) => new ListSelection(w.sorted),
  select: (w) => (w.selection.select(1), w.selection.select(w.cells[2])),
  selectRange: (w) => w.selection.selectRange(w.cells[0], 2),
  unselect: (w) => w.selection.unselect(0),
  'ListSelection.clear': (w) => w.selection.clear(),
  'ListSelection.item': (w) => (w.selection.item = w.cells[1]),
  'ListSelection.items': (w) => (w.selection.items = w.cells),
  'ListSelection.position': (w) => (w.selection.position = 1),
  'new UndoHistory': (w) => new UndoHistory(w.model),
  undo: (w) => expect(w.history.undo()).toBe(true),
  redo: (w) => expect(w.history.redo()).toBe(true),
  markSaved: (w) => w.history.markSaved(),
  'UndoHistory.clear': (w) => w.history.clear(),
  beginGroup: (w) => w.history.beginGroup()(),
  withoutRecording: (w) => w.history.withoutRecording(() => (w.model.kept = 9)),
  observeChanges: (w) => observeChanges(w.model, w.read),
  fromJson: (w) => fromJson(w.model, '{"kept":4,"rows":[{"value":1}]}', { reset: true }),
  deserialize: (w) => deserialize(w.Ruled, { kept: 4, checked: 1 }),
  resolve: (w) => w.container.resolve(Cell),
  resolveAll: (w) => w.container.createScope().resolveAll(Cell),
  toStore: (w) => toStore(w.model, 'cell.value'),
  "a store's set": (w) => toStore(w.model, 'cell.value').set(5),
  "a store's update": (w) => toStore(w.model, 'cell.value').update((value) => w.read(value + 1)),
}

function countRuns(call) {
  const world = createWorld()
  let runs = 0
  // The call is made once, so that a dependency shows as a second run and not as a loop.
  const stop = effect(() => {
    if (runs++ === 0) call(world)
  })
  world.changeAll()
  stop()
  return runs
}

test.each(Object.entries(calls))('an effect does not depend on what %s reads', (_, call) => {
  expect(countRuns(call)).toBe(1)
})

test.each([
  ['batch', batch],
  ['transaction', transaction],
  ['withFrozenNotify', (action, w) => w.model.withFrozenNotify(action)],
  ['withoutRecording', (action, w) => w.history.withoutRecording(action)],
])('an effect depends on what its own function reads in %s', (_, run) => {
  expect(countRuns((w) => run(() => w.read(), w))).toBe(2)
})

test('an effect depends on the original of a clone, and not on the copy or on what its constructor reads', () => {
  const probe = new Cell()
  class Eager extends Cell {
    seen = probe.value
  }
  const original = new Eager()
  const copies = []
  effect(() => void copies.push(clone(original, { share: () => probe.value < 0 })))
  copies[0].value = probe.value = 1
  expect(copies).toHaveLength(1)
  original.value = 2
  expect(copies.map(({ value }) => value)).toEqual([1, 2])
})
