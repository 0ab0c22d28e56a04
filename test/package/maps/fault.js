// Leaves the stack of an error from deep inside the library in `globalThis.stack`.
import { GObject, param } from 'gobject-ts'

class Lamp extends GObject.with({ properties: { watts: param.int() } }) {}

try {
  new Lamp().connect('notify::wats', () => {})
} catch (error) {
  globalThis.stack = error.stack
}
