// The timed rows of workloads/object.js on GJS. Run with `gjs -m`; prints nanoseconds per operation as JSON.
import GLib from 'gi://GLib'
import GObject from 'gi://GObject'

const COUNT = 1000
const flags = GObject.ParamFlags.READWRITE | GObject.ParamFlags.EXPLICIT_NOTIFY
const Model = GObject.registerClass(
  {
    Properties: Object.fromEntries(
      ['a', 'b', 'c', 'd', 'e'].map((name) => [
        name,
        GObject.ParamSpec.int(name, name, name, flags, 0, 1e6, 0),
      ]),
    ),
    Signals: { ping: { param_types: [GObject.TYPE_INT] } },
  },
  class Model extends GObject.Object {},
)

let calls = 0
const handler = () => {
  calls++
}

function measure(operation, { heard, bound } = {}) {
  const [models, targets] = [0, 1].map(() => Array.from({ length: COUNT }, () => new Model()))
  models.forEach((model, i) => {
    if (heard) model.connect(heard, handler)
    if (bound) model.bind_property('a', targets[i], 'a', GObject.BindingFlags.BIDIRECTIONAL)
  })
  let value = (calls = 0)
  const start = GLib.get_monotonic_time()
  while (GLib.get_monotonic_time() - start < 200_000) {
    value++
    for (const model of models) operation(model, value)
  }
  const elapsed = GLib.get_monotonic_time() - start
  if (calls !== (heard ? value * COUNT : 0) || targets[0].a !== (bound ? value : 0))
    throw new Error('Work was skipped')
  return (elapsed * 1000) / value / COUNT
}

function writeAll(model, value) {
  model.freeze_notify()
  model.a = model.b = model.c = model.d = model.e = value
  model.thaw_notify()
}

const write = (model, value) => (model.a = value)
const figures = {
  read: measure((model) => (calls += model.a)),
  write: measure(write),
  notify: measure(write, { heard: 'notify::a' }),
  binding: measure(write, { bound: true }),
  construct: measure(() => new Model()),
  constructWith: measure((_, value) => new Model({ a: value, b: value, c: value, d: value, e: value })),
  batch: measure(writeAll, { heard: 'notify::a' }),
  connect: measure((model) => model.disconnect(model.connect('notify::a', handler))),
  emit: measure((model, value) => model.emit('ping', value), { heard: 'ping' }),
}
globalThis.print(JSON.stringify(figures))
