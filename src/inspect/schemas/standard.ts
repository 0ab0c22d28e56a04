// Standard Schema v1. Its interfaces are restated here, so that users need not install them.
import { refuseArgument } from '../../base/arguments.js'
import { fail } from '../../base/errors.js'
import type { ClassOf, GObject } from '../../core.js'
import { deserialize, JsonError, type JsonProblem } from '../../json/index.js'
import { isMemberTags } from '../../json/mapping/tags.js'
import { compact } from '../describe/spec.js'
import { buildSchema, checkSchemaArguments, DRAFT_07, DRAFT_2020, type SchemaOptions } from './json-schema.js'
import type { JsonSchema } from './leaves.js'

/** The new object, or what is wrong with the input. */
export type StandardResult<T> =
  { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly JsonProblem[] }

/**
 * A Standard Schema and Standard JSON Schema that turns plain data into a `T`. The loader reads many shapes and
 * spellings, so the input is `any`, which fits the values of every form. `Input` narrows it to one shape.
 */
// oxlint-disable-next-line typescript/no-explicit-any
export interface StandardSchema<T, Input = any> {
  readonly '~standard': {
    readonly version: 1
    readonly vendor: 'gobject-ts'
    /** Never asynchronous. */
    readonly validate: (value: unknown) => StandardResult<T>
    readonly jsonSchema: {
      /** The target is `draft-2020-12` or `draft-07`. */
      readonly input: (options: { readonly target: string }) => JsonSchema
      /** Throws: the output is an instance, which no JSON Schema describes. */
      readonly output: (options: { readonly target: string }) => never
    }
    /** For inference only; it does not exist at run time. */
    readonly types?: { readonly input: Input; readonly output: T } | undefined
  }
}

const DIALECTS = new Map([DRAFT_2020, DRAFT_07].map((dialect) => [dialect.target, dialect]))

/** A validator for the libraries that take a Standard Schema. It reads as `deserialize(target, value, options)`. */
export function toStandardSchema<T extends GObject>(
  target: ClassOf<T>,
  options: SchemaOptions = {},
): StandardSchema<T> {
  checkSchemaArguments('toStandardSchema()', target, options)
  const { typeTags, migrations } = options
  // A copy, since the caller may go on to change its own.
  const settled = compact<SchemaOptions>({
    ...options,
    migrations: migrations && { ...migrations },
    typeTags: isMemberTags(typeTags)
      ? { ...typeTags, classes: { ...typeTags.classes } }
      : typeof typeTags === 'object'
        ? [...typeTags]
        : typeTags,
  })
  const { title: _title, description: _description, ...reading } = settled
  return {
    '~standard': {
      version: 1,
      vendor: 'gobject-ts',
      validate(value) {
        try {
          return { value: deserialize(target, value, reading) }
        } catch (error) {
          if (error instanceof JsonError) return { issues: error.problems }
          throw error
        }
      },
      jsonSchema: {
        input(request) {
          const dialect =
            DIALECTS.get(request?.target) ??
            refuseArgument('jsonSchema.input()', 'the target "draft-2020-12" or "draft-07"', request?.target)
          return buildSchema(target, settled, dialect)
        },
        output: () =>
          fail(
            'unserializable',
            `The output is an instance of ${target.gtype.name}, not JSON: use jsonSchema.input()`,
          ),
      },
    },
  }
}
