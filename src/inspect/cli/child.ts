// The process that runs the user's module. It sends one Outcome to the command, then ends.
import { fileURLToPath } from 'node:url'
import { inspect } from 'node:util'
import { decorators, type DecoratorStyle } from './decorators.js'
import { discover, type Found } from './discover.js'
import { Exit, outcomeOf, type Outcome } from './failure.js'
import { load } from './load.js'
import type { Request } from './options.js'

// The module sees neither our arguments nor our channel.
const [file, requestText, style] = process.argv.splice(2) as [string, string, DecoratorStyle]
const request = JSON.parse(requestText) as Request
const send = process.send!.bind(process)
const exit = process.exit.bind(process)
const writers = [process.stdout, process.stderr].map((stream) => stream.write.bind(stream))
delete process.send

/** The error and where it came from, without the frames of Node, the loader and this package. */
function explain(error: unknown): string {
  if (!(error instanceof Error)) return inspect(error)
  // With source maps on, Node names the paths of our sources.
  const ours = [
    new URL('../..', import.meta.url).href,
    fileURLToPath(new URL('../../../src/', import.meta.url)),
  ]
  const isNoise = (line: string): boolean =>
    /^\s+at /.test(line) &&
    (/node:|[\\/]jiti[\\/]/.test(line) || ours.some((folder) => line.includes(folder)))
  return (error.stack ?? error.message)
    .split('\n')
    .filter((line) => !isNoise(line))
    .join('\n')
}

function threw(error: unknown): Outcome {
  const found = decorators.oldEsbuild && ` The project has esbuild ${decorators.oldEsbuild}.`
  const hint = decorators.lackedCompiler
    ? `\nIf it has standard decorators, install esbuild 0.21 or later to compile them.${found}`
    : ''
  return {
    code: Exit.moduleThrew,
    text: `${request.module} failed to load: ${explain(error)}${hint}`,
    hadStandardDecorators: decorators.wereCompiled,
  }
}

async function run(): Promise<Outcome> {
  let found: Found
  try {
    found = discover(await load(file, style))
  } catch (error) {
    return threw(error)
  }
  try {
    // Not before the module has run, since this registers types.
    const { report } = await import('./report.js')
    return { code: Exit.ok, text: report(request, found) }
  } catch (error) {
    return outcomeOf(error)
  }
}

async function finish(outcome: Outcome): Promise<void> {
  await Promise.all(writers.map((write) => new Promise((done) => write('', done))))
  send(outcome, () => exit(0))
}

process.on('uncaughtException', (error) => void finish(threw(error)))
process.on('disconnect', () => exit(Exit.failed))
// With nothing else to wait for, a module that never finishes loading ends the process.
process.channel!.unref()
await finish(await run())
