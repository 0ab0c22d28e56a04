// The package's entries, and the optional peer that each one needs.
import { readFile } from 'node:fs/promises'
import { join, posix } from 'node:path'
import { root } from './commands.js'

export const manifest = JSON.parse(await readFile(join(root, 'package.json'), 'utf8')) as {
  name: string
  exports: Record<string, unknown>
  sideEffects: unknown
  peerDependencies: Record<string, string>
}

/** All that Node can load. */
export const entries = Object.keys(manifest.exports)
  .filter((path) => !path.endsWith('.css'))
  .map((path) => posix.join(manifest.name, path))

/** Every other entry must work without any. */
export const PEER_OF: Record<string, string> = {
  'gobject-ts/react': 'react',
  'gobject-ts/vue': 'vue',
  'gobject-ts/svelte/runes': 'svelte',
  'gobject-ts/yjs': 'yjs',
}
