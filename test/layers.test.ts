import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path/posix'
import { expect, test } from 'vitest'

// From the bottom up, as in the table of docs/architecture.md.
const layers = [
  'base',
  'types',
  'paramspec',
  'tracking',
  'signals',
  'object/storage',
  'rules',
  'transaction',
  'object/instance',
  'object/printing',
  'object/class',
  'binding',
  'object',
  'binding/composite',
  'object/adapters',
]

test('at run time, the core imports only from its own layer and those below', () => {
  const files = readdirSync('src', { recursive: true }).map((file) => file.replaceAll('\\', '/'))
  const imports = files
    .filter((file) => file.endsWith('.ts') && layers.includes(dirname(file)))
    .flatMap((file) => {
      const statements = readFileSync(`src/${file}`, 'utf8').matchAll(/^import (?!type )[^']*'(\.[^']*)'/gm)
      return [...statements].map(([, path]) => [file, join(dirname(file), path)])
    })
  const levelOf = (file) => (layers.includes(dirname(file)) ? layers.indexOf(dirname(file)) : Infinity)
  expect(imports.length).toBeGreaterThan(100)
  expect(imports.filter(([from, to]) => levelOf(to) > levelOf(from))).toEqual([])
})

const sources = () =>
  readdirSync('src', { recursive: true })
    .map((file) => file.replaceAll('\\', '/'))
    .filter((file) => file.endsWith('.ts'))
    .map((file) => ({ file, text: readFileSync(`src/${file}`, 'utf8') }))

test.each([
  ['base', (folder) => folder !== 'base'],
  ['paramspec', (folder) => folder.startsWith('list')],
])('%s stays below the other layers in its types too', (layer, isAbove) => {
  const imports = sources()
    .filter(({ file }) => dirname(file) === layer)
    .flatMap(({ text }) =>
      [...text.matchAll(/(?:from |import\()'(\.[^']*)'/g)].map(([, path]) => join(layer, path)),
    )
  expect(imports.length).toBeGreaterThan(10)
  expect(imports.filter((path) => isAbove(dirname(path)))).toEqual([])
})

const clients = ['history', 'integrity', 'clone', 'json', 'yjs']

test('the clients of the document stand beside each other, apart from the JSON that Yjs spells its values in', () => {
  const imports = sources().flatMap(({ file, text }) =>
    [...text.matchAll(/from '(\.[^']*)'/g)].map(([, path]) => [
      file.split('/')[0],
      join(dirname(file), path),
    ]),
  )
  const isForbidden = ([folder, path]) =>
    [...clients, 'document'].includes(folder) &&
    [...clients, 'graph'].some((client) => client !== folder && path.startsWith(`${client}/`)) &&
    !(folder === 'yjs' && path.startsWith('json/') && !path.startsWith('json/mapping/load/'))
  expect(imports.filter(([folder, path]) => folder === 'yjs' && path.startsWith('json/'))).not.toEqual([])
  expect(imports.filter(isForbidden)).toEqual([])
})
