import { inspect } from 'node:util'
import { GObject, param } from 'gobject-ts'
import { describeType, toJsonSchema } from 'gobject-ts/inspect'
import { fromJson } from 'gobject-ts/json'
import * as v from 'valibot'
import { expect, test } from 'vitest'
import { thrownBy } from '../robustness/support.js'

const SECRET = 'hunter2'
const hidden = { writeOnly: true }

test.each([
  ['a range', param.string({ ...hidden, maxLength: 3 }), SECRET],
  ['a kind', param.int(hidden), SECRET],
  [
    'a check that quotes',
    param.string({ ...hidden, check: (text) => text === '' || `${text} is weak` }),
    SECRET,
  ],
  ['an array', param.array(param.string({ maxLength: 3 }), hidden), [SECRET]],
  ['a record', param.record(param.int(), hidden), { [SECRET]: SECRET }],
  ['a variant', param.variant('i', hidden), SECRET],
  [
    'a schema that quotes',
    param.schema(v.object({ pin: v.number() }), { ...hidden, default: { pin: 0 } }),
    { pin: SECRET },
  ],
  [
    'a schema that is unstable',
    param.schema(
      v.pipe(
        v.string(),
        v.transform((text) => text && `${text}!`),
      ),
      { ...hidden, default: '' },
    ),
    SECRET,
  ],
])('a write-only value that %s refuses is in no printout of the error', (_, secret, value) => {
  class Login extends GObject.with({ properties: { secret } }) {}
  class Admin extends Login.with({ properties: { secret: param.override(Login.findProperty('secret')) } }) {}
  class Form extends GObject.with({ properties: { typed: param.pointer() } }) {}
  for (const write of [
    () => new Login({ secret: value }),
    () => (new Login().secret = value),
    () => new Admin().set({ secret: value }),
    () => Login.findProperty('secret').convert(value, { strict: true }),
    () => Login.findProperty('secret').admit(value),
  ]) {
    const error = thrownBy(write)
    expect(error.message).toContain('.secret')
    expect(inspect(error, { depth: 9 }) + JSON.stringify(error)).not.toContain(SECRET)
  }
  expect(
    inspect(
      thrownBy(() =>
        new Form({ typed: { key: SECRET, pin: SECRET } }).bindProperty('typed', new Login(), 'secret'),
      ),
    ),
  ).not.toContain(SECRET)
})

test('the error of a write-only property keeps its value, and the rest of the reason', () => {
  const spec = param.string({ ...hidden, check: (text) => `"${text}" has less than 8 characters` })
  expect(thrownBy(() => spec.admit('a'))).toMatchObject({
    value: 'a',
    reason: '"…" has less than 8 characters',
  })
})

test('descriptions and schemas leave out the default of a write-only property', () => {
  class Login extends GObject.with({
    properties: { secret: param.string({ ...hidden, default: SECRET }) },
  }) {}
  const printed =
    JSON.stringify([describeType(Login), toJsonSchema(Login), new Login()]) + inspect(new Login())
  expect(printed).toContain('secret')
  expect(printed).not.toContain(SECRET)
})

test.each([
  ['string', param.string({ ...hidden, maxLength: 3 }), SECRET],
  ['date', param.date({ ...hidden, nullable: true }), SECRET],
  ['enum', param.enum(['a', 'b'], hidden), SECRET],
  ['array', param.array(param.int(), hidden), [SECRET]],
  ['record', param.record(param.int(), hidden), { [SECRET]: SECRET }],
  ['object', param.object(GObject, hidden), SECRET],
])('a load does not quote a write-only %s', (_, secret, value) => {
  class Login extends GObject.with({ properties: { secret } }) {}
  for (const target of [Login, new Login()]) {
    const error = thrownBy(() => fromJson(target, JSON.stringify({ secret: value })))
    expect(error.path).toBe('$.secret')
    expect(inspect([error, error.problems], { depth: 9 })).not.toContain(SECRET)
  }
})

test('a broken rule does not quote a write-only value', () => {
  class Login extends GObject.with({
    properties: { secret: param.string(hidden) },
    rules: { strong: ({ secret }) => secret === '' || `${secret} is weak` },
  }) {}
  expect(thrownBy(() => new Login({ secret: SECRET }))).toMatchObject({
    code: 'broken-rule',
    reason: '… is weak',
  })
})

test('no broken rule that a load lists quotes a write-only value', () => {
  class Login extends GObject.with({
    properties: { secret: param.string(hidden) },
    rules: {
      long: ({ secret }) => secret === '' || `${secret} is short`,
      strong: ({ secret }) => secret === '' || `${secret} is weak`,
    },
  }) {}
  for (const target of [Login, new Login()]) {
    const error = thrownBy(() => fromJson(target, JSON.stringify({ secret: SECRET })))
    expect(error.problems.map(({ message }) => message.split(': ')[1])).toEqual(['… is short', '… is weak'])
    expect(inspect(error, { depth: 9 })).not.toContain(SECRET)
  }
})
