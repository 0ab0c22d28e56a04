// The fixtures hold the assertions: `@ts-expect-error` on what must be rejected, `same` on what is inferred.
import { cpSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, describe, expect, test } from 'vitest'
import { compilers, createProject, root } from '../support/project.js'

describe.each(compilers)('TypeScript $version', ({ path }) => {
  const project = createProject(['zod'])
  afterAll(project.remove)

  test('accepts right programs, rejects wrong ones and writes declarations', () => {
    cpSync(join(root, 'test/compile/fixtures'), join(project.folder, 'fixtures'), { recursive: true })
    const options = { exactOptionalPropertyTypes: true, noImplicitOverride: true, lib: ['es2022'] }
    expect(project.compile(path, ['fixtures'], options)).toMatchObject({ stdout: '', status: 0 })
    expect(readFileSync(join(project.folder, 'out/fixtures/classes.d.ts'), 'utf8')).toContain(
      'export declare class Boiler',
    )
  })

  test("a library's declarations keep the inferred types for its users", () => {
    project.write(
      'user.ts',
      `import { Boiler } from './out/fixtures/classes.js'
       const boiler = new Boiler({ target: 21, pressure: 1 })
       boiler.connect('vented', (emitter, bars) => emitter.pressure + bars)
       boiler.mode = 'toast'`,
    )
    const { stdout } = project.compile(path, ['user.ts'], { noEmit: true })
    expect(stdout.trim().split('\n')).toEqual([expect.stringMatching(/^user.ts\(4,.*"toast"/)])
  })
})
