import { GObject, param } from 'gobject-ts'

export class Model extends GObject.with({
  properties: {
    text: param.string({ default: '7' }),
    count: param.int(),
    isOn: param.boolean(),
    total: param.int({ readOnly: true }),
    pin: param.int({ writeOnly: true }),
    names: param.array(param.string()),
    sizes: param.array(param.int()),
  },
}) {}
