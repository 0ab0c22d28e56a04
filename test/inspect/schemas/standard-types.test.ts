// Apart from the fixtures, which compile without the specification's package as users' programs must.
import { expect, onTestFinished, test } from 'vitest'
import { compilers, createProject } from '../../support/project.js'

const program = `import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec'
import { GObject, param } from 'gobject-ts'
import { toStandardSchema } from 'gobject-ts/inspect'
class Order extends GObject.with({ properties: { count: param.int() } }) {}
const schema = toStandardSchema(Order)
export const standard: StandardSchemaV1<unknown, Order> & StandardJSONSchemaV1<unknown, Order> = schema
declare const output: StandardSchemaV1.InferOutput<typeof schema>
export const count: number = output.count
// @ts-expect-error
export const text: string = output.count
class Person extends GObject.with({
  properties: {
    id: param.string({ required: true }),
    order: param.object(Order, { required: true }),
    born: param.date({ nullable: true }),
    marks: param.record(param.int()),
  },
  rules: { named: ({ id }) => id !== '' },
}) {}
const people = toStandardSchema(Person)
declare const person: StandardSchemaV1.InferOutput<typeof people>
export const values: [string, Order, Date | null, number | undefined] = [person.id, person.order, person.born, person.marks.a]
// @ts-expect-error
export const born: Date = person.born
`

test.each(compilers)('the types meet the specification in TypeScript $version', ({ path }) => {
  const project = createProject(['@standard-schema/spec'])
  onTestFinished(project.remove)
  project.write('user.ts', program)
  const options = { noEmit: true, exactOptionalPropertyTypes: true }
  expect(project.compile(path, ['user.ts'], options)).toMatchObject({ stdout: '', status: 0 })
})

const forms = `import { standardSchemaResolver } from '@hookform/resolvers/standard-schema'
import type { StandardSchemaV1 } from '@standard-schema/spec'
import { useForm as useTanStackForm } from '@tanstack/react-form'
import { GObject, param } from 'gobject-ts'
import { toStandardSchema, type StandardSchema } from 'gobject-ts/inspect'
import { useForm } from 'react-hook-form'
class Signup extends GObject.with({ properties: { firstName: param.string({ required: true }), age: param.int() } }) {}
interface Values { firstName: string; age: number }
const schema = toStandardSchema(Signup)
const defaultValues = { firstName: '', age: 0 }

const inferred = useForm({ resolver: standardSchemaResolver(schema), defaultValues })
inferred.register('firstName')
inferred.handleSubmit((signup) => signup.connect('notify::age', () => {}))
useForm<Values>({ resolver: standardSchemaResolver(schema) })
useForm<Values, unknown, Signup>({ resolver: standardSchemaResolver(toStandardSchema(Signup)) })

const narrowed: StandardSchema<Signup, Values> = schema
const named = useForm({ resolver: standardSchemaResolver(narrowed) })
named.register('age')
// @ts-expect-error
named.register('aeg')

useTanStackForm({ defaultValues, validators: { onChange: schema, onSubmit: narrowed } })
useTanStackForm({ defaultValues: { firstName: '' }, validators: { onChange: schema } })

declare const anything: unknown
export const input: StandardSchemaV1.InferInput<typeof schema> = anything
`

test.each(compilers)('react-hook-form and TanStack Form take a schema in TypeScript $version', ({ path }) => {
  const libraries = ['react-hook-form', '@hookform/resolvers', '@tanstack/react-form']
  const project = createProject(['@standard-schema/spec', ...libraries])
  onTestFinished(project.remove)
  project.write('user.ts', forms)
  const options = { noEmit: true, skipLibCheck: true }
  expect(project.compile(path, ['user.ts'], options)).toMatchObject({ stdout: '', status: 0 })
})
