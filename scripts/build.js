// Builds dist/ afresh. Two TypeScript versions are installed, so it names the compiler by its path.
import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs'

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

/** Without a declaration, TypeScript refuses the import of a style sheet. */
function includeStyles() {
  copyFileSync('src/dom/editor.css', 'dist/dom/editor.css')
  writeFileSync('dist/dom/editor.css.d.ts', 'export {}\n')
}

rmSync('dist', { recursive: true, force: true })
const compiler = ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.build.json']
process.exitCode = spawnSync(process.execPath, compiler, { stdio: 'inherit' }).status ?? 1
if (process.exitCode === 0) {
  includeScanner()
  includeStyles()
}
