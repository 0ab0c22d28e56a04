import { execFileSync, spawnSync } from 'node:child_process'
import { randomInt } from 'node:crypto'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export interface Suite {
  /** Holds the driver and `recordings.tsv`. End the URL with a slash. */
  folder: URL
  /** A C program that reads one scenario per line and prints one line for each. */
  driver: string
  /** What the driver links against, as pkg-config names it. */
  packages: string[]
  /** The same seed must give the same scenarios, free of tabs and line breaks. */
  generate: (seed: number) => string[]
}

export interface Case {
  input: string
  /** What the real library printed for the input. */
  expected: string
}

export interface Random {
  /** An integer from `min` to `max`, both included. */
  int(min: number, max: number): number
  pick<T>(list: readonly T[]): T
  /** True with probability `p`. */
  chance(p: number): boolean
}

const RECORDING_SEED = 1

/** A repeatable source of choices: a counter scrambled by multiplying and shifting. */
export function random(seed: number): Random {
  const scramble = (n: number) => {
    n = Math.imul(n ^ (n >>> 16), 0x85ebca6b)
    n = Math.imul(n ^ (n >>> 13), 0xc2b2ae35)
    return (n ^ (n >>> 16)) >>> 0
  }
  let counter = scramble(seed)
  const fraction = () => scramble((counter = (counter + 0x9e3779b9) | 0)) / 2 ** 32
  const int = (min: number, max: number) => min + Math.floor(fraction() * (max - min + 1))
  return { int, pick: (list) => list[int(0, list.length - 1)]!, chance: (p) => fraction() < p }
}

/**
 * Scenarios, each with the real library's answer. The environment chooses where they come from:
 *
 * - by default, the committed recordings, which need only Node;
 * - `GLIB=live` checks those against the installed library and adds fresh scenarios. `SEED=n`
 *   repeats a run, and `ROUNDS=n` generates from that many consecutive seeds;
 * - `GLIB=record` rewrites the recordings.
 */
export function recordedCases(suite: Suite): Case[] {
  const file = join(fileURLToPath(suite.folder), 'recordings.tsv')
  const mode = process.env.GLIB
  if (!mode) return readRecordings(file)
  if (mode === 'record') {
    const cases = runDriver(suite, suite.generate(RECORDING_SEED))
    writeFileSync(file, cases.map(({ input, expected }) => `${input}\t${expected}\n`).join(''))
    return cases
  }
  if (mode !== 'live') throw new Error(`GLIB must be "live" or "record", got "${mode}"`)

  const seed = wholeNumber('SEED') ?? randomInt(2, 2 ** 31)
  const rounds = wholeNumber('ROUNDS') ?? 1
  const fresh = Array.from({ length: rounds }, (_, round) => suite.generate(seed + round)).flat()
  // Not console.log, which a test reporter may hold back.
  process.stderr.write(`${file}: adding ${fresh.length} live scenarios from SEED=${seed}\n`)
  const recorded = readRecordings(file)
  const cases = runDriver(suite, [...recorded.map(({ input }) => input), ...fresh])
  for (const [index, { input, expected }] of recorded.entries()) {
    const live = cases[index]!.expected
    if (live !== expected) {
      throw new Error(
        `${file}:${index + 1} is not what the installed library does\n` +
          `scenario: ${input}\nrecorded: ${expected}\nlive:     ${live}`,
      )
    }
  }
  return cases
}

function wholeNumber(variable: string): number | undefined {
  const text = process.env[variable]
  if (!text) return undefined
  if (!/^\d+$/.test(text)) throw new Error(`${variable} must be a whole number, got "${text}"`)
  return Number(text)
}

function readRecordings(file: string): Case[] {
  const lines = readFileSync(file, 'utf8').split(/\r?\n/).filter(Boolean)
  if (lines.length === 0) throw new Error(`${file} is empty: run with GLIB=record`)
  return lines.map((line, index) => {
    const tab = line.indexOf('\t')
    if (tab < 0) throw new Error(`${file}:${index + 1} has no tab`)
    return { input: line.slice(0, tab), expected: line.slice(tab + 1) }
  })
}

function runDriver({ folder, driver, packages }: Suite, inputs: string[]): Case[] {
  const broken = inputs.find((input) => /[\t\r\n]/.test(input))
  if (broken) throw new Error(`A scenario holds a tab or a line break: ${JSON.stringify(broken)}`)
  const scratch = mkdtempSync(join(tmpdir(), 'gobject-conformance-'))
  try {
    const program = join(scratch, 'driver')
    const flags = execFileSync('pkg-config', ['--cflags', '--libs', ...packages]).toString()
    const source = join(fileURLToPath(folder), driver)
    execFileSync('gcc', [source, '-o', program, ...flags.trim().split(/\s+/), '-lm'])
    const run = spawnSync(program, {
      input: inputs.map((input) => `${input}\n`).join(''),
      env: { ...process.env, G_DEBUG: 'fatal-warnings' },
      encoding: 'utf8',
      maxBuffer: 2 ** 29,
    })
    const outputs = (run.stdout ?? '').split('\n').slice(0, -1)
    if (run.status !== 0 || outputs.length !== inputs.length) {
      throw new Error(
        `${source} answered ${outputs.length} of ${inputs.length} scenarios and ended with ` +
          `${run.signal ?? run.status ?? run.error?.message}\n${run.stderr}\n` +
          `First unanswered: ${inputs[outputs.length] ?? 'none'}`,
      )
    }
    return inputs.map((input, index) => ({ input, expected: outputs[index]! }))
  } finally {
    rmSync(scratch, { recursive: true, force: true })
  }
}
