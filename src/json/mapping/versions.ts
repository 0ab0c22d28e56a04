// The `$version` of a document, and the steps that bring an older one up to date.
import { refuseArgument } from '../../base/arguments.js'
import { fail } from '../../base/errors.js'
import { isPlainObject } from '../../base/plain.js'
import { show } from '../../base/show.js'
import { JsonError, messageOf, tooDeep } from '../error.js'
import { MAX_DEPTH, setMember, type JsonPath, type JsonValue } from '../value.js'
import { ID, ITEMS } from './references.js'

export const VERSION = '$version'

/**
 * Turns a document's plain data, without `$version`, into that of the next version. It returns new data, or
 * changes its argument and returns that or nothing.
 */
// oxlint-disable-next-line typescript/no-explicit-any -- No class describes an old version.
export type Migration = (data: any) => unknown

/** The version of a program's format. Saving and loading both take these. */
export interface VersionOptions {
  /** An integer from 1. Saving writes it as `$version`; loading migrates an older document and refuses a newer. */
  version?: number
  /** `migrations[n]` turns version n into n + 1. A document without `$version` is version 1. */
  migrations?: Readonly<Record<number, Migration>>
}

/** A document as the loader takes it. */
interface Upgraded {
  readonly data: unknown
  /** Where `data` stands in the document. Undefined after a migration, which may have moved anything. */
  readonly origin: JsonPath | undefined
}

const isVersion = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 1
const isContainer = (value: unknown): value is object => Array.isArray(value) || isPlainObject(value)

export function checkVersions({ version, migrations }: VersionOptions): void {
  if (version !== undefined && !isVersion(version))
    refuseArgument('The option "version"', 'an integer from 1', version)
  if (migrations === undefined) return
  if (version === undefined) fail('invalid-argument', 'The option "migrations" needs the option "version"')
  if (!isPlainObject(migrations))
    refuseArgument('The option "migrations"', 'an object such as { 1: step }', migrations)
  for (const [from, step] of Object.entries(migrations)) {
    if (!/^[1-9]\d*$/.test(from) || Number(from) >= version) {
      const rule = `a key is the version that its step starts from, at least 1 and below ${version}`
      fail('invalid-argument', `The migration ${show(from)} could never run: ${rule}`)
    }
    if (typeof step !== 'function') refuseArgument(`The migration ${from}`, 'a function', step)
  }
}

/** A written root with its version in front. */
export function withVersion(json: JsonValue, { version }: VersionOptions): JsonValue {
  if (version === undefined) return json
  if (Array.isArray(json)) return { [VERSION]: version, [ITEMS]: json }
  if (json === null || typeof json !== 'object')
    throw new JsonError('unserializable', `${show(json)} has no place for a version`, { path: [] })
  if (Object.hasOwn(json, VERSION))
    throw new JsonError('unserializable', 'The data has a version of its own', { path: [VERSION] })
  return { [VERSION]: version, ...json }
}

/** The member that holds the version. To skip a `$Version` would migrate current data a second time. */
function versionMember(json: Record<string, unknown>, isLenient: boolean): string | undefined {
  if (Object.hasOwn(json, VERSION)) return VERSION
  const names = Object.keys(json).filter((name) => /^\s*\$[\s_.-]*version\s*$/i.test(name))
  if (names.length > (isLenient ? 1 : 0))
    throw new JsonError('invalid-name', `Expected the name "${VERSION}"`, { path: [names.at(-1)!] })
  return names[0]
}

function readVersion(given: unknown, name: string, isLenient: boolean): number {
  const isQuoted = isLenient && typeof given === 'string' && /^\s*\d+\s*$/.test(given)
  const version = isQuoted || typeof given === 'bigint' ? Number(given) : given
  if (isVersion(version)) return version
  const message = `Expected a version, an integer from 1, got ${show(given)}`
  throw new JsonError('invalid-value', message, { path: [name] })
}

