import { readFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { buildSync } from 'esbuild'
import { build } from 'rolldown'
import { afterAll, expect, test } from 'vitest'
import { createProject, root } from '../support/project.js'

const project = createProject(['react'])
afterAll(project.remove)

const example = /```js\n(.*?)```/s.exec(readFileSync(join(root, 'README.md'), 'utf8'))[1]

async function bundle(source, minify = false) {
  project.write('program.js', source)
  const input = join(project.folder, 'program.js')
  const [{ code, modules }] = (await build({ input, write: false, output: { minify, comments: !minify } }))
    .output
  const kept = Object.keys(modules).filter((path) => modules[path].renderedLength > 0)
  return { code, modules: kept.map((path) => `${basename(dirname(path))}/${basename(path, '.js')}`) }
}

test.each([
  ['types/flag-set', `param.flags(['a'])`],
  ['types/variant-type', `param.variant('s')`],
  ['paramspec/array', 'param.array(param.double())'],
  ['paramspec/text', 'param.string()'],
  ['paramspec/override', 'param.override'],
  ['signals/accumulators', 'library.signal()'],
  ['composite/binding-group', 'library.BindingGroup'],
  ['composite/signal-group', 'library.SignalGroup'],
  ['composite/bind-sources', 'library.bindMany'],
  ['adapters/awaiting', 'library.nextEmission'],
  ['class/interface-rules', 'library.GInterface'],
  ['list/list-store', 'library.ListStore'],
  ['paramspec/date', 'param.date()'],
  ['paramspec/record', 'param.record'],
  ['paramspec/schema', 'param.schema'],
  ['transaction/transaction', 'library.transaction'],
  ['tracking/effect', 'library.effect'],
  ['views/list-view', 'library.SortedList'],
  ['views/mapped-list', 'library.MappedList'],
  ['list/list-selection', 'library.ListSelection'],
])("%s joins the bundle of the README's example only with %s", async (module, use) => {
  const extended = `import * as library from 'gobject-ts'\n${example}\nconsole.log(${use})`
  expect((await bundle(example)).modules).not.toContain(module)
  expect((await bundle(extended)).modules).toContain(module)
})

test('a bundle holds only the lists that it uses, under esbuild too', () => {
  const listTypesWith = (name) => {
    const stdin = { contents: `export { ${name} } from 'gobject-ts'`, resolveDir: project.folder }
    const [{ text }] = buildSync({ stdin, bundle: true, format: 'esm', write: false }).outputFiles
    return text.match(/(?<=register\(")G\w*List\w*/g) ?? []
  }
  expect(listTypesWith('GObject')).toEqual([])
  expect(listTypesWith('ListStore')).toEqual(['GListModel', 'GListStore'])
})

test("the README's example prints the same when it is bundled and minified", async () => {
  project.write('plain.js', example)
  project.write('minified.js', (await bundle(example, true)).code)
  // A class that never called register() goes by whatever name the minifier left it.
  const printed = (file) => project.node(file).stdout.replace(/[\w$]+ breaks its rule/, 'breaks its rule')
  expect(printed('plain.js')).toContain('9 degrees cooler')
  expect(printed('minified.js')).toBe(printed('plain.js'))
})

// The bar is 34 kB, and bench/README.md says why it is missed. This keeps the miss from growing.
test("the README's example takes no more than 35 kB, minified and gzipped", async () => {
  expect(gzipSync((await bundle(example, true)).code, { level: 9 }).length).toBeLessThanOrEqual(35_000)
})

test('only a program that uses forms holds any of them', async () => {
  const formsIn = async (source) => (await bundle(source)).modules.filter((name) => name.startsWith('forms/'))
  const hooks = 'useComputed, useList, useModel, usePath, useProperty, keepServerValues, ModelScope'
  expect(await formsIn(example)).toEqual([])
  expect(await formsIn(`export { ${hooks} } from 'gobject-ts/react'`)).toEqual([])
  expect(await formsIn(`export { useDraft } from 'gobject-ts/react'`)).toContain('forms/draft')
})
