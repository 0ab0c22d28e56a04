// The members by which a document names an object and refers to it.
import { isPlainObject } from '../../base/plain.js'

export const ID = '$id'
export const REF = '$ref'
/** The rows of a list that has an id or a version, for which an array has no place. */
export const ITEMS = '$items'

/** Whether `json`, which stands where an object is expected, has one of these members. */
export const hasMember = (json: unknown, name: string): json is Record<string, unknown> =>
  isPlainObject(json) && Object.hasOwn(json, name)

export const needsOption = (member: string, option: string): string =>
  `"${member}" needs the option "${option}"`

/** Removes each of the ids from `start` on that no member called `name` in `json` has. */
export function keepPresent(ids: number[], start: number, json: unknown, name: string): void {
  if (ids.length === start) return
  const present = new Set<unknown>()
  const values = new Set([json])
  for (const value of values) {
    if (typeof value !== 'object' || value === null) continue
    if (hasMember(value, name)) present.add(value[name])
    for (const item of Object.values(value)) if (typeof item === 'object') values.add(item)
  }
  for (const id of ids.splice(start)) if (present.has(id)) ids.push(id)
}
