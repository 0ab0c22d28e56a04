// Every code sample in the README and the docs compiles against the built package, and runs.
import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { brokenLinks } from './support/links.js'
import { compilers, createProject, root } from './support/project.js'

const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs'), { recursive: true, encoding: 'utf8' }).map((name) => `docs/${name}`),
]
  .filter((page) => page.endsWith('.md'))
  .map((page) => ({ page, text: readFileSync(join(root, page), 'utf8') }))

const guides = pages.filter(({ page }) => page.startsWith('docs/guide/'))

/** A block that opens with "ts continued" is part of the sample before it. */
const joinContinued = (text) => text.replace(/^```\n(?:(?!```).*\n)*```tsx? continued\n/gm, '')

const samples = pages.flatMap(({ page, text }) =>
  [...joinContinued(text).matchAll(/^```(tsx?|js)\b.*\n([^]*?)^```/gm)].map(([, language, code], index) => ({
    name: `${page.replace(/\W/g, '-')}-${index + 1}`,
    extension: language === 'tsx' ? 'tsx' : 'ts',
    code,
  })),
)

describe('the samples', () => {
  const project = createProject([
    'zod',
    '@types/node',
    '@types/react',
    '@types/react-dom',
    'react',
    'react-dom',
    'svelte',
    'vue',
    'pinia',
    'lit',
    'solid-js',
    'ajv',
    'yjs',
    'y-websocket',
    'y-indexeddb',
  ])
  const compile = (path) =>
    project.compile(path, ['samples'], { types: ['node'], jsx: 'react-jsx', skipLibCheck: true })
  beforeAll(() => {
    for (const { name, extension, code } of samples) project.write(`samples/${name}.${extension}`, code)
    compile(compilers.at(-1).path)
  }, 120_000)
  afterAll(project.remove)

  test.each(compilers)('compile on TypeScript $version', ({ path }) => {
    expect(samples.length).toBeGreaterThan(guides.length)
    expect(compile(path)).toMatchObject({ stdout: '', status: 0 })
  })

  test.each(samples)('$name runs, and prints what its comments say', ({ name, code }) => {
    const { status, stdout, stderr } = project.node(`out/samples/${name}.js`)
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' })
    const promised = [...code.matchAll(/^console\.log\(.*\) \/\/ (.+)$/gm)].map(([, output]) => output)
    expect(promised.filter((output) => !stdout.split('\n').includes(output))).toEqual([])
  })

  test('the tutorial prints its comments, in order, and nothing else', () => {
    const { name, code } = samples.find((sample) => sample.name.includes('tutorial'))
    const promised = code.match(/(?<=\S \/\/ ).*\n/g).join('')
    expect(project.node(`out/samples/${name}.js`).stdout).toBe(promised)
  })
})

const otherPages = ['bench/README.md', 'bench/results.md', 'demo/README.md', 'test/README.md']

test.each([...pages.map(({ page }) => page), ...otherPages])('the links of %s lead somewhere', (page) => {
  expect(brokenLinks(root, page)).toEqual([])
})

test('the page of errors lists exactly the codes that exist', () => {
  const codes = readFileSync(join(root, 'src/base/errors.ts'), 'utf8').match(/(?<=\| ')[a-z-]+/g)
  const listed = readFileSync(join(root, 'docs/reference/errors.md'), 'utf8')
    .match(/^- `[^:]+/gm)
    .flatMap((line) => line.match(/(?<=`)[a-z-]+(?=`)/g))
  expect(new Set(listed)).toEqual(new Set(codes))
})

test('the manual has at most 28,000 words', () => {
  expect(pages.flatMap(({ text }) => text.trim().split(/\s+/)).length).toBeLessThanOrEqual(28_000)
})

test.each(guides)('no section of $page has more than three cautions', ({ text }) => {
  const sections = text.replace(/^```[^]*?^```/gm, '').split(/^## /m)
  expect(sections.filter((section) => section.match(/^- /gm)?.length > 3)).toEqual([])
})

test('the README lists every page', () => {
  const [readme, ...others] = pages
  const table = readme.text.slice(readme.text.indexOf('## Documentation'))
  expect(others.map(({ page }) => page).filter((page) => !table.includes(`](${page})`))).toEqual([])
})

describe('the API reference', () => {
  const read = (path) => readFileSync(join(root, path), 'utf8')
  const entries = Object.entries(JSON.parse(read('package.json')).exports)
    .filter(([, target]) => target.default?.endsWith('.js'))
    .map(([entry, target]) => ({
      entry: `gobject-ts${entry.slice(1)}`,
      source: target.default.replace('dist', 'src'),
    }))

  // Read from the text, since types leave no trace at run time.
  const exportsOf = (path) =>
    [
      ...read(path.replace(/js$/, 'ts')).matchAll(
        /^export (?:type )?(?:\{([^}]*)\}|\* as (\w+)|\* from '(.+)')/gm,
      ),
    ].flatMap(([, list, namespace, file]) =>
      file ? exportsOf(join(dirname(path), file)) : (namespace ?? list.match(/\w+(?=\s*(,|$))/g)),
    )

  const sectionOf = (entry) =>
    read('docs/reference/api.md')
      .split(/^## /m)
      .find((section) => section.startsWith(`${entry}\n`))

  const missingFrom = (section, names) => {
    const named = section.match(/```[^]*?```|`[^`]+`/g).flatMap((code) => code.match(/\w+/g) ?? [])
    return names.filter((name) => !named.includes(name))
  }

  test.each(entries)('names every export of $entry', async ({ entry, source }) => {
    const names = exportsOf(source)
    expect(names).toEqual(expect.arrayContaining(Object.keys(await import(join(root, source)))))
    expect(missingFrom(sectionOf(entry), names)).toEqual([])
  })

  test.each(entries)('lists nothing that $entry does not export', ({ entry, source }) => {
    const listed = sectionOf(entry).match(/(?<= `)\w+/g)
    const names = exportsOf(source)
    expect(listed.filter((name) => !names.includes(name))).toEqual([])
  })

  test.each(entries)('the manual names the public members of the classes of $entry', ({ entry }) => {
    const report = read(`api/${entry.split('/').slice(1).join('-') || 'index'}.api.md`)
    const classes = report.match(/^export (abstract )?class [^]*?^\}/gm) ?? []
    const members = classes
      .join('\n')
      .matchAll(/^ {4}(?:(?:static|abstract|readonly|get|set) )*(\w+)[(<:?]/gm)
    // Every error has a name.
    const names = [...members]
      .map(([, name]) => name)
      .filter((name) => !['constructor', 'name'].includes(name))
    // The pattern still finds members. A class may have only properties, which the report lists apart.
    expect(names.length).toBeGreaterThanOrEqual(classes.length - 1)
    expect(missingFrom(pages.map(({ text }) => text).join('\n'), names)).toEqual([])
  })
})
