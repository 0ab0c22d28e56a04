import type { GObject } from '../core.js'

/** For each list that a merge has matched by a key: how to read that key. An undo brings back no second row with it. */
export const rowKeys = new WeakMap<GObject, (row: GObject) => unknown>()
