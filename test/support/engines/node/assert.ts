// The part of `node:assert/strict` that tests use.
import { chai } from '@vitest/expect'
import { expect } from '../vitest.js'

export default Object.assign((value, message) => expect(value, message).toBeTruthy(), {
  AssertionError: chai.AssertionError,
  equal: (actual, expected, message) => expect(actual, message).toBe(expected),
  deepEqual: (actual, expected, message) => expect(actual, message).toStrictEqual(expected),
  throws: (action, expected) => expect(action).toThrow(expected),
})
