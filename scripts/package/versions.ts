// Projects whose own React, Vue, Svelte, esbuild or Yjs is one that an entry cannot use, or only just can.
import assert from 'node:assert/strict'
import { cp, readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { root, run } from './commands.js'
import { add, install, pinned } from './install.js'
import { checkReadme } from './programs.js'

const OLD = {
  react: '17.0.2',
  'react-dom': '17.0.2',
  vue: '2.7.16',
  svelte: '3.59.2',
  esbuild: '0.20.2',
  yjs: '13.5.53',
  'yjs-13.4': 'npm:yjs@13.4.14',
  'yjs-13.6': 'npm:yjs@13.6.33',
}

/** Yjs 14 has prereleases under two names. */
const NEW = { yjs: '14.0.0-16', '@y/y': '14.0.0-rc.28' }

/** The package comes after the project's own dependencies, and must leave them as they are. */
async function installBeside(folder: string, tarball: string, own: Record<string, string>): Promise<void> {
  await install(folder, ['--save-exact', ...pinned(own)])
  await add(folder, [tarball])
  for (const [name, wanted] of Object.entries(own)) {
    const manifest = await readFile(join(folder, 'node_modules', name, 'package.json'), 'utf8')
    assert.equal((JSON.parse(manifest) as { version: string }).version, wanted.split('@').at(-1))
  }
  await cp(join(root, 'test/package/versions'), folder, { recursive: true })
  await checkReadme(folder, process.execPath)
}

const printed = async (folder: string, ...args: string[]): Promise<string[]> =>
  (await run(folder, process.execPath, ...args)).trimEnd().split('\n')

/** `writer` makes the document, and `provider` applies a peer's updates to it. */
const share = (folder: string, writer: string, provider = writer): Promise<string[]> =>
  printed(folder, 'share.js', writer, provider)

const refusalOf = (version: string): string[] => [
  `unsupported-version: bindYjs() got a document of ${version}. It needs Yjs 13.5 or a later 13: run npm install yjs@13`,
]

async function checkReact(folder: string): Promise<void> {
  const refusals = [
    'useComputed',
    'useDraft',
    'useField',
    'useList',
    'useModel',
    'usePath',
    'useProperty',
  ].map(
    (hook) =>
      `${hook}: unsupported-version: gobject-ts/react needs React 18 or later, and this is React 17.0.2`,
  )
  assert.deepEqual(await printed(folder, 'hooks.js'), refusals)
  const options = ['--bundle', '--platform=node', '--outfile=hooks.cjs']
  await run(folder, 'node_modules/.bin/esbuild', 'hooks.js', ...options)
  assert.deepEqual(await printed(folder, 'hooks.cjs'), refusals)
}

export async function checkOldPeers(folder: string, tarball: string): Promise<void> {
  await installBeside(folder, tarball, OLD)
  await checkReact(folder)

  const inspect = (file: string) => run(folder, 'node_modules/.bin/gobject-inspect', file)
  await assert.rejects(inspect('standard.ts'), /install esbuild 0\.21 or later.* has esbuild 0\.20\.2/)
  assert.match(await inspect('experimental.ts'), /Lamp/)

  assert.deepEqual(await share(folder, 'yjs'), ['watts: 60'])
  assert.deepEqual(await share(folder, 'yjs-13.4'), refusalOf('a Yjs before 13.5'))
  // A second copy does no harm while it is the only one to touch the document.
  assert.deepEqual(await share(folder, 'yjs-13.6'), ['watts: 60'])
  const [complaint, ...rest] = await share(folder, 'yjs', 'yjs-13.6')
  assert.match(complaint!, /^foreign-object: Two copies of Yjs change the document/)
  // It is said once, and is true: the peer's edits are lost.
  assert.deepEqual(rest, ['watts: 0'])
}

export async function checkNewPeers(folder: string, tarball: string): Promise<void> {
  await installBeside(folder, tarball, NEW)
  for (const name of Object.keys(NEW))
    assert.deepEqual(await share(folder, name), refusalOf('Yjs 14 or later'))
}
