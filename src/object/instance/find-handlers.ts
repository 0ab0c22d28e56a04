// From what a caller has, an id or a function, to an object's connections.
import { refuseArgument } from '../../base/arguments.js'
import { fail } from '../../base/errors.js'
import { show } from '../../base/show.js'
import type { Handler, HandlerId } from '../../signals/handlers.js'
import type { GObject } from '../gobject.js'
import { internalsOf } from '../storage/values.js'

type AnyFunction = (...args: never[]) => unknown

export function findHandlers(object: GObject, wanted: HandlerId | AnyFunction): Handler[] {
  const internals = internalsOf(object)
  if (typeof wanted === 'function') return internals.isIdle ? [] : internals.handlers().findAll(wanted)
  // Not undefined, which is what a variable holds before it has an id.
  if (typeof wanted !== 'number' && wanted !== undefined)
    refuseArgument('This call', 'the id that connect() returned, or the handler', wanted)
  const handler = internals.isIdle ? undefined : internals.handlers().find(wanted)
  return handler ? [handler] : []
}

export function connectedHandlers(object: GObject, wanted: HandlerId | AnyFunction): Handler[] {
  const found = findHandlers(object, wanted)
  if (found.length === 0) fail('unknown-handler', `${object.gtype.name} has no handler ${show(wanted)}`)
  return found
}
