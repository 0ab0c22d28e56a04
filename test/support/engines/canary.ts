// Runs ahead of the tests, to show that the engine's runner can fail. Each title starts with the outcome that it must get.
import { afterAll, beforeAll, describe, expect, test } from 'vitest'

test('passed: a true expectation', () => expect({ a: [1] }).toEqual({ a: [1] }))
test('failed: a false expectation', () => expect({ a: [1] }).toEqual({ a: [2] }))
test('failed: a soft expectation', () => expect.soft(1).toBe(2))
test('failed: a missing error', () => expect(() => {}).toThrow('anything'))
test('failed: a late expectation', () => expect(Promise.resolve(1)).resolves.toBe(2))
test('failed: a wait without end', () => expect(new Promise(() => {})).resolves.toBe(1), 10)
test('left out: a need of Node', () => expect(gc()).toBeUndefined())
test('failed: a false expectation ahead of a need of Node', () => {
  expect.soft(1).toBe(2)
  gc()
})

describe('failed: a hook', () => {
  afterAll(() => expect(1).toBe(2))
  test('passed: its test', () => expect(1).toBe(1))
})

describe('a block that needs Node to start', () => {
  beforeAll(() => gc())
  test('left out: its test', () => expect(1).toBe(1))
})

describe('a block that needs Node to end', () => {
  afterAll(() => gc())
  test('failed: its test', () => expect(1).toBe(2))
})

test('passed: a rejection that nobody handles, which is reported apart', () => {
  expect(Promise.reject(new Error('unhandled'))).toBeInstanceOf(Promise)
})
