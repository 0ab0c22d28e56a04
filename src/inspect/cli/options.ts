import { parseArgs } from 'node:util'
import { unknownName } from '../../base/names.js'
import { show } from '../../base/show.js'
import type { SchemaOptions } from '../index.js'
import { Exit, Failure } from './failure.js'

const FORMATS = ['text', 'json', 'schema', 'gir', 'mermaid'] as const

const OPTIONS = {
  format: { type: 'string', short: 'f' },
  namespace: { type: 'string' },
  references: { type: 'boolean' },
  'type-tags': { type: 'boolean' },
  // `--version` is the command's own.
  'json-version': { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const

export const HELP = `Usage: gobject-inspect MODULE [TYPE] [options]

Runs a JavaScript or TypeScript module and prints its type tree, or one type in full.
MODULE is a file or an installed package. TYPE is the name of a type or of an export.

Options:
  -f, --format FORMAT     text (the default), json, schema (needs TYPE), gir or mermaid
      --namespace NAME    for gir, such as Shop or Shop-2.1; by default the file's name and 1.0
      --references        for schema: documents with $id and $ref
      --type-tags         for schema: documents with $type
      --json-version N    for schema: documents whose $version is N
  -h, --help              print this help
  -v, --version           print the version of gobject-ts

Exit codes:
  0  success              3  no such module
  1  another failure      4  the module failed to load
  2  wrong usage          5  no such type
`

/** What the user asked to see. */
export interface Request {
  readonly module: string
  readonly type: string | undefined
  readonly format: (typeof FORMATS)[number]
  readonly namespace: string | undefined
  readonly schema: SchemaOptions
}

function refuse(message: string): never {
  throw new Failure(
    Exit.usage,
    `${message}\nUsage: gobject-inspect MODULE [TYPE] [options]; --help says more`,
  )
}

function schemaOptions(values: Record<string, unknown>, format: Request['format']): SchemaOptions {
  for (const name of ['references', 'type-tags', 'json-version']) {
    if (name in values && format !== 'schema') refuse(`--${name} goes with --format schema`)
  }
  const options = { references: 'references' in values, typeTags: 'type-tags' in values }
  const version = values['json-version'] as string | undefined
  if (version === undefined) return options
  if (!/^[1-9]\d{0,14}$/.test(version))
    refuse(`--json-version expects an integer from 1, got ${show(version)}`)
  return { ...options, version: Number(version) }
}

export function readArguments(args: string[]): Request | 'help' | 'version' {
  // Not strict, since Node's own complaints suggest nothing.
  const { values, positionals, tokens } = parseArgs({ args, options: OPTIONS, strict: false, tokens: true })
  for (const token of tokens) {
    if (token.kind !== 'option') continue
    if (!Object.hasOwn(OPTIONS, token.name)) {
      refuse(
        `There is no option ${unknownName(
          token.rawName,
          Object.keys(OPTIONS).map((name) => `--${name}`),
        )}`,
      )
    }
    const takesValue = OPTIONS[token.name as keyof typeof OPTIONS].type === 'string'
    if (takesValue !== (token.value !== undefined))
      refuse(`${token.rawName} takes ${takesValue ? 'a' : 'no'} value`)
  }
  if (values.help) return 'help'
  if (values.version) return 'version'
  const [module, type, extra] = positionals
  const wanted = values.format ?? 'text'
  const format =
    FORMATS.find((each) => each === wanted) ?? refuse(`There is no format ${unknownName(wanted, FORMATS)}`)
  const namespace = values.namespace as string | undefined
  if (!module) refuse('MODULE is missing')
  if (extra !== undefined) refuse(`One argument too many: ${show(extra)}`)
  if (format === 'schema' && type === undefined) refuse('--format schema needs a TYPE')
  if (namespace !== undefined && format !== 'gir') refuse('--namespace goes with --format gir')
  if (namespace !== undefined && !/^(?!(GLib|GObject)\b)[A-Za-z]\w{0,99}(-\d+(\.\d+)*)?$/.test(namespace)) {
    refuse(`--namespace expects a name of your own, such as Shop or Shop-2.1, got ${show(namespace)}`)
  }
  return { module, type, format, namespace, schema: schemaOptions(values, format) }
}
