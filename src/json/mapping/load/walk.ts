import { GObjectError, type ErrorCode } from '../../../base/errors.js'
import type { GObject } from '../../../core.js'
import { JsonError, messageOf, tooDeep, type JsonProblem } from '../../error.js'
import { formatPath, MAX_DEPTH, setMember, type JsonPath } from '../../value.js'
import type { Member, Shape } from '../class-mapping.js'
import type { DeserializeOptions } from '../options.js'
import { hasMember, ITEMS } from '../references.js'
import { innerIssues } from './inner-issues.js'

/** Stands in for a value that had a problem, so that the walk can go on and find the others. */
export const FAILED = Symbol()

export type Values = Record<string, unknown>

/** What a place in the JSON lies inside. */
export interface Scope {
  /** A read-only child, which is skipped if it cannot be rebuilt. */
  readonly isReadOnly: boolean
  /** A write-only member, whose value must not appear in an error. */
  readonly secret: { readonly label: string; readonly path: JsonPath } | undefined
}

/** The key, among the options, of a function that hears which JSON object each object is made or filled from. */
export const ON_OBJECT = Symbol()
/** Likewise, of one that hears of each JSON object that the load copies. */
export const ON_COPY = Symbol()
/** Hears each entry of a record that `onInvalid` leaves out. */
export const ON_LEFT_OUT = Symbol()
/** Hears that a load with ids has changed an existing object, before an `ObjectGraph` follows `onRemove`. */
export const ON_APPLIED = Symbol()

export interface LoadOptions extends DeserializeOptions {
  readonly [ON_OBJECT]?: (object: GObject, json: Values, isNew: boolean) => void
  readonly [ON_COPY]?: (copy: Values, json: Values) => void
  readonly [ON_APPLIED]?: () => void
  readonly [ON_LEFT_OUT]?: (record: Values, name: string) => void
}

/** What the parts of one load share: where it stands in the JSON, and what it has found wrong. */
export class Walk {
  readonly options: LoadOptions
  path: (string | number)[] = []
  /** Whether nobody else can see the JSON, and no part of it is read twice. A hook ends that. */
  ownsJson: boolean
  scope: Scope = { isReadOnly: false, secret: undefined }
  /** Where the JSON refers to each object outside it, which an `ObjectGraph` may refuse as removed. */
  outsiders: Map<GObject, JsonPath> | undefined
  readonly #obstacles = new Set<JsonProblem>()
  readonly #causes = new Map<JsonProblem, unknown>()
  readonly #problems: JsonProblem[] = []
  readonly #excused: JsonProblem[] = []
  readonly #skipped: [path: string, suggestion: string | undefined][] = []

  constructor(options: DeserializeOptions, ownsJson = false) {
    this.options = options
    this.ownsJson = ownsJson
  }

  get problemCount(): number {
    return this.#problems.length
  }

  /** Tells that `object` stands for `json`. */
  loaded<T extends GObject | typeof FAILED>(object: T, json: Values, isNew: boolean): T {
    if (object !== FAILED) this.options[ON_OBJECT]?.(object as GObject, json, isNew)
    return object
  }

