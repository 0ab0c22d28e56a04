import assert from 'node:assert/strict'
import { readdir } from 'node:fs/promises'
import { join } from 'node:path'
import { brokenLinks } from '../../test/support/links.js'

/** Every relative link of every installed page leads somewhere in the package. */
export async function checkManual(app: string): Promise<void> {
  const installed = join(app, 'node_modules/gobject-ts')
  const pages = (await readdir(installed, { recursive: true })).filter((file) => file.endsWith('.md'))
  assert(pages.includes('README.md') && pages.includes(join('docs', 'tutorial.md')), 'The manual is missing')
  assert.deepEqual(
    pages.flatMap((page) => brokenLinks(installed, page).map((link) => `${page}: ${link}`)),
    [],
  )
}
