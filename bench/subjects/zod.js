// A plain class that has Zod check what comes in. Zod does nothing else for it, so the other rows do not apply.
import * as z from 'zod'
import { variantOf } from '../variant.js'

const { kind, initial } = variantOf(import.meta.url)
const type = { int: z.int().min(0).max(1e6), double: z.number(), string: z.string(), boolean: z.boolean() }[
  kind
]
const field = z.compile(type)
const fields = z.compile(z.object({ a: type, b: type, c: type, d: type, e: type }))

export const onlyRows = ['write', 'constructWith']

export class Model {
  #values

  constructor(values) {
    this.#values = values
      ? fields.parse(values)
      : { a: initial, b: initial, c: initial, d: initial, e: initial }
  }

  get a() {
    return this.#values.a
  }
  set a(value) {
    this.#values.a = field.parse(value)
  }
}
