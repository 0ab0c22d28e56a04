import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Ajv2020 } from 'ajv/dist/2020.js'
import { afterAll, expect, test } from 'vitest'
import { createProject, root } from '../../support/project.js'

const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))
const project = createProject(Object.keys(manifest.dependencies).filter((name) => name !== 'eventemitter3'))
afterAll(project.remove)
const bin = join(project.folder, 'node_modules/gobject-ts', manifest.bin['gobject-inspect'])
const run = (...args) => project.node(bin, ...args)

const IMPORT = `import { GObject, ListStore, param, signal } from 'gobject-ts'\n`
const LAMP = `${IMPORT}export class Lamp extends GObject {}\n`
const TREE = { status: 0, stdout: 'GObject\n└─ Lamp\n' }
const TYPED = `${IMPORT}enum Mode { Off, On }
export class Lamp extends GObject.with({
  properties: { mode: param.enum(Mode), watts: param.int({ min: 1, max: 99, default: 40, blurb: 'Power' }) },
  signals: { blown: signal({ params: [param.double()] }) },
}) { hours: number = 0 }`
project.write('lamp.ts', TYPED)
project.write('plain/package.json', '{}')
project.write('plain/base.ts', LAMP)
project.write('base.ts', LAMP)

test('flags describe documents with references, tags and a version', () => {
  project.write('bulb.js', `${LAMP}export class Bulb extends Lamp { static { this.register('Bulb') } }`)
  const flags = ['-f', 'schema', '--references', '--type-tags', '--json-version', '3']
  const validate = new Ajv2020().compile(JSON.parse(run('bulb.js', 'Lamp', ...flags).stdout))
  const documents = [{ $version: 3, $id: 1, $type: 'Bulb' }, { $version: 2 }, { $version: 3, $id: null }]
  expect(documents.map((document) => validate(document))).toEqual([true, false, false])
})

test('the text shows marks, new kinds and rules, and the tree leaves out the types of those kinds', () => {
  project.write(
    'stay.js',
    `${IMPORT}export class Stay extends GObject.with({
      properties: { start: param.date({ required: true }), marks: param.record(param.int({ nullable: true }), { transient: true }) },
      rules: { 'in\\x1border': () => true },
    }) {}`,
  )
  expect(run('stay.js').stdout).toBe('GObject\n└─ Stay\n')
  const { stdout } = run('stay.js', 'Stay')
  expect(stdout).toMatch(
    /type: GDateTime\s+flags: readable, writable, required\s+values: a Date\s+default: none/,
  )
  expect(stdout).toMatch(/type: GHashTable<gint\?>\s+flags: readable, writable, transient/)
  expect(stdout).toContain('Rules:\n  in\\u001border\n')
})

test.each([
  ['a.js', LAMP],
  ['a.mts', TYPED],
  ['b.ts', `export * as group from './base.js'; await 0`],
  ['c.js', `export * from './base.ts'`],
  ['plain/a.ts', TYPED],
  ['plain/b.js', LAMP],
  ['plain/c.cjs', `module.exports = class Lamp extends require('gobject-ts').GObject {}`],
  ['plain/d.cts', `import g = require('gobject-ts'); class Lamp extends g.GObject {}; export = { Lamp }`],
  ['plain/e.ts', `export { Lamp as default } from './base'`],
  ['odd #1 %20.js', LAMP],
])('it finds a class that was never used in %s', (name, source) => {
  project.write(name, source)
  expect(run(name)).toMatchObject(TREE)
})

test('the paths of tsconfig.json are followed, and an unreadable one is no obstacle', () => {
  project.write('paths/tsconfig.json', '{ "compilerOptions": { "paths": { "@/*": ["../*"] } } }')
  project.write('paths/a.ts', `export * from '@/base'`)
  expect(run('paths/a.ts')).toMatchObject(TREE)
  project.write('unreadable/tsconfig.json', '{ "extends": "./missing.json" }')
  project.write('unreadable/a.ts', LAMP)
  expect(run('unreadable/a.ts')).toMatchObject(TREE)
})

test('built-in types show only as ancestors', () => {
  project.write(
    'shelf.js',
    `${IMPORT}export * from 'gobject-ts'; export * from 'gobject-ts/json'; import 'gobject-ts/inject'; export class Shelf extends ListStore {}`,
  )
  expect(run('shelf.js').stdout).toBe('GObject\n└─ GListModel (abstract)\n   └─ GListStore\n      └─ Shelf\n')
})

