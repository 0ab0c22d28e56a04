import type { Outcome } from './engine.js'

const STATES = ['passed', 'failed', 'skipped', 'left out'] as const

/** Throws unless each test of test/support/engines/canary.ts ended as its title says. */
export function checkCanary(outcomes: readonly Outcome[]): void {
  const isAsTitled = ({ title, state }: Outcome): boolean =>
    title === 'uncaught' || title.split(' > ').at(-1)!.startsWith(`${state}:`)
  const has = (title: string): boolean => outcomes.some((each) => each.title === title)
  if (outcomes.every(isAsTitled) && has('uncaught') && has('failed: a hook')) return
  throw new Error(`The runner misreports its canary: ${JSON.stringify(outcomes, undefined, 2)}`)
}

/** Prints a file's failures, and with `isVerbose` what it leaves out. */
export function printOutcomes(file: string, outcomes: readonly Outcome[], isVerbose = false): void {
  for (const { title, state, detail = '' } of outcomes) {
    if (state === 'left out' && !title)
      console.log(`left out whole, and counted as one test: ${file}, which ${detail}`)
    else if (state === 'failed' || (state === 'left out' && isVerbose))
      console.log(`${state}: ${file}${title && ` > ${title}`}\n${detail.replace(/^/gm, '    ')}`)
  }
}

/** Prints the counts, and tells whether the run has passed. */
export function printSummary(heading: string, outcomes: readonly Outcome[]): boolean {
  const count = (state: Outcome['state']): number => outcomes.filter((each) => each.state === state).length
  const needs = new Map<string | undefined, number>()
  for (const { state, detail } of outcomes)
    if (state === 'left out') needs.set(detail, (needs.get(detail) ?? 0) + 1)
  for (const [need, tests] of [...needs].sort((a, b) => b[1] - a[1]))
    console.log(`${tests} left out: ${need}`)
  console.log(`${heading}: ${STATES.map((state) => `${count(state)} ${state}`).join(', ')}`)
  if (count('passed') + count('failed') === 0) console.log('No test ran.')
  return count('passed') > 0 && count('failed') === 0
}
