// A product form: the model counts cents, and the field shows a decimal price.
import { GObject, param, SKIP } from 'gobject-ts'

class Product extends GObject.with({
  properties: { cents: param.int({ min: 0, max: 100_000 }), archived: param.boolean() },
}) {}

class TextField extends GObject.with({
  properties: { text: param.string(), editable: param.boolean() },
}) {}

const product = new Product({ cents: 1999 })
const field = new TextField()

product.bindProperty('cents', field, 'text', {
  bidirectional: true,
  transformTo: (cents) => (cents / 100).toFixed(2),
  // Text that is no price leaves the model alone.
  transformFrom: (text) => (/^\d+(\.\d\d?)?$/.test(text) ? Math.round(Number(text) * 100) : SKIP),
})
product.bindProperty('archived', field, 'editable', { invertBoolean: true })

function report(event: string): void {
  console.log(`${event.padEnd(22)} cents=${product.cents} text="${field.text}" editable=${field.editable}`)
}

report('Form opened')
field.text = '24.5'
report('User types 24.5')
field.text = '24.5x'
report('User mistypes')
product.set({ cents: 999, archived: true })
report('Server sends a change')
field.dispose()
product.cents = 500
report('Change after closing')
