// Where, inside the value of a `param.schema`, its validator finds fault.
import { printableLine } from '../../../base/printable.js'
import { withoutTracking } from '../../../base/reading.js'
import { ValidationError, type ParamSpec } from '../../../core.js'
import { asKind } from '../../../paramspec/kinds.js'
import type { JsonPath } from '../../value.js'

/** Empty unless the validator refused a part of `value`. */
export function innerIssues(
  kind: ParamSpec,
  value: unknown,
  refusal: unknown,
): { path: JsonPath; message: string }[] {
  const spec = asKind('schema', kind)
  if (!spec || spec.options.writeOnly || !(refusal instanceof ValidationError)) return []
  const result = withoutTracking(() => spec.schema['~standard'].validate(value))
  if ('then' in result || !result.issues?.some(({ path }) => path?.length)) return []
  return result.issues.map(({ message, path = [] }) => ({
    message: printableLine(message),
    // The path may be of a subclass of Array.
    path: Array.from(path, (step) => {
      const key = typeof step === 'object' ? step.key : step
      return typeof key === 'number' ? key : String(key)
    }),
  }))
}
