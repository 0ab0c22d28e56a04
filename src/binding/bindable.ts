// All that bindings know of objects.
import { checkObject } from '../base/classes.js'
import type { Lifetime } from '../base/lifetime.js'
import type { GObject } from '../object/gobject.js'
import type { ParamSpec } from '../paramspec/paramspec.js'
import type { Channel } from '../signals/channel.js'
import type { HandlerTable } from '../signals/handlers.js'

export interface BindableProperty {
  readonly spec: ParamSpec
  /** Where its changes are announced. */
  readonly channel: Channel
  /** These throw if callers may not read, or write, the property. */
  checkReadable(): void
  checkWritable(): void
  /** `values` is the object's `$values`. A caller that keeps it saves V8 a lookup among all classes. */
  read(object: GObject, values?: unknown[]): unknown
  /** Clamps a value to the property's range, stores it and notifies. Throws if clamping leaves it invalid. */
  receive(object: GObject, value: unknown, values?: unknown[]): void
}

/** The living state of one object. */
export interface Host extends Lifetime {
  readonly handlers: HandlerTable
  readonly isDisposed: boolean
  property(name: string): BindableProperty
  channel(name: string): Channel
}

/** The host of a value that a caller claims is a usable object. */
export function hostOf(where: string, value: unknown): Host {
  checkObject(where, value)
  return (value as GObject).$host(where)
}