/** What a step may change freely: it shares nothing with the caller's data, or with an earlier step's constants. */
function copy(value: unknown, path: (string | number)[]): unknown {
  if (value instanceof Date) return new Date(value)
  if (!isContainer(value)) return value
  if (path.length >= MAX_DEPTH) throw tooDeep(path)
  const at = (step: string | number, item: unknown): unknown => {
    path.push(step)
    const result = copy(item, path)
    path.pop()
    return result
  }
  if (Array.isArray(value)) return value.map((item, index) => at(index, item))
  const result = {}
  for (const name of Object.keys(value)) setMember(result, name, at(name, value[name as keyof object]))
  return result
}

function contains(whole: unknown, part: object): boolean {
  const found = new Set([whole])
  for (const container of found) {
    if (container === part) return true
    if (!isContainer(container)) continue
    for (const item of Object.values(container)) if (isContainer(item)) found.add(item)
  }
  return false
}

function migrate(step: Migration, from: number, old: unknown, path: JsonPath): unknown {
  function refuse(what: string, cause?: unknown): never {
    const message = `The migration from version ${from} to ${from + 1} ${what}`
    throw new JsonError('migration-failed', message, { path, cause })
  }
  const data = copy(old, [])
  let result: unknown
  try {
    result = step(data)
  } catch (cause) {
    refuse(`threw: ${messageOf(cause)}`, cause)
  }
  if (result === undefined || result === data) return data
  if (typeof (result as Partial<PromiseLike<unknown>> | null)?.then === 'function') {
    // The load has failed already, and a rejection that nobody handles would end the process.
    Promise.resolve(result).catch(() => {})
    refuse('returned a promise, and must be synchronous')
  }
  if (!isContainer(result)) refuse(`returned ${show(result)}: return the data, or nothing`)
  // `(data) => (data.font = {})` would otherwise replace the whole document with the font.
  if (contains(data, result))
    refuse('returned a part of its argument: return nothing, or a copy of the part if it is the new root')
  return result
}

function without(json: Record<string, unknown>, name: string): Record<string, unknown> {
  const { [name]: _, ...rest } = json
  return rest
}

/**
 * Takes the version off a document, and runs the steps from there. `json` is never changed.
 * @param wantsList Whether `$items` makes the root a list, whatever stands beside it.
 */
export function upgrade(
  json: unknown,
  options: VersionOptions & { lenient?: boolean },
  wantsList: boolean,
): Upgraded {
  const { version, migrations = {}, lenient = false } = options
  // The loader says what is wrong with a root that is no document of any version.
  if (version === undefined || !isContainer(json)) return { data: json, origin: [] }
  const root = json as Record<string, unknown>
  const name = Array.isArray(json) ? undefined : versionMember(root, lenient)
  const first = name === undefined ? 1 : readVersion(root[name], name, lenient)
  const path = name === undefined ? [] : [name]
  const refuse = (why: string): never => {
    throw new JsonError('unsupported-version', `The document is version ${first}, and ${why}`, { path })
  }
  if (first > version) refuse(`this program reads none newer than ${version}`)
  for (let from = first; from < version; from++) {
    if (!migrations[from]) refuse(`no migration leads from ${from} to ${from + 1}`)
  }

  const members = name === undefined ? root : without(root, name)
  const { [ITEMS]: rows, ...beside } = Array.isArray(json) ? {} : members
  const names = Object.keys(beside)
  const isList = Array.isArray(rows) && (wantsList || names.every((each) => each === ID))
  const isWrapped = isList && names.length > 0
  let data: unknown = isList ? rows : members
  if (first === version)
    return isList && !isWrapped ? { data, origin: [ITEMS] } : { data: members, origin: [] }
  for (let from = first; from < version; from++) {
    data = migrate(migrations[from]!, from, data, path)
    if (isPlainObject(data)) data = without(data, VERSION)
  }
  // The steps get an array whether or not anything refers to the list, and its id waits for them.
  return { data: isWrapped && Array.isArray(data) ? { ...beside, [ITEMS]: data } : data, origin: undefined }
}
