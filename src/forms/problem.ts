import { GObjectError, type ErrorCode } from '../base/errors.js'
import { RuleError } from '../core.js'
import { NOT_ALLOWED } from '../paramspec/message.js'

/** Something that keeps values from being stored. */
export interface Problem {
  readonly code: ErrorCode
  /** The camelCase name of the property at fault, if there is one. */
  readonly property: string | undefined
  /** In words for the person who fills in the form. */
  readonly message: string
}

/** For what a rule, a setter or a check has thrown. */
export function problemOf(error: unknown, property: string | undefined): Problem {
  const code = error instanceof GObjectError ? error.code : 'invalid-value'
  const given = error instanceof RuleError ? error.reason : error instanceof Error ? error.message : error
  return { code, property, message: (typeof given === 'string' && given) || NOT_ALLOWED }
}
