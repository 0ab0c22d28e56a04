// A draft keeps each edit, and each message, in a tracked cell of its own, so a keystroke concerns only the readers of
// that field. After an edit, and after a change of the object or of anything that its rules have read, it reviews
// itself: it validates the edits, starts or aborts checks, and fills in the cells that have changed.
import { checkFunction, checkOptions } from '../base/arguments.js'
import { keepCause } from '../base/cause.js'
import { fail } from '../base/errors.js'
import { withoutTracking } from '../base/reading.js'
import { asOneChange } from '../base/settling.js'
import { batch, GObject, param, type ClassOf } from '../core.js'
import { registerBuiltIn } from '../object/class/registry.js'
import { Internals } from '../object/instance/internals.js'
import type { Property } from '../object/instance/property.js'
import { internalsOf, valuesOf } from '../object/storage/values.js'
import type { Source } from '../tracking/source.js'
import { applyPlan } from '../transaction/apply.js'
import { changing } from '../transaction/open.js'
import { transact } from '../transaction/transact.js'
import { Cell } from './cell.js'
import { RunningChecks } from './checks.js'
import { Field } from './field.js'
import { focusFirstBadField } from './focus.js'
import { Membership } from './membership.js'
import type { Problem } from './problem.js'
import { Reviewer } from './reviewer.js'
import { planFor } from './trial.js'
import type { Check, Checks, DraftErrors, DraftValues } from './types.js'
import { classInfoOf, construct, subjectOf, validateValues, type Subject } from './validate.js'

/** The options of `new Draft`. */
export interface DraftOptions<T> {
  /** For each property, a check that may be async. It runs for an edit that is otherwise valid. */
  checks?: Checks<T>
}

const status = () => param.boolean({ readOnly: true, transient: true })

/** Null if the open transaction fails. A transaction is synchronous, so it has ended by the next microtask. */
function unlessRolledBack<T>(result: T | Promise<null> | null): T | null | Promise<T | null> {
  if (!changing.transaction) return result
  changing.transaction.onRollback(() => (result = null))
  return Promise.resolve().then(() => result)
}

