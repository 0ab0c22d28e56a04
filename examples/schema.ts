// One class gives a description, a JSON Schema and a validator.
import { GObject, ListStore, param } from 'gobject-ts'
import { describeType, toJsonSchema, toStandardSchema } from 'gobject-ts/inspect'

class Line extends GObject.with({
  properties: {
    product: param.string({ maxLength: 40, nick: 'Product' }),
    count: param.int({ min: 1, max: 99, nick: 'Count' }),
  },
}) {}

class Order extends GObject.with({
  properties: { shipping: param.enum(['post', 'courier']), lines: ListStore.param(Line) },
}) {}

for (const { name, expectation } of describeType(Line).properties) console.log(`${name}: ${expectation}`)

console.log(JSON.stringify(toJsonSchema(Line)['properties'], null, 2))

const { validate } = toStandardSchema(Order, { strict: true })['~standard']
for (const input of [{ lines: [{ product: 'Tea', count: 2 }] }, { shipping: 'owl', lines: [{ cuont: 2 }] }]) {
  const result = validate(input)
  if (!result.issues) console.log(`${result.value.lines.nItems} line by ${result.value.shipping}`)
  else for (const { path, message } of result.issues) console.log(`${path.join('.')}: ${message}`)
}
