import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'
import { expect, test } from 'vitest'

async function listTypesInBundleOf(name) {
  const resolveDir = fileURLToPath(new URL('../../src', import.meta.url))
  const stdin = { contents: `export { ${name} } from './index.js'`, resolveDir }
  const { outputFiles } = await build({ stdin, bundle: true, format: 'esm', write: false })
  return outputFiles[0].text.match(/(?<=register\(")G\w*List\w*/g) ?? []
}

test('a bundle holds only the lists that it uses', async () => {
  expect(await listTypesInBundleOf('GObject')).toEqual([])
  expect(await listTypesInBundleOf('ListStore')).toEqual(['GListModel', 'GListStore'])
})
