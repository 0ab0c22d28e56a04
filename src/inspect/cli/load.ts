import { createRequire } from 'node:module'
import { posix } from 'node:path'
import { pathToFileURL } from 'node:url'
import { createJiti, type Jiti, type JitiOptions } from 'jiti'
import { compileDecorators, type DecoratorStyle } from './decorators.js'
import { manifest } from './locate.js'

const codeOf = (error: unknown): unknown => (error as { code?: unknown } | null | undefined)?.code

/** Whether Node gave up on a file's name or syntax, where a bundler would go on. */
function needsLoader(error: unknown): boolean {
  if (error instanceof SyntaxError) {
    // With only Node's own frames, nothing has run yet. The loader also says where a real mistake is.
    return !/^ +at (?!.*node:|.*[\\/]inspect[\\/]cli[\\/])/m.test(error.stack ?? '')
  }
  return /^ERR_(UNKNOWN_FILE_EXTENSION|MODULE_NOT_FOUND|UNSUPPORTED_(DIR_IMPORT|TYPESCRIPT_SYNTAX))$/.test(
    String(codeOf(error)),
  )
}

/** Left alone, jiti would compile a second copy of this package for a module that uses `require`. */
function ownEntries(): Record<string, unknown> {
  const require = createRequire(import.meta.url)
  const entries = {}
  for (const path of Object.keys(manifest.exports)) {
    const id = posix.join('gobject-ts', path)
    Object.defineProperty(entries, id, { enumerable: true, get: (): unknown => require(id) })
  }
  return entries
}

/**
 * jiti gives a JavaScript file that threw a second try, which fails on the type names that the first
 * one took. Node remembers the error that matters.
 */
async function firstError(error: unknown): Promise<unknown> {
  if (codeOf(error) !== 'name-taken') return error
  const file = /^ +at (?:.* \()?(?!file:|node:)((?:\/|\w:).*\.m?js):\d+:\d+\)?$/m.exec(
    (error as Error).stack ?? '',
  )?.[1]
  if (!file) return error
  return import(pathToFileURL(file).href).then(
    () => error,
    (first: unknown) => (needsLoader(first) ? error : first),
  )
}

function createLoader(file: string, style: DecoratorStyle): Jiti {
  const compile = createJiti(file, { fsCache: false }).options.transform!
  const options: JitiOptions = {
    fsCache: false,
    virtualModules: ownEntries(),
    jsx: { runtime: 'automatic' },
    transform: (input) => compile(style === 'experimental' ? input : compileDecorators(input)),
  }
  try {
    return createJiti(file, { ...options, tsconfigPaths: true })
  } catch {
    // An unreadable tsconfig.json matters only if the module uses its paths, and then the import fails.
    return createJiti(file, options)
  }
}

/** Runs a module and returns its exports. */
export async function load(file: string, style: DecoratorStyle): Promise<unknown> {
  if (/\.[cm]?js$/.test(file)) {
    try {
      return (await import(pathToFileURL(file).href)) as unknown
    } catch (error) {
      if (!needsLoader(error)) throw error
    }
  }
  try {
    return await createLoader(file, style).import(file)
  } catch (error) {
    throw await firstError(error)
  }
}
