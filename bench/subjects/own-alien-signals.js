// A copy of alien-signals that shares no code with ours. We use its engine, and our nodes would slow that down for both.
import { cpSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'

const folder = mkdtempSync(join(tmpdir(), 'alien-signals-'))
cpSync(new URL('.', import.meta.resolve('alien-signals')), folder, { recursive: true })
export const { computed, effect, endBatch, signal, startBatch } = await import(
  pathToFileURL(join(folder, 'index.mjs'))
)
rmSync(folder, { recursive: true })
