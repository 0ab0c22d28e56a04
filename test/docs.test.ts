// Every code sample in the README and the docs compiles against the built package, and runs.
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { compilers, createProject, root } from './support/project.js'

const pages = ['README.md', ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)]
  .filter((page) => page.endsWith('.md'))
  .map((page) => ({ page, text: readFileSync(join(root, page), 'utf8') }))

const samples = pages.flatMap(({ page, text }) =>
  [...text.matchAll(/^```(tsx?|js)\b.*\n([^]*?)^```/gm)].map(([, language, code], index) => ({
    name: `${page.replace(/\W/g, '-')}-${index + 1}`,
    extension: language === 'tsx' ? 'tsx' : 'ts',
    code,
  })),
)

describe('the samples', () => {
  const project = createProject([
    '@types/node',
    '@types/react',
    '@types/react-dom',
    'react',
    'react-dom',
    'svelte',
    'ajv',
  ])
  const compile = (path) =>
    project.compile(path, ['samples'], { types: ['node'], jsx: 'react-jsx', skipLibCheck: true })
  beforeAll(() => {
    for (const { name, extension, code } of samples) project.write(`samples/${name}.${extension}`, code)
    compile(compilers.at(-1).path)
  }, 120_000)
  afterAll(project.remove)

  test.each(compilers)('compile on TypeScript $version', ({ path }) => {
    expect(samples.length).toBeGreaterThan(pages.length)
    expect(compile(path)).toMatchObject({ stdout: '', status: 0 })
  })

  test.each(samples)('$name runs, and prints what its comments say', ({ name, code }) => {
    const { status, stdout, stderr } = project.node(`out/samples/${name}.js`)
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' })
    const promised = [...code.matchAll(/^console\.log\(.*\) \/\/ (.+)$/gm)].map(([, output]) => output)
    expect(promised.filter((output) => !stdout.split('\n').includes(output))).toEqual([])
  })
})

test.each(pages)('the links of $page lead somewhere', ({ page, text }) => {
  const anchorsOf = (path) =>
    [...readFileSync(path, 'utf8').matchAll(/^#+ (.+)$/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    )
  const links = [...text.replace(/^```[^]*?^```/gm, '').matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)]
  const broken = links.filter(([, file, anchor]) => {
    const path = file ? join(root, dirname(page), file) : join(root, page)
    return !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor))
  })
  expect(broken.map(([link]) => link)).toEqual([])
})

test('the page of errors lists exactly the codes that exist', () => {
  const codes = readFileSync(join(root, 'src/base/errors.ts'), 'utf8').match(/(?<=\| ')[a-z-]+/g)
  const listed = readFileSync(join(root, 'docs/errors.md'), 'utf8').match(/(?<=^\| `)[a-z-]+(?=`)/gm)
  expect(listed.sort()).toEqual(codes.sort())
})
