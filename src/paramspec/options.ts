import { checkOptions, refuseArgument, type OptionKinds } from '../base/arguments.js'
import { fail } from '../base/errors.js'

/** How a property looks in JSON. */
export interface JsonParamOptions {
  /** The exact name of its member, such as `editor.tabSize` or `$schema`. */
  name?: string
  /** Stores a date as a number, counted from 1970. */
  unit?: 'seconds' | 'milliseconds'
}

/** The options that every kind of ParamSpec takes. */
export interface ParamOptions<T> {
  /** Without one, the default is the valid value nearest to zero or empty. */
  default?: T
  /** Makes a default for each instance. */
  createDefault?(this: void): T
  /** Has no default: the constructor and the loader refuse its absence. */
  required?: boolean
  /** Is not saved, loaded, cloned, reported as a change or undone. */
  transient?: boolean
  /** A short label for people. */
  nick?: string
  /** A sentence of help for people. */
  blurb?: string
  /** What people see when a value is refused, in drafts, controls and the editor. */
  message?: string | ((this: void, value: unknown) => string)
  /** Its name in JSON, and the unit of a date there. */
  json?: JsonParamOptions
  /** Only the class writes it, through `setOwnProperty`. */
  readOnly?: boolean
  /** The class's getter gives the value, from whatever it reads. It is read-only unless the class has a setter. */
  computed?: boolean
  /** Like `computed`, but it follows only these properties of the same object, and is never cached. */
  dependsOn?: readonly string[]
  writeOnly?: boolean
  /** Only the constructor writes it. */
  constructOnly?: boolean
  /** Warns at the first use. A string is added to the warning. */
  deprecated?: boolean | string
  /** Clamps a value that is out of range instead of throwing. */
  lax?: boolean
  /** Notifies on every write, not only on a change. */
  alwaysNotify?: boolean
  /** Decides whether a write is a change. It never sees null. */
  equals?(this: void, a: NonNullable<T>, b: NonNullable<T>): boolean
  /** A further rule: returns true, or the reason for refusing. It never sees null; a pointer's sees undefined. */
  check?(this: void, value: NonNullable<T>): boolean | string
}

/** Options that also take `nullable: true`, which allows null and makes it the default. */
export type NullableOptions<Options, T> =
  | (Options & { nullable?: false })
  | (Omit<Options, 'default' | 'createDefault'> & {
      nullable: true
      default?: T | null
      createDefault?(this: void): T | null
    })

export const commonOptions: OptionKinds = {
  default: 'any',
  createDefault: 'function',
  required: 'boolean',
  transient: 'boolean',
  nick: 'string',
  blurb: 'string',
  message: 'any',
  json: 'any',
  readOnly: 'boolean',
  computed: 'boolean',
  dependsOn: 'any',
  writeOnly: 'boolean',
  constructOnly: 'boolean',
  deprecated: 'any',
  lax: 'boolean',
  alwaysNotify: 'boolean',
  equals: 'function',
  check: 'function',
}

function firstGiven<T>(options: ParamOptions<T>, keys: (keyof ParamOptions<T>)[]): string | undefined {
  return keys.find((key) => (key === 'default' ? options.default !== undefined : options[key]))
}

/** Checks the options of a spec, and returns a frozen copy. */
export function readOptions<T>(
  where: string,
  given: ParamOptions<T>,
  ownKinds: OptionKinds,
): ParamOptions<T> {
  checkOptions(where, given, { ...commonOptions, ...ownKinds })
  const options = { ...given }
  const dependsOn: unknown = given.dependsOn
  if (dependsOn !== undefined) {
    if (!Array.isArray(dependsOn) || !dependsOn.every((name) => typeof name === 'string')) {
      refuseArgument('The option "dependsOn"', 'an array of property names', dependsOn)
    }
    options.dependsOn = Object.freeze([...dependsOn])
    options.readOnly = true
  }
  if (options.computed && !ownKinds.computed) {
    const other = firstGiven(options, [
      'dependsOn',
      'default',
      'createDefault',
      'required',
      'writeOnly',
      'constructOnly',
    ])
    if (other) fail('invalid-definition', `A computed property takes no ${other}: its getter gives the value`)
    options.readOnly = true
  }
  if (options.default !== undefined && options.createDefault) {
    fail('invalid-definition', 'A ParamSpec takes default or createDefault, not both')
  }
  if (options.required && !ownKinds.required) {
    const other = firstGiven(options, ['default', 'createDefault', 'readOnly', 'transient'])
    if (other)
      fail('invalid-definition', `A required property takes no ${other}: its value comes from the caller`)
  }
  if (options.readOnly && (options.writeOnly || options.constructOnly)) {
    const other = options.writeOnly ? 'writeOnly' : 'constructOnly'
    fail('invalid-definition', `A readOnly property cannot be ${other} too`)
  }
  return Object.freeze(options)
}
