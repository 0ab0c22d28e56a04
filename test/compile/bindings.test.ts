// A binding gets a compile error only if it would throw. So these fixtures are compiled, and then run.
import { cpSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, describe, expect, test } from 'vitest'
import { compilers, createProject, root } from '../support/project.js'

const fixtures = join(root, 'test/compile/fixtures-bindings')

/** The lines of mistakes.ts that end in a comment, which the compiler's message has to contain. */
const mistakes = readFileSync(join(fixtures, 'mistakes.ts'), 'utf8')
  .split('\n')
  .flatMap((text, index) => {
    const advice = /\S \/\/ (.*)/.exec(text)?.[1]
    return advice ? [{ line: index + 1, advice }] : []
  })

describe.each(compilers)('TypeScript $version', ({ path }) => {
  const project = createProject()
  cpSync(fixtures, project.folder, { recursive: true })
  afterAll(project.remove)

  const compile = (file, options) =>
    project.compile(path, [file], { lib: ['es2022'], skipLibCheck: true, ...options })

  const exported = (file, name) => {
    const script = `console.log(JSON.stringify((await import('./out/${file}')).${name}))`
    const { stdout, stderr } = project.node('--input-type=module', '--eval', script)
    expect(stderr).toBe('')
    return JSON.parse(stdout)
  }

  test.each([true, false])('accepts bindings that work, with strictNullChecks: %s', (strictNullChecks) => {
    expect(compile('working.ts', { strictNullChecks })).toMatchObject({
      stdout: '',
      status: 0,
    })
    expect(exported('working.js', 'results')).toEqual({
      registered: 7,
      'registered, for a path': 7,
      'registered, for a group': 7,
      'registered, for the way back': 7,
      'an empty array': [],
      'bidirectional in a spread': 7,
      'options in a variable': true,
      'options spread': true,
      'one of two literals': true,
      'generic options': true,
      'generic switches': true,
      'values typed any': true,
      'inside a class': 7,
      'a member declared readonly': 7,
      'a computed getter': 7,
      'a setter that hands on to super': 7,
    })
  })

  test('rejects options that throw, and names the fix', () => {
    const errors = compile('mistakes.ts').stdout.match(/^\S.*/gm)
    expect(errors).toEqual(
      mistakes.map(({ line, advice }) => expect.stringMatching(`^mistakes.ts\\(${line},.*${advice}`)),
    )
    expect(exported('mistakes.js', 'refusals')).toBe(mistakes.length)
  })
})
