import { GObjectError } from '../base/errors.js'
import type { ParamSpec } from './paramspec.js'

/** A value that a ParamSpec refused. */
export class ValidationError extends GObjectError {
  override name = 'ValidationError'
  declare readonly property: ParamSpec
  /** For a write-only property it is not enumerable, so that logs leave it out. */
  declare readonly value: unknown
  /** What the spec's `check` said; empty if it just returned false, undefined if the kind or range refused. */
  declare readonly reason: string | undefined

  constructor(message: string, property: ParamSpec, value: unknown, reason?: string) {
    super('invalid-value', message)
    this.property = property
    this.value = value
    this.reason = reason
    // Keeps the whole spec out of the printout of an uncaught error.
    Object.defineProperty(this, 'property', { enumerable: false })
    if (property.options.writeOnly) Object.defineProperty(this, 'value', { enumerable: false })
  }
}
