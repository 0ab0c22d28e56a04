// A merge cannot be refused, so it may break a promise of a graph. That one then refuses no other edit.
import type { GObject } from '../core.js'
import { internalsOf } from '../object/instance/values.js'

/** Stands for the promise that the object's id is unique. */
export const SHARED_ID = {}

/** @param promise The name of a rule, `SHARED_ID`, or a removed object that `object` still refers to. */
export const tolerates = (object: GObject, promise: string | object): boolean =>
  internalsOf(object).observers()?.tolerated?.has(promise) === true
