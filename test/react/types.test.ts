// The fixtures hold the assertions: `@ts-expect-error` on what must be rejected, `same` on what is inferred.
import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { compilers, createProject, root } from '../support/project.js'

test.each(compilers)(
  'the hooks infer their values and reject wrong names in TypeScript $version',
  ({ path }) => {
    const project = createProject(['@types/react'])
    onTestFinished(project.remove)
    for (const name of ['react/fixtures', 'compile/fixtures/same.ts']) {
      cpSync(join(root, 'test', name), join(project.folder, name), { recursive: true })
    }
    expect(project.compile(path, ['react'])).toMatchObject({ stdout: '', status: 0 })
  },
)
