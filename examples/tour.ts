// The tour that `npm start` runs: properties, notification, bindings and introspection.
import { classOf, GObject, GType, param, signal, ValidationError } from 'gobject-ts'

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

console.log('1. Properties check every write\n')
const model = new Thermostat({ mode: 'heat' })
show('new Thermostat(…)', JSON.stringify(model))
try {
  model.target = 99
} catch (error) {
  if (!(error instanceof ValidationError)) throw error
  show('model.target = 99', error.message)
}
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
for (const type of GType.OBJECT.children()) {
  const objectClass = classOf(type)!
  console.log(`   ${type.name}`)
  for (const spec of objectClass.listProperties()) show(`  property ${spec.name}`, spec.expectation)
  for (const { name, params } of objectClass.listSignals()) {
    show(`  signal ${name}`, `(${params.map((spec) => spec.valueType.name).join(', ')})`)
  }
}

console.log('\nThis was examples/tour.ts. `npm run examples` runs the others, and docs/ is the manual.')
