import { GObjectError, type ErrorCode } from '../base/errors.js'
import { formatPath, MAX_DEPTH, type JsonPath } from './value.js'

/** A place in a text. Both count from 1. */
export interface Position {
  readonly line: number
  readonly column: number
}

/** One thing that is wrong with a JSON value. */
export interface JsonProblem {
  readonly code: ErrorCode
  readonly path: JsonPath
  /** The cause alone, without the place. */
  readonly message: string
}

export interface JsonErrorDetails {
  path?: JsonPath | undefined
  position?: Position | undefined
  problems?: readonly JsonProblem[]
  cause?: unknown
}

/** Something that cannot be read or written as JSON, with its place. */
export class JsonError extends GObjectError {
  override name = 'JsonError'
  /** Such as `$.chapters[2].page-count`, where a value is at fault. */
  readonly path: string | undefined
  /** Known where the input was text. */
  readonly line: number | undefined
  readonly column: number | undefined
  /** Everything that is wrong. The message describes the first. */
  readonly problems: readonly JsonProblem[]

  constructor(code: ErrorCode, message: string, details: JsonErrorDetails = {}) {
    const { position, problems = [{ code, path: details.path ?? [], message }], cause } = details
    const path = details.path && formatPath(details.path)
    const place = [position && `line ${position.line}, column ${position.column}`, path]
      .filter(Boolean)
      .join(', ')
    const more = problems.length > 1 ? ` (and ${problems.length - 1} more)` : ''
    super(code, `${place && `${place}: `}${message}${more}`, cause === undefined ? undefined : { cause })
    this.path = path
    this.line = position?.line
    this.column = position?.column
    this.problems = problems
    // Keeps thousands of problems out of the printout of an uncaught error.
    Object.defineProperty(this, 'problems', { enumerable: false })
  }
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error))

export const tooDeep = (path: JsonPath): JsonError =>
  new JsonError('json-limit', `Values nest deeper than ${MAX_DEPTH}`, { path })
