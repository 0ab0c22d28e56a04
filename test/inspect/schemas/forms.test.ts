import { standardSchemaResolver } from '@hookform/resolvers/standard-schema'
import { FormApi } from '@tanstack/react-form'
import { GObject, param } from 'gobject-ts'
import { toStandardSchema } from 'gobject-ts/inspect'
import { createFormControl } from 'react-hook-form'
import * as v from 'valibot'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { holder } from './support.js'

const address = z.object({ zip: z.string().length(5, 'Five digits'), floor: z.number().optional() })
class Signup extends GObject.with({
  properties: {
    firstName: param.string({ required: true }),
    addr: param.schema(address, { required: true }),
  },
}) {}
const schema = toStandardSchema(Signup)
const faulty = () => ({ firstName: undefined, addr: { zip: '1' } })

const pathsOf = (Class, input, options = {}) =>
  toStandardSchema(Class, options)
    ['~standard'].validate(input)
    .issues?.map(({ path }) => path.join('.'))

async function submit(defaultValues) {
  const form = createFormControl({ defaultValues, resolver: standardSchemaResolver(schema) })
  let outcome
  await form.handleSubmit(
    (value) => (outcome = { value }),
    (errors) => (outcome = { errors }),
  )()
  return outcome
}

test('react-hook-form shows each issue at its field', async () => {
  expect((await submit(faulty())).errors).toMatchObject({
    firstName: { message: 'Signup.firstName is required' },
    addr: { zip: { message: 'Five digits' } },
  })
})

test('react-hook-form submits an instance, also with an optional field left empty', async () => {
  const { value } = await submit({ firstName: 'Ada', addr: { zip: '12345', floor: undefined } })
  expect(value).toBeInstanceOf(Signup)
  expect(value.addr).toStrictEqual({ zip: '12345' })
})

test('TanStack Form shows each issue at its field', async () => {
  const form = new FormApi({ defaultValues: faulty(), validators: { onSubmit: schema } })
  const unmount = form.mount()
  await form.handleSubmit()
  expect(form.state.errorMap.onSubmit).toMatchObject({
    firstName: [{ code: 'missing-value' }],
    'addr.zip': [{ message: 'Five digits' }],
  })
  unmount()
})

test.each([
  [{ first_name: undefined }, {}, 'first_name'],
  [{ firstName: undefined }, { references: true }, 'firstName'],
  [{ 'First Name': undefined }, { lenient: true }, 'First Name'],
  [{}, { camelCase: true }, 'firstName'],
  [{}, {}, 'first-name'],
])('a missing member is spelled as the input or the format spells it: %#', (input, options, path) => {
  expect(pathsOf(Signup, { ...input, addr: { zip: '12345' } }, options)).toEqual([path])
})

test.each([
  ['Zod', z.object({ zips: z.array(z.string()) })],
  ['Valibot', v.object({ zips: v.array(v.string()) })],
])('every issue of %s keeps its inner path, in arrays and records too', (_name, validator) => {
  const Class = holder(param.record(param.array(param.schema(validator))))
  const value = { a: [{ zips: [1, '', 2, 3, 4] }, 5] }
  const inner = [0, 2, 3, 4].map((index) => `value.a.0.zips.${index}`)
  expect(pathsOf(Class, { value })).toEqual([...inner, 'value.a.1'])
})

test('a write-only value tells nothing of its inside', () => {
  const Class = holder(param.schema(z.record(z.string(), z.string()), { writeOnly: true, default: {} }))
  expect(pathsOf(Class, { value: { secret: 1, other: 2 } })).toEqual(['value'])
})
