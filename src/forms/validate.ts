import { checkRecord, refuseArgument } from '../base/arguments.js'
import { checkClass } from '../base/classes.js'
import { withoutTracking } from '../base/reading.js'
import { GObject, type ClassOf } from '../core.js'
import { constructInAnyOrder } from '../document/any-order.js'
import { refIn } from '../document/fields.js'
import type { ClassInfo } from '../object/class/class-info.js'
import { infoOf } from '../object/class/registry.js'
import type { Property } from '../object/instance/property.js'
import { internalsOf } from '../object/storage/values.js'
import { messageFor, MISSING, NOT_ALLOWED, refusalOf } from '../paramspec/message.js'
import { evaluateRules, NOT_YET } from '../rules/evaluate.js'
import { blamedBy } from '../rules/rule-error.js'
import { captureReads } from '../tracking/reads.js'
import type { Source } from '../tracking/source.js'
import { dryRun } from '../transaction/transact.js'
import { problemOf, type Problem } from './problem.js'
import { Trial } from './trial.js'
import type { DraftValues } from './types.js'
import { Unconverted } from './unconverted.js'

/** An object, or the class of one that is yet to be made. */
export type Subject = GObject | ClassInfo

export interface Validation {
  readonly problems: readonly Problem[]
  /** What the rules have read of objects that exist. */
  readonly sources: Iterable<Source>
}

export function subjectOf(where: string, target: unknown): Subject {
  if (target instanceof GObject) return target
  if (typeof target !== 'function') refuseArgument(where, 'a GObject or its class', target)
  checkClass(where, target)
  return infoOf(target as typeof GObject)
}

export const classInfoOf = (subject: Subject): ClassInfo =>
  subject instanceof GObject ? internalsOf(subject).classInfo() : subject

export const construct = (info: ClassInfo, values: ReadonlyMap<Property, unknown>): GObject =>
  constructInAnyOrder(info.class, Object.fromEntries([...values].map(([{ key }, value]) => [key, value])))

function ownProblem(
  { spec, key, isWritable }: Property,
  value: unknown,
  isNew: boolean,
): Problem | undefined {
  if (!isWritable && (spec.options.readOnly || !isNew)) {
    const code = spec.options.readOnly ? 'read-only' : 'construct-only'
    return { code, property: key, message: 'This value cannot be changed.' }
  }
  try {
    if (value === undefined && isNew)
      return spec.$isRequired
        ? { code: 'missing-value', property: key, message: messageFor(spec, value) ?? MISSING }
        : undefined
    const message = refusalOf(spec, value) ?? (value instanceof Unconverted ? NOT_ALLOWED : undefined)
    return message === undefined ? undefined : { code: 'invalid-value', property: key, message }
  } catch (error) {
    return problemOf(error, key)
  }
}

/** The rules run on the plain values. Only one that reads a getter needs an object, whose constructor may do anything. */
function validateNew(
  info: ClassInfo,
  valid: ReadonlyMap<Property, unknown>,
  invalid: ReadonlySet<Property>,
): Validation {
  let needsObject = [...valid.keys()].some(({ hasCustomAccessors }) => hasCustomAccessors)
  const known = new Map(valid)
  const read = (property: Property): unknown => {
    if (!known.has(property) && !invalid.has(property) && !property.hasCustomAccessors)
      known.set(property, property.spec.defaultValue)
    if (known.has(property)) return known.get(property)
    needsObject ||= property.hasCustomAccessors
    throw NOT_YET
  }
  const runRules = (): unknown[] =>
    evaluateRules(info, read, (secret) => valid.get(secret)).flatMap(({ errors }) => errors)
  const problems = runRules().map((error) => problemOf(error, blamedBy(error, info)))
  // In a second run, since the first has made the defaults, which may write.
  const { sources } = captureReads(runRules)
  if (!needsObject || info.required.some((property) => invalid.has(property))) return { problems, sources }
  const tryObject = (): Validation => {
    const object = construct(info, valid)
    const validation = new Trial(object, invalid).run(new Map())
    object.dispose()
    return validation
  }
  try {
    return dryRun(tryObject, { checksIn: 'end' })
  } catch (error) {
    return { problems: [...problems, problemOf(error, blamedBy(error, info))], sources }
  }
}

/** A graph tells only that some reference would dangle. The edit at fault is one that it also refuses alone. */
function validateExisting(
  object: GObject,
  valid: ReadonlyMap<Property, unknown>,
  invalid: ReadonlySet<Property>,
): Validation {
  const trial = new Trial(object, invalid).run(valid)
  if (!trial.dangling) return trial
  const refused = [...valid]
    .filter((edit) => new Trial(object, invalid).run(new Map([edit])).dangling)
    .map(([property]) => property)
  // References first, since replacing a child may be fine once no edited reference points at it.
  const property = refused.find(({ spec }) => refIn(spec)) ?? refused[0]
  if (!property) return trial
  const message = refIn(property.spec) ? 'What you chose has been removed.' : trial.dangling.message
  const others = new Map([...valid].filter(([each]) => each !== property))
  const { problems, sources } = validateExisting(object, others, new Set([...invalid, property]))
  return { problems: [{ ...trial.dangling, property: property.key, message }, ...problems], sources }
}

export function validateValues(subject: Subject, values: ReadonlyMap<Property, unknown>): Validation {
  const isNew = !(subject instanceof GObject)
  const own: Problem[] = []
  const [valid, invalid] = [new Map<Property, unknown>(), new Set<Property>()]
  for (const property of classInfoOf(subject).properties) {
    if (!values.has(property) && !(isNew && property.spec.$isRequired)) continue
    const value = values.get(property)
    const problem = ownProblem(property, value, isNew)
    if (problem) own.push(problem)
    if (problem) invalid.add(property)
    else if (value !== undefined || !isNew) valid.set(property, property.admit(value))
  }
  const { problems, sources } = isNew
    ? validateNew(subject, valid, invalid)
    : validateExisting(subject, valid, invalid)
  return { problems: [...own, ...problems], sources }
}

/**
 * All the problems that an object would have with these values, or a new object of a class. It changes nothing, and
 * nobody hears it. A rule that reads an invalid value is left out.
 */
export function validate<T extends GObject>(
  target: T | ClassOf<T>,
  values: NoInfer<Partial<DraftValues<T>>>,
): Problem[]
export function validate(target: unknown, values: object): Problem[] {
  const subject = subjectOf('validate()', target)
  checkRecord('validate()', values, 'an object of properties')
  const info = classInfoOf(subject)
  const known = new Map<Property, unknown>()
  const unknown: Problem[] = []
  for (const [name, value] of Object.entries(values)) {
    try {
      known.set(info.property(name), value)
    } catch (error) {
      unknown.push(problemOf(error, undefined))
    }
  }
  return [...unknown, ...withoutTracking(() => validateValues(subject, known)).problems]
}
