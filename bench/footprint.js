// What the library costs before it runs: bundle size and compile time.
import { execFileSync } from 'node:child_process'
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { buildSync } from 'esbuild'
import { build } from 'rolldown'
import { root } from './processes.js'

export const EXAMPLE = "The README's example"

function installInto(folder) {
  mkdirSync(join(folder, 'node_modules'))
  symlinkSync(root, join(folder, 'node_modules/gobject-ts'), 'junction')
  for (const rival of ['@preact', 'mobx']) {
    symlinkSync(join(root, 'node_modules', rival), join(folder, 'node_modules', rival), 'junction')
  }
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }')
}

/** Bytes, minified and gzipped, with the dependencies. */
export async function bundleSizes(folder) {
  installInto(folder)
  const programs = {
    [EXAMPLE]: /```js\n(.*?)```/s.exec(readFileSync(join(root, 'README.md'), 'utf8'))[1],
    'Only `GType`': "export { GType } from 'gobject-ts'",
    'Every export of the main entry': "export * from 'gobject-ts'",
    'All of Preact signals, for scale': "export * from '@preact/signals-core'",
    'All of MobX, for scale': "export * from 'mobx'",
  }
  const rows = []
  for (const [program, source] of Object.entries(programs)) {
    const input = join(folder, 'program.js')
    writeFileSync(input, source)
    const rolled = await build({ input, write: false, output: { minify: true, comments: false } })
    const built = buildSync({ entryPoints: [input], bundle: true, minify: true, format: 'esm', write: false })
    const [rolldown, esbuild] = [rolled.output[0].code, built.outputFiles[0].contents].map(
      (code) => gzipSync(code, { level: 9 }).length,
    )
    rows.push({ program, rolldown, esbuild })
  }
  return rows
}

/** Chains of four classes, each with five properties, a signal and a method that uses them. */
function classSource(n) {
  const isRoot = n % 4 === 0
  return `import { ${isRoot ? 'GObject, ' : ''}param, signal } from 'gobject-ts'
${isRoot ? '' : `import { Class${n - 1} } from './class${n - 1}.js'`}
export class Class${n} extends ${isRoot ? 'GObject' : `Class${n - 1}`}.with({
  properties: {
    itemCount${n}: param.int({ min: 0 }), ratio${n}: param.double(), title${n}: param.string(),
    isOpen${n}: param.boolean({ readOnly: true }), mode${n}: param.enum(['on', 'off']),
  },
  signals: { valueChanged${n}: signal({ params: [param.int()] }) },
}) {
  use${n}(other: Class${n}): void {
    this.set({ ratio${n}: 1, mode${n}: 'on' })
    this.connect('notify::item-count${n}', (self) => self.emit('valueChanged${n}', self.itemCount${n}))
    this.bindProperty('ratio${n}', other, 'title${n}', { transformTo: (ratio) => ratio.toFixed(1) })
  }
}`
}

/** Seconds for a strict check with declarations of a project of 200 classes. */
export function compileTimes(folder, rounds) {
  installInto(folder)
  for (let n = 0; n < 200; n++) writeFileSync(join(folder, `class${n}.ts`), classSource(n))
  const compilerOptions = {
    strict: true,
    target: 'es2022',
    module: 'nodenext',
    declaration: true,
    outDir: 'out',
    types: [],
  }
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, include: ['*.ts'] }))
  const seconds = (compiler) => {
    const start = performance.now()
    execFileSync(process.execPath, [join(root, 'node_modules', compiler, 'bin/tsc')], {
      cwd: folder,
      stdio: 'inherit',
    })
    return (performance.now() - start) / 1000
  }
  const best = (compiler) => Math.min(...Array.from({ length: rounds }, () => seconds(compiler)))
  return { 5.9: best('typescript-5'), 7: best('typescript') }
}