test('one type is printed in full', () => {
  const { stdout } = run('lamp.ts', 'Lamp')
  for (const part of ['watts: Power', 'from 1 to 99', 'default: 40', '(1): On', 'blown(gdouble): void'])
    expect(stdout).toContain(part)
})

test('each format prints its document', () => {
  expect(JSON.parse(run('lamp.ts', '-f', 'json').stdout)).toMatchObject([{ name: 'Lamp' }])
  expect(JSON.parse(run('lamp.ts', 'Lamp', '--format=schema').stdout).$schema).toContain('2020-12')
  expect(run('lamp.ts', '-f', 'gir', '--namespace', 'Home-2.1').stdout).toContain('name="Home" version="2.1"')
  expect(run('lamp.ts', '-f', 'mermaid').stdout).toContain('GObject <|-- Lamp')
  expect(run('--help').stdout).toContain('Usage:')
  expect(run('--version').stdout).toBe(`${manifest.version}\n`)
})

project.write('throws.js', `${LAMP}Lamp.register('Lamp'); throw new Error('boom')`)
project.write('indirect.ts', `import './throws.js'`)
project.write('broken.ts', 'class {')
project.write('broken.js', '\nlet a = ;')
project.write('exits.js', 'process.exit(0)')
project.write('stuck.js', 'await new Promise(() => {})')
project.write('empty.js', '')

test.each([
  [[], 2, 'MODULE is missing'],
  [['lamp.ts', '--fromat', 'json'], 2, 'Did you mean "--format"?'],
  [['lamp.ts', '-f', 'jsno'], 2, 'Did you mean "json"?'],
  [['lamp.ts', '-f'], 2, 'takes a value'],
  [['lamp.ts', '-f', 'schema'], 2, 'needs a TYPE'],
  [['lamp.ts', '--references'], 2, 'goes with --format schema'],
  [['lamp.ts', 'Lamp', '-f', 'schema', '--json-version', '1.5'], 2, 'an integer from 1'],
  [['missing.ts'], 3, 'no module "missing.ts"'],
  [['package.json'], 3, 'no JavaScript or TypeScript'],
  [['throws.js'], 4, 'Error: boom'],
  [['indirect.ts'], 4, 'Error: boom'],
  [['broken.ts'], 4, 'broken.ts:1'],
  [['broken.js'], 4, 'broken.js:2'],
  [['exits.js'], 4, 'before it finished loading'],
  [['stuck.js'], 4, 'before it finished loading'],
  [['lamp.ts', 'Lmap'], 5, 'Did you mean "Lamp"?'],
  [['empty.js'], 5, 'defines no types'],
])('%j exits with %i', (args, status, message) => {
  expect(run(...args)).toEqual({ status, stdout: '', stderr: expect.stringContaining(message) })
})

test.each(['text', 'json', 'schema', 'gir', 'mermaid'])(
  'prints, controls and timers do not spoil %s',
  (format) => {
    project.write(
      'noisy.js',
      `${IMPORT}import { writeSync } from 'node:fs'
    const text = 'x\\x1b[2J\\x9b\\r\\u202e'
    console.log('noise', text); writeSync(1, 'noise'); setInterval(() => {}, 1000)
    export class Lamp extends GObject.with({ properties: { a: param.enum([text], { blurb: text }) } }) {}`,
    )
    const { status, stdout, stderr } = run('noisy.js', 'Lamp', '-f', format)
    expect([status, stdout.includes('noise'), stderr.includes('noise')]).toEqual([0, false, true])
    expect((stdout + stderr).replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u)
  },
)

test('run from another copy, it sees the types of the copy that the module uses', () => {
  project.write('own.js', `${LAMP}Lamp.register('Lamp')`)
  expect(project.node(join(root, manifest.bin['gobject-inspect']), 'own.js')).toMatchObject(TREE)
})

test('a closed pipe is no crash', async () => {
  const child = spawn(process.execPath, [bin, 'lamp.ts'], { cwd: project.folder })
  child.stdout.destroy()
  let stderr = ''
  child.stderr.on('data', (text) => (stderr += text))
  expect([(await once(child, 'close'))[0], stderr]).toEqual([0, ''])
})
