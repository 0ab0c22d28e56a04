import { withoutTracking } from '../../../base/reading.js'
import type { JsonValue } from '../../value.js'
import type { SerializeOptions } from '../options.js'
import { Audit, type Load } from './audit.js'
import { chosenMembers } from './only.js'
import { Writer, type WriteListener } from './writer.js'

/** Writes a document, and refuses one that `load` could not open. */
export function save(
  root: unknown,
  options: SerializeOptions,
  load: Load,
  listener?: WriteListener,
): JsonValue {
  const audit = new Audit(options)
  const json = new Writer(options, audit, listener).write(
    root,
    options.only && chosenMembers(root, options.only),
  )
  withoutTracking(() => audit.confirm(root, json, load))
  return json
}
