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
