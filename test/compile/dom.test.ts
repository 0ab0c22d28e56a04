import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { compilers, createProject, root } from '../support/project.js'

test.each(compilers)('TypeScript $version checks the names and values of DOM bindings', ({ path }) => {
  const project = createProject()
  onTestFinished(project.remove)
  cpSync(join(root, 'test/compile/fixtures-dom'), join(project.folder, 'fixtures'), { recursive: true })
  const options = { lib: ['es2022', 'dom', 'dom.iterable'] }
  expect(project.compile(path, ['fixtures'], options)).toMatchObject({ stdout: '', status: 0 })
})
