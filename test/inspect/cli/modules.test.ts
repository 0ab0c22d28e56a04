import { join } from 'node:path'
import { afterAll, expect, test } from 'vitest'
import { createProject } from '../../support/project.js'

const project = createProject(['esbuild'])
const bare = createProject()
afterAll(() => [project, bare].forEach((each) => each.remove()))
const commandOf = ({ folder }) => join(folder, 'node_modules/gobject-ts/dist/inspect/cli/main.js')
const run = (within, ...args) => within.node(commandOf(within), ...args)

const IMPORT = `import { GObject } from 'gobject-ts'\n`
const TREE = { status: 0, stdout: 'GObject\n└─ Lamp\n' }
const STANDARD = `${IMPORT}
const registered = (_, context) => { context.addInitializer(function () { this.register(context.name) }) }
const member = (_, { kind, name }) => console.log(kind, name)
@registered class Lamp extends GObject { @member accessor watts = 1; @member static make() { return new Lamp() } }`
const EXPERIMENTAL = `${IMPORT}
const member = (prototype, key) => console.log(key.toLowerCase(), typeof prototype[key])
export class Lamp extends GObject { @member light() {} }`

test.each(['a.ts', 'a.js', 'a.tsx'])('standard decorators run in %s', (name) => {
  project.write(name, STANDARD)
  expect(run(project, name)).toEqual({ ...TREE, stderr: 'method make\naccessor watts\n' })
})

test('experimental decorators run, whether tsconfig.json asks for them or not', () => {
  project.write('asked/base.json', '{ "compilerOptions": { "experimentalDecorators": true } }')
  project.write('asked/tsconfig.json', '{ "extends": "./base.json" }')
  project.write('asked/a.ts', `console.log('once')\n${EXPERIMENTAL}`)
  expect(run(project, 'asked/a.ts')).toEqual({ ...TREE, stderr: 'once\nlight function\n' })
  for (const each of [project, bare]) {
    each.write('unasked.ts', EXPERIMENTAL)
    expect(run(each, 'unasked.ts')).toEqual({ ...TREE, stderr: 'light function\n' })
  }
})

test('without esbuild, standard decorators fail with advice', () => {
  bare.write('a.ts', STANDARD)
  expect(run(bare, 'a.ts')).toMatchObject({ status: 4, stderr: expect.stringContaining('install esbuild') })
})

test.each(['names.js', 'names.ts'])('%s may take the names of the optional parts', (file) => {
  const names = ['JsonParser', 'JsonGenerator', 'JsonReader', 'JsonSerializable', 'GScope', 'GContainer']
  project.write(
    file,
    IMPORT + names.map((name) => `;(class extends GObject {}).register('${name}')`).join('\n'),
  )
  expect(JSON.parse(run(project, file, '-f', 'json').stdout).map(({ name }) => name)).toEqual(names)
  expect(JSON.parse(run(project, file, 'JsonSerializable', '-f', 'schema').stdout).title).toBe(
    'JsonSerializable',
  )
})

test("no class of the package's own is listed as the module's", () => {
  project.write(
    'parts.js',
    `import 'gobject-ts/graph'
    import 'gobject-ts/inject'
    import 'gobject-ts/json'
    ${IMPORT}export class Lamp extends GObject {}`,
  )
  expect(run(project, 'parts.js')).toMatchObject(TREE)
})

test('an array that createDefault pads has no fixed default', () => {
  project.write(
    'padded.js',
    `import { GObject, param } from 'gobject-ts'
    const item = param.int({ createDefault: () => 1 })
    export class Lamp extends GObject.with({ properties: { watts: param.array(item, { minLength: 1 }) } }) {}`,
  )
  expect(run(project, 'padded.js', 'Lamp').stdout).toContain('default: made for each instance')
})

test.each([[[]], [['--enable-source-maps']]])(
  "a failure shows only the module's own frames, with the options %j",
  (flags) => {
    project.write('fails.js', `${IMPORT}new GObject().connect('missing', () => {})`)
    const { stderr } = project.node(...flags, commandOf(project), 'fails.js')
    expect(stderr.match(/^ +at .*/gm)).toEqual([expect.stringContaining('fails.js:2')])
  },
)
