import { spawnSync } from 'node:child_process'
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('../..', import.meta.url))

const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))

export const compilers = [
  { version: '5.9', path: join(root, 'node_modules/typescript-5/bin/tsc') },
  { version: '7', path: join(root, 'node_modules/typescript/bin/tsc') },
]

/** A user's project outside the checkout, with the built package and `dependencies` installed. */
export function createProject(dependencies: string[] = []) {
  const folder = mkdtempSync(join(tmpdir(), 'gobject-ts-'))
  const write = (name: string, text: string) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), text)
  }
  const node = (...args: string[]) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' })
    return { status, stdout, stderr }
  }
  write('package.json', '{ "type": "module" }')
  for (const name of ['package.json', 'dist']) {
    cpSync(join(root, name), join(folder, 'node_modules/gobject-ts', name), { recursive: true })
  }
  for (const name of new Set([...Object.keys(manifest.dependencies), ...dependencies])) {
    mkdirSync(dirname(join(folder, 'node_modules', name)), { recursive: true })
    symlinkSync(join(root, 'node_modules', name), join(folder, 'node_modules', name), 'junction')
  }
  const compile = (compiler: string, include: string[], options = {}) => {
    const strict = { strict: true, target: 'es2022', module: 'nodenext', types: [], declaration: true }
    const compilerOptions = { ...strict, rootDir: '.', outDir: 'out', ...options }
    write('tsconfig.json', JSON.stringify({ compilerOptions, include }))
    return node(compiler, '--pretty', 'false')
  }
  return { folder, write, node, compile, remove: () => rmSync(folder, { recursive: true, force: true }) }
}
