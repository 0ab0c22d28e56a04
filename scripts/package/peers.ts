// The package without any of its optional peers.
import assert from 'node:assert/strict'
import { existsSync } from 'node:fs'
import { cp, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { root, run } from './commands.js'
import { entries, manifest, PEER_OF } from './entries.js'
import { install } from './install.js'
import { compile, expected } from './programs.js'

export async function checkWithoutPeers(folder: string, tarball: string): Promise<void> {
  await install(folder, [tarball])
  for (const peer of Object.keys(manifest.peerDependencies)) {
    assert(!existsSync(join(folder, 'node_modules', peer)), `${peer} was installed`)
  }
  const evaluate = (code: string) => run(folder, process.execPath, '--input-type=module', '--eval', code)
  for (const [entry, peer] of Object.entries(PEER_OF)) {
    const loading = evaluate(`import '${entry}'`)
    // It takes only types from Yjs, which breaks if a program holds two copies.
    if (peer === 'yjs') await loading
    else await assert.rejects(loading, new RegExp(`Cannot find package '${peer}'`))
  }

  const free = entries.filter((entry) => !(entry in PEER_OF) && !entry.endsWith('.json'))
  const program = [
    ...free.map((entry, index) => `export * as entry${index} from '${entry}'`),
    "import { edit } from './drawing.js'",
    "console.log(edit().join('\\n'))",
  ]
  await writeFile(join(folder, 'main.ts'), program.join('\n'))
  await cp(join(root, 'test/package/app/drawing.js'), join(folder, 'drawing.ts'))
  await compile(folder, 'typescript', 'nodenext', 'compiled', ['main.ts'])
  assert.equal(await run(folder, process.execPath, 'compiled/main.js'), await expected('drawing'))
  assert.match(await run(folder, 'node_modules/.bin/gobject-inspect', 'drawing.ts'), /Drawing/)
}
