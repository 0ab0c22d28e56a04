#!/usr/bin/env node
import { fork } from 'node:child_process'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { printable } from '../../base/printable.js'
import type { DecoratorStyle } from './decorators.js'
import { Exit, outcomeOf, type Outcome } from './failure.js'
import { findModule, findOtherCommand, manifest } from './locate.js'
import { HELP, readArguments, type Request } from './options.js'

/** How long to wait for pipes that a process started by the module holds open. */
const GRACE_MS = 1000

/** In a process of its own, the module can print, exit or leave timers without harm to the output. */
function runApart(file: string, request: Request, style: DecoratorStyle): Promise<Outcome> {
  const script = fileURLToPath(new URL('child.js', import.meta.url))
  const child = fork(script, [file, JSON.stringify(request), style], {
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
  })
  for (const stream of [child.stdout!, child.stderr!]) {
    stream.setEncoding('utf8').on('data', (text: string) => process.stderr.write(printable(text)))
  }
  return new Promise((resolve, reject) => {
    let outcome: Outcome | undefined
    const end = (): void => {
      const how = child.signalCode ?? `exit code ${child.exitCode}`
      resolve(
        outcome ?? {
          code: Exit.moduleThrew,
          text: `${request.module} ended before it finished loading (${how})`,
        },
      )
    }
    child.once('message', (message) => (outcome = message as Outcome))
    child.on('error', reject).on('close', end)
    child.on('exit', () => setTimeout(end, GRACE_MS))
  })
}

/** Experimental decorators need no tsconfig.json that says so: a module that fails without them gets a second run. */
async function inspect(file: string, request: Request): Promise<Outcome> {
  const first = await runApart(file, request, 'configured')
  if (!first.hadStandardDecorators) return first
  const second = await runApart(file, request, 'experimental')
  return second.code === Exit.moduleThrew ? first : second
}

/** Undefined if another copy's command took over. */
async function run(): Promise<Outcome | undefined> {
  const request = readArguments(process.argv.slice(2))
  if (request === 'help') return { code: Exit.ok, text: HELP }
  if (request === 'version') return { code: Exit.ok, text: `${manifest.version}\n` }
  const file = findModule(request.module)
  const other = findOtherCommand(file)
  if (!other) return inspect(file, request)
  await import(pathToFileURL(other).href)
  return undefined
}

function print({ code, text }: Outcome): void {
  const exit = (status: number): void => void process.stderr.write('', () => process.exit(status))
  if (code !== Exit.ok) {
    process.stderr.write(`gobject-inspect: ${printable(text)}\n`)
    return exit(code)
  }
  process.stdout.write(text, (error?: NodeJS.ErrnoException | null) => {
    // A reader such as `head` may have seen enough.
    if (!error || error.code === 'EPIPE') exit(Exit.ok)
    else print({ code: Exit.failed, text: `Cannot write the output: ${error.message}` })
  })
}

// Write errors reach the callbacks; without a listener they would also crash the process.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {})
const outcome = await run().catch(outcomeOf)
if (outcome) print(outcome)
