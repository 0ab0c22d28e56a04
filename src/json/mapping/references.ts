// The members by which a document names an object and refers to it.
import { isContainer, isPlainObject } from '../../base/plain.js'

export const ID = '$id'
export const REF = '$ref'
/** The rows of a list that has an id or a version, for which an array has no place. */
export const ITEMS = '$items'

/** Whether `json`, which stands where an object is expected, has one of these members. */
export const hasMember = (json: unknown, name: string): json is Record<string, unknown> =>
  // `in` is the quickest test, and mostly settles it.
  isContainer(json) && name in json && isPlainObject(json) && Object.hasOwn(json, name)

export const takenByReferences = (label: string, name: string): string =>
  `${label} is "${name}" in JSON, a name that the option "references" needs for itself`

export const needsOption = (member: string, option: string): string =>
  `"${member}" needs the option "${option}"`
