import { GObject, param } from '../core.js'
import { registerBuiltIn } from '../object/class/registry.js'

/** One tracked value of a draft. As a property, it goes back with a failed transaction like any other. */
export class Cell<T> extends GObject.with({ properties: { held: param.pointer() } }) {
  static {
    registerBuiltIn(this, 'GDraftCell')
  }

  constructor(value: T) {
    super()
    this.held = value
  }

  get value(): T {
    return this.held as T
  }

  set value(value: T) {
    this.held = value
  }

  /** Makes the current reader depend on it. */
  follow(): unknown {
    return this.held
  }
}
