// Builds dist/ afresh. Two TypeScript versions are installed, so it names the compiler by its path.
import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { buildSync } from 'esbuild'

const read = (path) => readFileSync(path, 'utf8')

/**
 * jsonc-parser's ES modules lie in a CommonJS package, where only a loader that guesses the format reads them, and
 * its UMD files break in bundlers. So its scanner, which imports nothing, ships in dist/ under its own licence.
 */
function includeScanner() {
  const scanner = 'jsonc-parser/lib/esm/impl/scanner.js'
  const importer = 'dist/json/text/tokens.js'
  const licence = read('node_modules/jsonc-parser/LICENSE.md')
  writeFileSync(
    'dist/json/text/jsonc-scanner.js',
    `/* From jsonc-parser.\n\n${licence}*/\n${read(`node_modules/${scanner}`)}`,
  )
  assert(read(importer).includes(`'${scanner}'`), `${importer} does not import ${scanner}`)
  writeFileSync(importer, read(importer).replace(`'${scanner}'`, "'./jsonc-scanner.js'"))
}

/** A user's minifier cannot know which members are internal, so they get their short names here. */
function shortenNames() {
  const names =
    read('scripts/internal-names.txt')
      .replace(/#.*/g, '')
      .match(/[\w$]+/g) ?? []
  const files = readdirSync('dist', { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.js') && !file.endsWith('jsonc-scanner.js'))
    .map((file) => `dist/${file}`)
  const taken = new Set(files.flatMap((file) => read(file).match(/(?<=\.)\w{1,2}\b|\b\w{1,2}(?=:)/g) ?? []))
  // Those that the core uses most get the shortest.
  const core = files.filter((file) =>
    /^dist\/(base|binding|object|paramspec|signals|tracking|types)\//.test(file),
  )
  const uses = new Map()
  for (const word of core.flatMap(
    (file) =>
      read(file)
        .replace(/\/\/.*|\/\*[^]*?\*\//g, '')
        .match(/(?<=\.)[\w$]+/g) ?? [],
  ))
    uses.set(word, (uses.get(word) ?? 0) + 1)
  names.sort((a, b) => (uses.get(b) ?? 0) - (uses.get(a) ?? 0))
  // A minifier's favourite letters, which compress best beside its own names.
  const letters = Array.from('etnriaoscludfpmhgvybxSCwTEDOkAjMNPFILRzBVHUWGKqJYXZQ')
  const free = ['', ...letters]
    .flatMap((first) => letters.map((last) => first + last))
    .filter((name) => !taken.has(name))
  // A name that starts with `$` keeps it, since it may be on a class that users extend.
  const shorten = (prefix) =>
    names
      .filter((name) => name.startsWith('$') === (prefix === '$'))
      .map((name, index) => [name, prefix + free[index]])
  buildSync({
    entryPoints: files,
    outdir: 'dist',
    allowOverwrite: true,
    platform: 'neutral',
    charset: 'utf8',
    tsconfigRaw: {},
    mangleProps: new RegExp(`^(${names.join('|').replaceAll('$', '\\$')})$`),
    mangleCache: Object.fromEntries([...shorten(''), ...shorten('$')]),
  })
}

rmSync('dist', { recursive: true, force: true })
const compiler = ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.build.json']
process.exitCode = spawnSync(process.execPath, compiler, { stdio: 'inherit' }).status ?? 1
if (process.exitCode === 0) {
  includeScanner()
  shortenNames()
}
