// Finds the user's module, and the copy of this package that it imports.
import { readFileSync, realpathSync, statSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, extname, join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { createJiti } from 'jiti'
import { Exit, Failure } from './failure.js'

interface Manifest {
  readonly version: string
  readonly exports: Readonly<Record<string, unknown>>
  readonly bin?: Readonly<Record<string, string>>
}

const readManifest = (file: string): Manifest => JSON.parse(readFileSync(file, 'utf8')) as Manifest

const ownManifestFile = realpathSync(fileURLToPath(new URL('../../../package.json', import.meta.url)))

export const manifest = readManifest(ownManifestFile)

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile()
  } catch {
    return false
  }
}

/** A file wins over a package of the same name. */
export function findModule(name: string): string {
  const jiti = createJiti(resolve('index.js'), { fsCache: false })
  const lookUp = (id: string): string | undefined => {
    const found = jiti.esmResolve(id, { try: true })
    return found?.startsWith('file:') ? fileURLToPath(found) : undefined
  }
  const file = isFile(name) ? resolve(name) : (lookUp(resolve(name)) ?? lookUp(name))
  if (!file || !isFile(file))
    throw new Failure(Exit.noModule, `There is no module "${name}" in ${process.cwd()}`)
  if (!/^\.([cm]?[jt]s|[jt]sx)$/.test(extname(file))) {
    throw new Failure(Exit.noModule, `"${name}" is no JavaScript or TypeScript module`)
  }
  return realpathSync(file)
}

/** The command of the module's own copy of gobject-ts, unless that is this one. Each copy has its own registry. */
export function findOtherCommand(file: string): string | undefined {
  let found: string
  try {
    found = realpathSync(createRequire(file).resolve('gobject-ts/package.json'))
  } catch {
    // If the module needs the package, loading it will say so.
    return undefined
  }
  if (found === ownManifestFile) return undefined
  const command = join(dirname(found), readManifest(found).bin?.['gobject-inspect'] ?? '')
  if (isFile(command)) return command
  throw new Failure(
    Exit.failed,
    `The module uses the gobject-ts in ${dirname(found)}, which has no gobject-inspect`,
  )
}
