import { isBranded, refuseForeign } from './copies.js'
import { fail } from './errors.js'
import { unknownName } from './names.js'
import { isContainer } from './plain.js'
import { show } from './show.js'

/** The `typeof` that each option must have; `any` leaves the check to the caller. */
export type OptionKinds = Readonly<
  Record<string, 'any' | 'boolean' | 'function' | 'number' | 'object' | 'string'>
>

export function refuseArgument(where: string, expected: string, value: unknown): never {
  fail('invalid-argument', `${where} expects ${expected}, got ${show(value)}`)
}

/** `refuseArgument`, where one of the library's own objects was expected. */
export function refuseInstance(where: string, expected: string, value: unknown): never {
  refuseForeign(where, value)
  refuseArgument(where, expected, value)
}

export function checkFunction(where: string, value: unknown): void {
  if (typeof value !== 'function') refuseArgument(where, 'a function', value)
}

export function checkRecord(where: string, value: unknown, expected: string): void {
  if (!isContainer(value) || Array.isArray(value)) refuseArgument(where, expected, value)
}

/** Catches in plain JavaScript the misspelled or mistyped option that the compiler would. */
export function checkOptions(where: string, options: object, kinds: OptionKinds): void {
  checkRecord(where, options, 'an object of options')
  // A GObject or a ParamSpec would be refused for one of its fields, which explains nothing.
  if (isBranded(options))
    refuseArgument(where, `options such as { ${Object.keys(kinds).join(', ')} }`, options)
  for (const key of Object.keys(options)) {
    if (!Object.hasOwn(kinds, key)) {
      fail('invalid-argument', `${where} has no option ${unknownName(key, Object.keys(kinds))}`)
    }
    const value: unknown = options[key as keyof object]
    const kind = kinds[key]
    if (value !== undefined && kind !== 'any' && (typeof value !== kind || value === null)) {
      const option = `The option "${key}" of ${where.replace(/^A /, 'a ')}`
      refuseArgument(option, kind === 'object' ? 'an object' : `a ${kind}`, value)
    }
  }
}
