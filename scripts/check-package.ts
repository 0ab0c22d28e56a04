// Installs the package as a user would, from `npm pack` and from a git URL, and runs the README's example on it.
import { execFileSync } from 'node:child_process'
import assert from 'node:assert/strict'
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'

const root = process.cwd()
const scratch = mkdtempSync(join(tmpdir(), 'gobject-ts-'))
const run = (cwd: string, command: string, ...args: string[]): string =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] })

const example = /```js\n(.*?)```/s.exec(readFileSync('README.md', 'utf8'))?.[1]
assert(example, 'The README has no example')
const expected = run(root, 'node', '--input-type=module', '--eval', example)
assert.notEqual(expected, '')

function check(label: string, source: string): void {
  const folder = join(scratch, label)
  mkdirSync(folder)
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }')
  run(folder, 'npm', 'install', '--silent', source)
  writeFileSync(join(folder, 'plain.js'), example!)
  writeFileSync(join(folder, 'typed.ts'), example!)
  assert.equal(run(folder, 'node', 'plain.js'), expected)
  for (const compiler of ['typescript-5', 'typescript']) {
    const options = [
      '--strict',
      '--declaration',
      '--target',
      'es2022',
      '--module',
      'nodenext',
      '--outDir',
      compiler,
    ]
    run(folder, 'node', join(root, 'node_modules', compiler, 'bin/tsc'), ...options, 'typed.ts')
    assert.equal(run(folder, 'node', join(compiler, 'typed.js')), expected)
  }
  console.log(`Installed from ${label}: the example runs in JavaScript and in TypeScript 5.9 and 7`)
}

try {
  const tarball = run(root, 'npm', 'pack', '--silent', '--pack-destination', scratch).trim()
  check('tarball', join(scratch, tarball))
  check('git', `git+${pathToFileURL(root).href}`)
} finally {
  rmSync(scratch, { recursive: true, force: true })
}
