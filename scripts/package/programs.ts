// Runs the app and the README's example outside a browser.
import assert from 'node:assert/strict'
import { cp, mkdir, readdir, readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { root, run } from './commands.js'

const COMPILERS = ['typescript-5', 'typescript']
const MODULES = { nodenext: 'nodenext', bundler: 'esnext' }

/** What these parts of the app must print. */
export async function expected(...names: string[]): Promise<string> {
  const read = (name: string) => readFile(join(root, 'test/package/expected', `${name}.txt`), 'utf8')
  return (await Promise.all(names.map(read))).join('')
}

/** Runtimes lay out logged arrays and quote their strings differently. */
const unstyled = (output: string): string => output.replaceAll('"', "'").replace(/\s+/g, ' ')

async function checkPrograms(app: string, runtime: string, folder: string): Promise<void> {
  const printed = await run(app, runtime, join(folder, 'server.js'))
  assert.equal(printed, await expected('report', 'drawing', 'server'))
  await checkReadme(app, runtime, folder)
}

/** The README says what each line prints, in a comment after it. */
export async function checkReadme(app: string, runtime: string, folder = '.'): Promise<void> {
  const example = await readFile(join(app, 'readme.js'), 'utf8')
  const promised = Array.from(example.matchAll(/\S \/\/ (.*\n)/g), ([, line]) => line).join('')
  assert.notEqual(promised, '')
  assert.equal(unstyled(await run(app, runtime, join(folder, 'readme.js'))), unstyled(promised))
}

/** Runs the sources as they are, and the installed command on a JavaScript and a TypeScript module. */
export async function checkJavaScript(app: string, runtime: string): Promise<void> {
  await checkPrograms(app, runtime, '.')
  const command = join(app, 'node_modules/.bin/gobject-inspect')
  // Under our own Node it starts as in a shell, which needs its `#!` line and its mode.
  const inspect = (...args: string[]): Promise<string> =>
    runtime === process.execPath ? run(app, command, ...args) : run(app, runtime, command, ...args)
  assert.equal(await inspect('model.js'), await expected('tree'))
  assert.match(await inspect('library.ts', 'Zone', '--format', 'mermaid'), /^classDiagram\n.*Zone/s)
}

const STRICT = '--strict --exactOptionalPropertyTypes --declaration --skipLibCheck false --target es2022'

/** Compiles as strict TypeScript, with the package's declarations checked too. */
export async function compile(
  app: string,
  compiler: string,
  resolution: keyof typeof MODULES,
  output: string,
  files: string[],
): Promise<void> {
  const tsc = join(root, 'node_modules', compiler, 'bin/tsc')
  const options = `${STRICT} --module ${MODULES[resolution]} --moduleResolution ${resolution}`.split(' ')
  await run(app, process.execPath, tsc, ...options, '--outDir', output, ...files)
}

/** Compiles the same sources as TypeScript, and runs them. */
export async function checkTypeScript(app: string): Promise<void> {
  const names = (await readdir(app)).filter((name) => /\.[jt]s$/.test(name))
  const typed = (name: string): string => join('typed', name.replace(/js$/, 'ts'))
  await mkdir(join(app, 'typed'))
  for (const name of names) await cp(join(app, name), join(app, typed(name)))

  for (const compiler of COMPILERS) {
    for (const resolution of ['nodenext', 'bundler'] as const) {
      const output = join('compiled', compiler, resolution)
      await compile(app, compiler, resolution, output, names.map(typed))
      await checkPrograms(app, process.execPath, output)
    }
  }
}
