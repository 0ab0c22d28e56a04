import { GObject } from 'gobject-ts'

const hidden = (_prototype, _key, descriptor) => void (descriptor.enumerable = false)

export class Lamp extends GObject {
  @hidden light() {}
}
