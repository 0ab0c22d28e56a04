import { Ajv2020 } from 'ajv/dist/2020.js'
import addFormats from 'ajv-formats'
import { GObject } from 'gobject-ts'
import { toJsonSchema, type SchemaOptions } from 'gobject-ts/inspect'
import { fromJson, JsonError } from 'gobject-ts/json'

export const holder = (spec) => class Holder extends GObject.with({ properties: { value: spec } }) {}

export const compile = (Class, options = {}) =>
  addFormats(new Ajv2020({ strict: true })).compile(toJsonSchema(Class, options))

/** Returns a function that gives the verdicts of the schema and of the loader on a document. */
export function judges(Class, options: SchemaOptions = {}) {
  const validate = compile(Class, options)
  const { strict, typeTags, references, version } = options
  return (document) => {
    const text = JSON.stringify(document)
    const schema = validate(JSON.parse(text))
    try {
      fromJson(Class, text, { strict, typeTags, references, version })
      return { schema, loader: true }
    } catch (error) {
      if (!(error instanceof JsonError)) throw error
      return { schema, loader: false }
    }
  }
}