  /** Tells of the members that were skipped or left out, and throws the problems. */
  report(): void {
    const { onUnknown, onInvalid } = this.options
    for (const [path, suggestion] of this.#skipped.splice(0)) onUnknown?.(path, suggestion)
    for (const problem of this.#excused.splice(0)) onInvalid?.(problem)
    const [first] = this.#problems
    if (!first) return
    throw new JsonError(first.code, first.message, {
      path: first.path,
      // An obstacle is put back for each reference to its object.
      problems: [...new Set(this.#problems)],
      cause: this.#causes.get(first),
    })
  }

  problem(message: string, code: ErrorCode = 'invalid-value', cause?: unknown): typeof FAILED {
    const { secret } = this.scope
    const problem = secret
      ? { code, path: secret.path, message: `${secret.label} refuses its value (write-only, so not shown)` }
      : { code, path: [...this.path], message }
    if (this.#problems.length === 0 && !secret) this.#causes.set(problem, cause)
    this.#problems.push(problem)
    return FAILED
  }

  /** A problem that is no fault of a value: the class cannot be rebuilt from what a save writes. */
  obstacle(message: string, code?: ErrorCode, cause?: unknown): typeof FAILED {
    this.problem(message, code, cause)
    this.#obstacles.add(this.#problems.at(-1)!)
    return FAILED
  }

  /** Takes back the problems after the first `known`, if all of them are obstacles. `strict` keeps them. */
  takeObstacles(known: number): readonly JsonProblem[] | undefined {
    if (this.#problems.length === known || this.options.strict) return undefined
    for (let index = known; index < this.#problems.length; index++)
      if (!this.#obstacles.has(this.#problems[index]!)) return undefined
    return this.#problems.splice(known)
  }

  /** Hands the problems after the first `known` to `onInvalid`, if all are faults of the value at this place. */
  excuse(known: number): boolean {
    const here = this.scope.secret?.path ?? this.path
    const isOfValue = (problem: JsonProblem): boolean =>
      problem.code === 'invalid-value' &&
      !this.#obstacles.has(problem) &&
      here.every((step, index) => step === problem.path[index])
    if (!this.#problems.slice(known).every(isOfValue)) return false
    for (const problem of this.#problems.splice(known)) this.#excused.push(problem)
    return true
  }

  putBack(obstacles: readonly JsonProblem[] | undefined): void {
    if (obstacles) for (const obstacle of obstacles) this.#problems.push(obstacle)
  }

  /** Steps into a member. Returns what `leave` needs. */
  enter(name: string, member: Member | undefined): Scope {
    const outer = this.scope
    this.path.push(name)
    if (member?.isReadOnly && (member.isOwned || member.needsTrust))
      this.scope = { ...outer, isReadOnly: true }
    else if (member && !member.property.isReadable && !outer.secret)
      this.scope = { ...outer, secret: { label: member.spec.$label, path: [...this.path] } }
    return outer
  }

  leave(outer: Scope): void {
    this.path.pop()
    this.scope = outer
  }

  /** A problem of the member `name`. */
  problemAt(name: string, message: string, code?: ErrorCode): void {
    this.path.push(name)
    this.problem(message, code)
    this.path.pop()
  }

  /** Runs `action` as if the walk stood at another place. */
  at<T>(path: JsonPath, action: () => T, scope = this.scope): T {
    const { path: here, scope: outer } = this
    this.path = path.slice()
    this.scope = scope
    try {
      return action()
    } finally {
      this.path = here
      this.scope = outer
    }
  }

  /** Runs users' code, and turns what it throws into a problem. */
  attempt<T>(action: () => T): T | typeof FAILED {
    try {
      return action()
    } catch (error) {
      return this.caught(error)
    }
  }

  caught(error: unknown): typeof FAILED {
    if (error instanceof JsonError && error.code === 'json-limit') throw error
    return this.problem(messageOf(error), error instanceof GObjectError ? error.code : 'invalid-value', error)
  }

  /** A value that contains itself ends here too. */
  checkDepth(): void {
    if (this.path.length >= MAX_DEPTH) throw tooDeep(this.path)
  }

  skip(suggestion?: string): void {
    if (this.options.onUnknown) this.#skipped.push([formatPath(this.path), suggestion])
  }

  isList(json: unknown): boolean {
    return Array.isArray(json) || this.isWrappedList(json)
  }

  /** Whether `json` is a list in the form that has a place for an id or, at the root, for a version. */
  isWrappedList(json: unknown): json is Values {
    const { references, version } = this.options
    return (references || (version !== undefined && this.path.length === 0)) && hasMember(json, ITEMS)
  }

  admit({ kind }: Shape, value: unknown): unknown {
    try {
      return value === FAILED || kind.isValid(value) ? value : kind.admit(value)
    } catch (error) {
      const issues = this.scope.secret ? [] : innerIssues(kind, value, error)
      if (issues.length === 0) return this.caught(error)
      for (const { path, message } of issues)
        this.at([...this.path, ...path], () => this.problem(message, 'invalid-value', error))
      return FAILED
    }
  }

  /** @param items Takes the results. */
  each(
    json: readonly unknown[],
    read: (item: unknown) => unknown,
    items = [...json],
  ): unknown[] | typeof FAILED {
    this.checkDepth()
    const known = this.#problems.length
    for (let index = 0; index < json.length; index++) {
      this.path.push(index)
      items[index] = read(json[index])
      this.path.pop()
    }
    return this.#problems.length > known || this.#holdsFailure(items) ? FAILED : items
  }

  eachMember(json: Values, read: (item: unknown) => unknown): Values | typeof FAILED {
    this.checkDepth()
    const known = this.#problems.length
    const record: Values = {}
    for (const name of Object.keys(json)) {
      this.path.push(name)
      setMember(record, name, read(json[name]))
      this.path.pop()
    }
    return this.#problems.length > known || (known > 0 && this.#holdsFailure(Object.values(record)))
      ? FAILED
      : record
  }

  /** A reference may lead to an object whose problem was found earlier. */
  #holdsFailure(items: readonly unknown[]): boolean {
    return this.#problems.length > 0 && items.includes(FAILED)
  }
}
