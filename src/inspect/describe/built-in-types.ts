// The types that come with the library, which a GIR file or a diagram names but does not define.
import { GType, ParamSpecBoolean, ParamSpecDate, ParamSpecRecord, ParamSpecSchema } from '../../core.js'
import type { ParamSpec } from '../../core.js'

/** A program may have its own type under one of these names, so only a spec of the kind can tell which is ours. */
const SAMPLES = new Map<string, () => ParamSpec>([
  ['GDateTime', () => new ParamSpecDate()],
  ['GHashTable', () => new ParamSpecRecord(new ParamSpecBoolean())],
  [
    'GPlainData',
    () => new ParamSpecSchema({ '~standard': { version: 1, vendor: '', validate: (value) => ({ value }) } }),
  ],
])

/** Whether it is a fundamental type, or the one type of all values of a kind. */
export function isBasic(type: GType): boolean {
  if (!type.parent || type === GType.GTYPE || type === GType.VALUE_ARRAY) return true
  return SAMPLES.get(type.name)?.().valueType === type
}
