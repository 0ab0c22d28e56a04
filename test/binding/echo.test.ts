import { batch, BindingGroup, effect, GObject, ListStore, MappedList, param, transaction } from 'gobject-ts'
import { ObjectGraph, UndoHistory } from 'gobject-ts/graph'
import { deserialize } from 'gobject-ts/json'
import { describe, expect, test } from 'vitest'

class Layer extends GObject.with({ properties: { opacity: param.double({ default: 0.345 }) } }) {}

const percent = (options = {}) => param.int({ min: 0, max: 100, ...options })
class Slider extends GObject.with({ properties: { percent: percent(), label: param.string() } }) {}
class RuledSlider extends Slider.with({ rules: { odd: (values) => values.percent !== 13 } }) {}
class OwnSlider extends Slider {
  #percent = 0
  get percent() {
    return this.#percent
  }
  set percent(value) {
    this.#percent = value
  }
}
class ComputedSlider extends GObject.with({
  properties: { steps: param.int(), percent: percent({ computed: true }), label: param.string() },
}) {
  get percent() {
    return this.steps
  }
  set percent(value) {
    this.steps = value
  }
}

const rounding = {
  bidirectional: true,
  transformTo: (opacity) => Math.round(opacity * 100),
  transformFrom: (value) => value / 100,
}
const bind = (layer, slider) => (layer.bindProperty('opacity', slider, 'percent', rounding), slider)
const state = (layer, slider) => ({ opacity: layer.opacity, percent: slider.percent })
function groupOf(slider, source) {
  const group = new BindingGroup()
  group.bind('opacity', slider, 'percent', rounding)
  group.source = source
  return group
}
const abort = (action) =>
  expect(() =>
    transaction(() => {
      action()
      throw new Error('abort')
    }),
  ).toThrow('abort')

describe.each([Slider, RuledSlider, OwnSlider, ComputedSlider].map((View) => [View.name, View]))(
  'a two-way binding to a %s',
  (_, View) => {
    test.each([
      ['at once', (action) => action()],
      ['in a batch', batch],
      ['in a transaction', transaction],
      ['in an effect', (action) => effect(() => void action())()],
    ])('made %s leaves its source alone, and then follows both ways', (__, around) => {
      const [layer, slider] = [new Layer(), new View()]
      around(() => bind(layer, slider))
      expect(state(layer, slider)).toEqual({ opacity: 0.345, percent: 35 })
      slider.percent = 20
      slider.percent = 35
      expect(layer.opacity).toBe(0.35)
    })

    test('does not clamp its source', () => {
      const [layer, slider] = [new Layer({ opacity: 250.5 }), new View()]
      batch(() => layer.bindProperty('opacity', slider, 'percent', { bidirectional: true }))
      expect(state(layer, slider)).toEqual({ opacity: 250.5, percent: 100 })
    })

    test('made by a MappedList edits no row', () => {
      const layers = new ListStore(Layer, [new Layer()])
      const history = new UndoHistory(layers)
      const sliders = new MappedList(layers, View, (layer) => bind(layer, new View()))
      expect(history.canUndo).toBe(false)
      batch(() => layers.append(new Layer()))
      expect([...layers].map((layer, at) => state(layer, sliders.getItem(at)))).toEqual(
        Array.from({ length: 2 }, () => ({ opacity: 0.345, percent: 35 })),
      )
    })

    test('of a group leaves a source alone that is set in a batch', () => {
      const [group, slider, first, second] = [new BindingGroup(), new View(), new Layer(), new Layer()]
      second.opacity = 0.678
      group.bind('opacity', slider, 'percent', rounding)
      batch(() => {
        group.source = first
        group.source = second
      })
      expect({ first: first.opacity, ...state(second, slider) }).toEqual({
        first: 0.345,
        opacity: 0.678,
        percent: 68,
      })
    })

    test('ignores an echo that waits behind another property of the target', () => {
      const layer = new Layer()
      const slider = bind(layer, new View())
      batch(() => {
        layer.opacity = 0.678
        slider.label = 'Opacity'
      })
      expect(state(layer, slider)).toEqual({ opacity: 0.678, percent: 68 })
    })

    test('hears an edit of the target in the batch that made it', () => {
      const [layer, slider] = [new Layer(), new View()]
      batch(() => (bind(layer, slider).percent = 80))
      expect(state(layer, slider)).toEqual({ opacity: 0.8, percent: 80 })
    })

    test.each([
      ['one', abort],
      ['two', (action) => abort(() => abort(action))],
    ])('of a group shows the source that it got in %s failed transactions', (__, fail) => {
      const [first, second, slider] = [new Layer(), new Layer({ opacity: 0.678 }), new View()]
      const group = groupOf(slider, first)
      fail(() => (group.source = second))
      expect({ first: first.opacity, ...state(group.source, slider) }).toEqual({
        first: 0.345,
        opacity: 0.678,
        percent: 68,
      })
    })

    test('made in a transaction that fails leaves its source alone, and hears the next edit', () => {
      const [layer, slider] = [new Layer(), new View()]
      abort(() => bind(layer, slider))
      expect(layer.opacity).toBe(0.345)
      slider.percent = 35
      expect(layer.opacity).toBe(0.35)
    })
  },
)

