import { GObjectError } from 'gobject-ts'
import { expect } from 'vitest'

/** Checks that `action` throws a one-line GObjectError with this code and text, and returns it. */
export function expectRefusal(action: () => unknown, code: string, text: string | RegExp = /./) {
  let error
  try {
    action()
  } catch (thrown) {
    error = thrown
  }
  expect(error).toBeInstanceOf(GObjectError)
  expect(error.message).toMatch(text)
  expect(error.message).not.toContain('\n')
  expect(error.code).toBe(code)
  return error
}

/** The names of the properties that `object` notifies from now on. */
export function watch(object) {
  const names: string[] = []
  object.connect('notify', (_, pspec) => names.push(pspec.name))
  return names
}
