/** What became of a test, or of a file or block that ended before its tests could run. */
export interface Outcome {
  readonly title: string
  readonly state: 'passed' | 'failed' | 'skipped' | 'left out'
  /** The errors of one that failed, or what one that is left out needs. */
  readonly detail?: string
}

/** The bundled modules to import, as paths within the bundle's folder. */
export interface Job {
  readonly setup: readonly string[]
  readonly test: string
  readonly timeout: number
}

export interface Engine {
  readonly version: string
  /** Runs one test file in a global scope of its own. */
  run(job: Job): Promise<Outcome[]>
  close(): Promise<void>
}

/** A file that takes longer is stopped and fails. */
export const FILE_TIMEOUT = 300_000
