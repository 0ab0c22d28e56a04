// A wave is one write, thaw or batch, with all that bindings carry on from it. What a handler writes is a wave of its
// own. A wave goes by the depth in the cascade at which it began, and work can wait for its end.
import { addFailure, type Failures } from '../base/failures.js'

export interface Wave {
  /** The depth at which it began. */
  readonly root: number
  end(): void
}

export const waves = {
  /** Those that have work waiting. Undefined while none has. */
  open: undefined as Wave[] | undefined,
  /** The depth of the innermost delivery of several notifications. Their wave ends with that, not with each emission. */
  heldAt: undefined as number | undefined,
}

export const waveAt = (depth: number): Wave | undefined => waves.open?.find(({ root }) => root === depth)

/** Ends the wave that began at `depth`, and adds what that throws to `failures`. */
export function endWave(depth: number, failures: Failures): Failures {
  try {
    waveAt(depth)?.end()
    return failures
  } catch (error) {
    return addFailure(failures, error)
  }
}
