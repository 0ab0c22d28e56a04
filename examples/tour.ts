// The tour that `npm start` runs: properties, notification, bindings, introspection and a whole model.
import { GObject, GObjectError, ListStore, param, signal } from 'gobject-ts'
import { UndoHistory } from 'gobject-ts/graph'
import { toJson } from 'gobject-ts/json'

class Thermostat extends GObject.with({
  properties: {
    target: param.double({ min: 5, max: 30, default: 20 }),
    mode: param.enum(['off', 'heat', 'cool']),
  },
  signals: { overheated: signal({ params: [param.double()] }) },
}) {
  static {
    this.register('Thermostat')
  }
}

class Dial extends GObject.with({ properties: { fahrenheit: param.double() } }) {
  static {
    this.register('Dial')
  }
}

const show = (action: string, result: string) => console.log(`   ${action.padEnd(28)} ${result}`)

function refusal(write: () => void): string {
  try {
    write()
    return 'accepted'
  } catch (error) {
    if (!(error instanceof GObjectError)) throw error
    return error.message
  }
}

console.log('1. Properties check every write\n')
const model = new Thermostat({ mode: 'heat' })
show('new Thermostat(…)', JSON.stringify(model))
show(
  'model.target = 99',
  refusal(() => (model.target = 99)),
)
show('model.target', `still ${model.target}`)

console.log('\n2. Changes notify\n')
const heard: string[] = []
const handler = model.connect('notify', (_, pspec) => heard.push(`notify::${pspec.name}`))
const news = () => heard.splice(0).join(', ') || 'no change, so no notification'
model.target = 22
show('model.target = 22', news())
model.target = 22
show('model.target = 22', news())
model.set({ target: 20, mode: 'cool' })
show('model.set({ target, mode })', news())
model.disconnect(handler)

console.log('\n3. A binding keeps a model and a view in step\n')
const dial = new Dial()
const both = () => `model ${model.target} °C, dial ${dial.fahrenheit} °F`
model.bindProperty('target', dial, 'fahrenheit', {
  bidirectional: true,
  transformTo: (celsius) => celsius * 1.8 + 32,
  transformFrom: (fahrenheit) => (fahrenheit - 32) / 1.8,
})
show('model.bindProperty(…)', both())
model.target = 25
show('model.target = 25', both())
dial.fahrenheit = 50
show('dial.fahrenheit = 50', both())

console.log('\n4. Types describe themselves\n')
for (const spec of Thermostat.listProperties()) show(`property ${spec.name}`, spec.expectation)
for (const { name, params } of Thermostat.listSignals()) {
  show(`signal ${name}`, `(${params.map((spec) => spec.valueType.name).join(', ')})`)
}

console.log('\n5. The same declarations give a whole model rules, totals, undo and JSON\n')
class House extends GObject.with({
  properties: {
    night: param.double({ default: 16 }),
    day: param.double({ default: 21 }),
    rooms: ListStore.param(Thermostat),
    warmest: param.double({ computed: true }),
  },
  rules: { ordered: ({ night, day }) => night <= day || 'night must not pass day' },
}) {
  override get warmest(): number {
    return Math.max(0, ...this.rooms.toArray().map((room) => room.target))
  }
}

const house = new House({ rooms: new ListStore(Thermostat, [model]) })
const history = new UndoHistory(house)
show(
  'house.night = 25',
  refusal(() => (house.night = 25)),
)
dial.fahrenheit = 77
show('dial.fahrenheit = 77', `house.warmest ${house.warmest} °C, ${both()}`)
history.undo()
show('history.undo()', `house.warmest ${house.warmest} °C, ${both()}`)
show('toJson(house)', toJson(house))

console.log('\nThis was examples/tour.ts. `npm run examples` runs the others, and docs/ is the manual.')
