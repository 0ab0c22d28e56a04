/** The exit codes. */
export const Exit = { ok: 0, failed: 1, usage: 2, noModule: 3, moduleThrew: 4, noType: 5 } as const

/** How a run ends: the output if `code` is 0, and otherwise the complaint. */
export interface Outcome {
  readonly code: number
  readonly text: string
  /** Whether the module failed with its decorators read as standard ones. */
  readonly hadStandardDecorators?: boolean
}

/** A failure that the command has words and an exit code for. */
export class Failure extends Error {
  readonly code: number

  constructor(code: number, message: string) {
    super(message)
    this.code = code
  }
}

export function outcomeOf(error: unknown): Outcome {
  const text = error instanceof Error ? error.message : String(error)
  return { code: error instanceof Failure ? error.code : Exit.failed, text }
}
