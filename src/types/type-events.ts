// `GType` as users import it. It gains `events` here, so that a program which never names it bundles no eventemitter3.
import { EventEmitter } from 'eventemitter3'
import { GType as Class } from './gtype.js'

// The two below hide this at run time. The declarations leave them out, and so show the class itself.
export * from './gtype.js'

/** @internal */
export const GType = /* @__PURE__ */ (() =>
  Object.assign(Class, { events: new EventEmitter() }))() as typeof Class
/** @internal */
export type GType = Class