describe.each([Slider, RuledSlider, OwnSlider].map((View) => [View.name, View]))(
  'a batch that writes both ends of a binding to a %s',
  (_, View) => {
    const edits = {
      source: (layer) => (layer.opacity = 0.678),
      target: (__, slider) => (slider.percent = 80),
      agreeing: (__, slider) => (slider.percent = 68),
      label: (__, slider) => (slider.label = 'a'),
      failing: (__, slider) => abort(() => (slider.percent = 1)),
    }
    test.each([
      'source target',
      'target source',
      'source agreeing',
      'agreeing source',
      'label source target',
      'label source agreeing',
      'target source failing',
    ])('ends as the same writes do without a batch: %s', (names) => {
      const [plain, batched] = [(action) => action(), batch].map((around) => {
        const layer = new Layer()
        const slider = bind(layer, new View())
        around(() => names.split(' ').forEach((name) => edits[name](layer, slider)))
        return state(layer, slider)
      })
      expect(batched).toEqual(plain)
    })
  },
)

test('of two views of one model that a batch writes, the later wins', () => {
  const layer = new Layer()
  const [first, second] = [bind(layer, new Slider()), bind(layer, new Slider())]
  batch(() => {
    first.percent = 10
    second.percent = 20
  })
  expect({ first: first.percent, ...state(layer, second) }).toEqual({ first: 20, opacity: 0.2, percent: 20 })
})

test("an echo that waits for the end of the target's own setter is ignored", () => {
  const layer = new Layer()
  class Preset extends Slider {
    get label() {
      return ''
    }
    set label(_) {
      layer.opacity = 0.678
    }
  }
  const slider = bind(layer, new Preset())
  slider.label = 'dim'
  expect(state(layer, slider)).toEqual({ opacity: 0.678, percent: 68 })
})

test.each([
  ['freezeNotify', (slider, action) => (slider.freezeNotify(), action(), slider.thawNotify())],
  ['withFrozenNotify', (slider, action) => slider.withFrozenNotify(action)],
])('under %s the echo comes back, as in GLib', (_, frozen) => {
  const [layer, slider] = [new Layer(), new Slider()]
  frozen(slider, () => bind(layer, slider))
  expect(state(layer, slider)).toEqual({ opacity: 0.35, percent: 35 })
})

test('an undo, a redo and a load keep the source exact, with both ends in the document', () => {
  class Panel extends GObject.with({
    properties: {
      layer: param.object(Layer, { readOnly: true, createDefault: () => new Layer() }),
      slider: param.object(Slider, { readOnly: true, createDefault: () => new Slider() }),
    },
  }) {}
  const panel = new Panel()
  const { layer, slider } = panel
  bind(layer, slider)
  new ObjectGraph(panel)
  const history = new UndoHistory(panel)
  layer.opacity = 0.678
  history.undo()
  expect(state(layer, slider)).toEqual({ opacity: 0.345, percent: 35 })
  history.redo()
  expect(state(layer, slider)).toEqual({ opacity: 0.678, percent: 68 })
  deserialize(panel, { layer: { opacity: 0.123 }, slider: { percent: 12 } })
  expect(state(layer, slider)).toEqual({ opacity: 0.123, percent: 12 })
})

test.each([Slider, RuledSlider, OwnSlider])(
  'a group gives its old source an earlier edit of the batch, and no echo: %#',
  (View) => {
    const layers = [0.345, 0.678, 0.912].map((opacity) => new Layer({ opacity }))
    const slider = new View()
    const group = groupOf(slider, layers[0])
    batch(() => {
      slider.percent = 10
      group.source = layers[1]
      group.source = layers[2]
    })
    expect([...layers.map(({ opacity }) => opacity), slider.percent]).toEqual([0.1, 0.678, 0.912, 91])
  },
)
