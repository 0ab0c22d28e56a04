// The fixtures hold the assertions: `@ts-expect-error` on what must be rejected, `same` on what is inferred.
import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { compilers, createProject, root } from '../support/project.js'

test.each(compilers)(
  "stores fit Svelte's types and are writable only where the property is in TypeScript $version",
  ({ path }) => {
    const project = createProject(['svelte'])
    onTestFinished(project.remove)
    for (const name of ['svelte/fixtures', 'compile/fixtures/same.ts']) {
      cpSync(join(root, 'test', name), join(project.folder, name), { recursive: true })
    }
    expect(project.compile(path, ['svelte'], { skipLibCheck: true })).toMatchObject({ stdout: '', status: 0 })
  },
)
