/** The stable codes of {@link GObjectError}. `docs/reference/errors.md` explains each. */
export type ErrorCode =
  | 'abstract-type'
  | 'broken-rule'
  | 'construct-only'
  | 'dependency-cycle'
  | 'disposed'
  | 'emission-loop'
  | 'final-type'
  | 'foreign-object'
  | 'hidden-property'
  | 'inconvertible'
  | 'invalid-argument'
  | 'invalid-definition'
  | 'invalid-json'
  | 'invalid-name'
  | 'invalid-value'
  | 'json-limit'
  | 'migration-failed'
  | 'missing-value'
  | 'name-taken'
  | 'not-blocked'
  | 'not-emitting'
  | 'not-frozen'
  | 'not-resolving'
  | 'read-only'
  | 'scope-mismatch'
  | 'shared-state'
  | 'too-deep'
  | 'unknown-handler'
  | 'unknown-property'
  | 'unknown-signal'
  | 'unknown-type'
  | 'unregistered-service'
  | 'unserializable'
  | 'unsupported-version'
  | 'write-only'

/** Every error that the library raises. Match on `code`: messages may be reworded. */
export class GObjectError extends Error {
  override name = 'GObjectError'
  readonly code: ErrorCode

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options)
    this.code = code
  }
}

export function fail(code: ErrorCode, message: string): never {
  throw new GObjectError(code, message)
}

/** Whether `error` may come from a field that does not exist yet. The language fixes its class, but not its text. */
export const isMissingField = (error: unknown): boolean =>
  error instanceof TypeError && Object.getPrototypeOf(error) === TypeError.prototype
