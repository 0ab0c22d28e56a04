// Builds dist/ afresh. Two TypeScript versions are installed, so it names the compiler by its path.
import { spawnSync } from 'node:child_process'
import { rmSync } from 'node:fs'

rmSync('dist', { recursive: true, force: true })
const compiler = ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.build.json']
process.exitCode = spawnSync(process.execPath, compiler, { stdio: 'inherit' }).status ?? 1
