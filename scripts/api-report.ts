// Checks the reports in api/ against the built declarations. With `--write`, it updates them.
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor'

const { exports } = JSON.parse(readFileSync('package.json', 'utf8')) as {
  exports: Record<string, { types?: string }>
}
const scratch = mkdtempSync(join(tmpdir(), 'gobject-ts-'))
const silent = { default: { logLevel: ExtractorLogLevel.None } }
mkdirSync('api', { recursive: true })

for (const [entry, { types }] of Object.entries(exports)) {
  if (!types || entry.endsWith('.css')) continue
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: resolve('package.json'),
    configObjectFullPath: undefined,
    configObject: {
      projectFolder: resolve(),
      mainEntryPointFilePath: resolve(types),
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          files: [types],
          compilerOptions: { strict: true, target: 'es2022', module: 'nodenext', skipLibCheck: true },
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: entry === '.' ? 'index' : entry.slice(2).replace('/', '-'),
        reportFolder: resolve('api'),
        reportTempFolder: scratch,
        // The other entries would repeat the whole core.
        includeForgottenExports: entry === '.',
      },
      messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent },
    },
  })
  const { succeeded } = Extractor.invoke(config, { localBuild: process.argv.includes('--write') })
  if (succeeded) continue
  console.error(`The API of "${entry}" has changed. If that is intended, run: npm run check:api -- --write`)
  process.exitCode = 1
}
rmSync(scratch, { recursive: true, force: true })
