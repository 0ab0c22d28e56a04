import { accumulators, param, signal } from 'gobject-ts'
import { test } from 'vitest'
import { expectRefusal } from '../types/support.js'

test.each([
  ['params that are no array', { params: param.int() }, 'invalid-argument', 'expects an array'],
  ['an unknown stage', { run: 'middle' }, 'invalid-definition', '"middle"'],
  ['an accumulator with no result', { accumulator: Math.max }, 'invalid-definition', 'needs "returns"'],
  [
    'trueHandled for a number',
    { accumulator: accumulators.trueHandled, returns: param.int() },
    'invalid-definition',
    'param.boolean()',
  ],
])('a signal cannot have %s', (_, options, code, text) => {
  expectRefusal(() => signal(options), code, text)
})