/** Edits of an object, or the values for a new one, that need not be valid yet. All of its state is tracked. */
export class Draft<T extends GObject = GObject> extends GObject.with({
  properties: {
    /** Whether there is no problem so far. A check that is running is none. */
    isValid: status(),
    /** Whether an edit differs from the object's value, or from the default. */
    isDirty: status(),
    isChecking: status(),
  },
}) {
  /** A member for each writable property. It takes any value. One that was not edited follows the object. */
  readonly values: DraftValues<T>
  /** The message for each property that has a problem. */
  readonly errors: DraftErrors<T>
  readonly #fields = new Map<string, Field>()
  readonly #wasRefused = new Cell(false)
  readonly #subject: Cell<Subject>
  readonly #problems = new Cell<readonly Problem[]>([])
  readonly #membership = new Membership()
  /** Counts the reviews. A rollback restores it, which triggers a review that updates the checks and the dependencies. */
  readonly #reviews = new Cell(0)
  readonly #checks: RunningChecks
  readonly #reviewer = new Reviewer(() => this.#review())
  /** The commit that waits for the checks. */
  #waiting: { readonly result: Promise<T | null>; resume(shouldCommit: boolean): void } | undefined
  #checksDefaults = false

  static {
    registerBuiltIn(this, 'GDraft')
  }

  constructor(target: T | ClassOf<T>, options: NoInfer<DraftOptions<T>> = {}) {
    super()
    const subject = subjectOf('new Draft()', target)
    checkOptions('new Draft()', options, { checks: 'object' })
    const info = classInfoOf(subject)
    const isNew = subject === info
    if (isNew && info.type.isAbstract)
      fail('abstract-type', `${info.type.name} is abstract and cannot be constructed`)
    this.#subject = new Cell(subject)
    for (const property of info.properties) {
      if (property.isWritable || (isNew && !property.spec.options.readOnly))
        this.#fields.set(property.key, new Field(this, property))
    }
    this.#checks = new RunningChecks(
      this.#readChecks(options.checks ?? {}),
      () => this.$change(() => {}),
      (source) => this.#isDraftStatus(source),
    )
    this.values = this.#makeValues()
    this.errors = this.#makeErrors()
    if (subject instanceof GObject) this.#disposeWith(subject)
    this.onDispose(() => {
      this.#reviewer.stop()
      this.#checks.update(new Map())
      this.setOwnProperty('isChecking', false)
      this.#waiting?.resume(false)
    })
    this.$change(() => {})
  }

  /** All problems, also those of no one property. */
  get problems(): readonly Problem[] {
    return this.#problems.value
  }

  /**
   * Waits for the checks, then writes the edited properties in one transaction, or constructs the object of a class.
   * Resolves to the object, or to null if there is a problem. A call during that wait shares its outcome.
   */
  commit(): Promise<T | null> {
    if (this.#waiting) return this.#waiting.result
    let resume!: (shouldCommit: boolean) => void
    const result = new Promise<T | null>((resolve, reject) => {
      const finish = keepCause(() => withoutTracking(() => this.#finishCommit()))
      resume = (shouldCommit) => {
        this.#waiting = undefined
        try {
          resolve(shouldCommit ? unlessRolledBack(finish()) : null)
        } catch (error) {
          reject(error)
        }
      }
      if (this.isDisposed) fail('disposed', 'commit() needs a live Draft')
      this.#checksDefaults = true
      this.$change(() => this.#checks.forgetFailures())
      if (!this.#checks.isRunning) resume(true)
    })
    if (this.#checks.isRunning) this.#waiting = { result, resume }
    return result
  }

  /** Drops the edits. A commit that waits for a check resolves to null. */
  reset(): void {
    this.#waiting?.resume(false)
    this.$change(() => this.#dropEdits())
  }

  /** @internal One for each property that it can write. */
  $fields(): Field[] {
    return [...this.#fields.values()]
  }

  /** @internal By any spelling of its name. */
  $field(name: string): Field | undefined {
    const property = classInfoOf(this.#subject.value).findProperty(name)
    return property && this.#fields.get(property.key)
  }

  /** @internal Runs `action` and a review, as one change. */
  $change(action: () => void): void {
    asOneChange(() => batch(() => (action(), this.#review())))
  }

  /** @internal Whether a commit has found a problem since the last reset. */
  $wasRefused(): boolean {
    return this.#wasRefused.value
  }

  /** @internal Undefined until the draft of a class has constructed one. */
  get $object(): GObject | undefined {
    const subject = this.#subject.value
    return subject instanceof GObject ? subject : undefined
  }

  /** @internal Its constructor needs the object or class to edit, so neither a load nor a clone can make one. */
  get $servesAnother(): boolean {
    return true
  }

  #disposeWith(object: GObject): void {
    Internals.live('new Draft()', object)
    this.onDispose(object.onDispose(() => this.dispose()))
  }

  #readChecks(given: object): Map<Property, Check<unknown>> {
    const info = classInfoOf(withoutTracking(() => this.#subject.value))
    const checks = new Map<Property, Check<unknown>>()
    for (const [name, check] of Object.entries(given)) {
      const property = info.property(name)
      if (!this.#fields.has(property.key)) property.checkWritable()
      if (check === undefined) continue
      checkFunction(`The check of "${name}"`, check)
      checks.set(property, check as Check<unknown>)
    }
    return checks
  }

  #makeValues(): DraftValues<T> {
    const values = {}
    for (const [key, field] of this.#fields) {
      const set = (value: unknown): void => field.write(value)
      Object.defineProperty(values, key, { get: () => field.value, set, enumerable: true })
    }
    return Object.seal(values) as DraftValues<T>
  }

  /** A proxy, so that it has a key only for a property with a problem, and a read still depends on that one alone. */
  #makeErrors(): DraftErrors<T> {
    const messageOf = (key: string | symbol): string | undefined =>
      this.#fields.get(key as string)?.message.value
    // oxlint-disable-next-line no-restricted-globals -- nothing else can track the listing of keys
    return new Proxy(
      {},
      {
        get: (target, key) =>
          this.#fields.has(key as string) ? messageOf(key) : (Reflect.get(target, key) as unknown),
        has: (_, key) => messageOf(key) !== undefined,
        ownKeys: () => [...this.#fields.keys()].filter((key) => messageOf(key) !== undefined),
        getOwnPropertyDescriptor: (_, key) =>
          messageOf(key) === undefined
            ? undefined
            : { value: messageOf(key), enumerable: true, configurable: true },
        set: () => false,
      },
    )
  }

  #isDraftStatus(source: Source): boolean {
    const info = internalsOf(this).classInfo()
    const observers = internalsOf(this).observers()
    const cells = [this.#problems, ...this.$fields().map(({ message }) => message)]
    return (
      ['isValid', 'isChecking'].some((key) => observers?.sources[info.property(key).slot] === source) ||
      cells.some((cell) => internalsOf(cell).observers() === source.owner)
    )
  }

  /** In a microtask, since the edit that ended the wait may be one of several, or in a transaction that fails. */
  #resumeCommit(): void {
    if (!this.#waiting) return
    this.$change(() => {})
    if (!this.#checks.isRunning) this.#waiting?.resume(true)
  }

  #dropEdits(): void {
    for (const field of this.#fields.values()) field.reset()
    this.#wasRefused.value = false
    this.#checksDefaults = false
  }

  /** The edits, and for a class the defaults that the form has shown. */
  #valuesToCommit(): Map<Property, unknown> {
    const isNew = !this.$object
    const fields = this.$fields().filter((field) => field.isEdited || (isNew && field.hasMadeDefault))
    return new Map(fields.map((field) => [field.property, field.value]))
  }

  #review(): void {
    if (this.isDisposed) return
    for (const field of this.#fields.values()) field.dropIfUnchanged()
    const [subject, given, fields] = [this.#subject.value, this.#valuesToCommit(), this.$fields()]
    const validation = validateValues(subject, given)
    const faulty = new Set(validation.problems.map(({ property }) => property))
    const isChecked = (field: Field): boolean =>
      (field.isDirty || (!this.$object && this.#checksDefaults && !field.isEdited)) &&
      !faulty.has(field.property.key)
    this.#checks.update(new Map(fields.filter(isChecked).map((field) => [field.property, field.value])))
    const removal = subject instanceof GObject ? this.#membership.review(subject) : []
    const problems = [...removal, ...validation.problems, ...this.#checks.problems]
    batch(() => {
      const messages = new Map(
        problems.map(({ property, message }) => [property, message] as const).reverse(),
      )
      for (const field of fields) field.message.value = messages.get(field.property.key)
      if (JSON.stringify(problems) !== JSON.stringify(this.#problems.value))
        this.#problems.value = Object.freeze(problems)
      this.setOwnProperty('isValid', problems.length === 0)
      this.setOwnProperty(
        'isDirty',
        fields.some((field) => field.isDirty),
      )
      this.setOwnProperty('isChecking', this.#checks.isRunning)
      this.#reviews.value++
      this.#reviewer.follow(() => {
        this.#reviews.follow()
        for (const source of validation.sources) source.read()
        if (!(subject instanceof GObject)) return
        // Any change of a graph may take an edit's id or target, or bring a rule that reads the edit.
        this.#membership.follow(subject, given.size > 0)
        for (const { slot } of given.keys()) Internals.recordRead(subject, valuesOf(subject), slot)
      })
    })
    if (this.#waiting && !this.#checks.isRunning) void Promise.resolve().then(() => this.#resumeCommit())
  }

  #finishCommit(): T | Promise<null> {
    if (this.#problems.value.length > 0) {
      this.#wasRefused.value = true
      return focusFirstBadField(this).then(() => null)
    }
    const [subject, given] = [this.#subject.value, this.#valuesToCommit()]
    // The object's handlers run when the batch ends, so an error of theirs does not roll the commit back.
    return batch(() => {
      const object = transact(() => {
        if (!(subject instanceof GObject)) return construct(subject, given)
        const admitted = new Map([...given].map(([property, value]) => [property, property.admit(value)]))
        applyPlan(planFor(subject, admitted), { how: 'write' })
        return subject
      })
      if (object !== subject) this.#disposeWith(object)
      this.#subject.value = object
      this.#dropEdits()
      this.#review()
      return object as T
    })
  }
}
