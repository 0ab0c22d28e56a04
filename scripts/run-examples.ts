// Runs every program in examples/ and fails if one does.
import { execFileSync } from 'node:child_process'
import { readdirSync } from 'node:fs'

for (const name of readdirSync('examples').filter((file) => file.endsWith('.ts'))) {
  console.log(`\n$ tsx examples/${name}`)
  execFileSync(process.execPath, ['--import', 'tsx', `examples/${name}`], { stdio: 'inherit' })
}
