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
  'object/instance',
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

test('at most eight files take part in a rollback', () => {
  const files = sources().filter(({ text }) =>
    /\b(onRollback|rollBack|afterRollback)\(|\.judgeAgain\(/.test(text),
  )
  expect(files.length).toBeGreaterThan(0)
  expect(files.map(({ file }) => file).slice(8)).toEqual([])
})
