import { GObject, param } from 'gobject-ts'

export class Dial extends GObject.with({
  properties: {
    value: param.double(),
    smallValue: param.int({ min: 0, max: 10 }),
    on: param.boolean(),
    text: param.string(),
    reading: param.int({ readOnly: true }),
    serial: param.int({ constructOnly: true }),
    secret: param.int({ writeOnly: true }),
  },
}) {}

export const dials = (...values) => values.map((value) => new Dial({ value }))
export const valuesOf = (...objects) => objects.map((object) => object.value)
