import { GType } from '../types/gtype.js'
import { interfaceRules } from './class/interface-rules.js'
import { defineRoot } from './class/registry.js'
import { GObject } from './gobject.js'

/**
 * The base of interfaces: `abstract class Named extends GInterface.with({ properties, signals, requires })`.
 * Implementers gain an interface's properties, signals and concrete methods, but not its fields.
 */
export abstract class GInterface extends GObject {
  static {
    defineRoot(this as unknown as typeof GObject, GType.INTERFACE, interfaceRules)
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    return value instanceof GObject && value.$values !== undefined && value.gtype.isA(this.gtype)
  }
}
