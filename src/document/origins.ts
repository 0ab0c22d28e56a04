// `withOrigin`, and what a change's cause means to a history.
import { refuseArgument } from '../base/arguments.js'
import { causes, withCause, type Cause } from '../base/cause.js'
import { synchronous } from '../base/synchronous.js'
import { cascade } from '../signals/cascade.js'
import { scheduler, type Job } from '../tracking/scheduler.js'

/** One call of `withOrigin`, `withoutRecording`, `undo` or `redo`. */
export class Mark implements Cause {
  readonly kind: 'origin' | 'unrecorded' | 'undo'
  readonly origin: unknown
  /** The history that it concerns, unless it is of `withOrigin`. */
  readonly history: object | undefined
  /** The call that it is nested in. */
  readonly outer = causes.current as Mark | undefined
  /** A change that is made in another job, or in a deeper emission, is a response. */
  readonly job: Job | undefined = scheduler.runningJob
  readonly depth = cascade.depth
  skipsRulesFor: Cause['skipsRulesFor']
  /** Set for answers to an undo that it must not take back. */
  isLasting = false

  constructor(kind: Mark['kind'], origin: unknown, history?: object) {
    this.kind = kind
    this.origin = origin
    this.history = history
  }

  lasting(): Mark {
    return Object.assign(new Mark(this.kind, this.origin, this.history), {
      skipsRulesFor: this.skipsRulesFor,
      isLasting: true,
    })
  }
}

/** Whether it is an undo or redo of any history. */
export const isUndo = (cause: Cause | undefined): cause is Mark =>
  cause instanceof Mark && cause.kind === 'undo'

/** `answer` is the history's own undo or redo, or a response to it. */
export type Role = 'edit' | 'answer' | 'foreign'

export function roleOf(
  cause: Cause | undefined,
  history: object,
  records: (origin: unknown) => unknown,
): Role {
  // Only the innermost origin counts. That of another history's undo makes it an edit.
  let hasOrigin = false
  for (let mark = cause as Mark | undefined; mark; mark = mark.outer) {
    if (mark.history === history) return mark.kind === 'undo' ? 'answer' : 'foreign'
    if (mark.kind === 'origin' && !hasOrigin && !records(mark.origin)) return 'foreign'
    hasOrigin ||= mark.kind !== 'unrecorded'
  }
  return 'edit'
}

/**
 * Runs `action`, and gives its changes an origin: any value but undefined. What handlers, bindings and effects change
 * in response has the same. `observeChanges` reports it, and a history leaves such changes out. It cannot be async.
 */
export function withOrigin<T>(origin: unknown, action: () => T): T {
  if (origin === undefined) refuseArgument('withOrigin()', 'an origin other than undefined', origin)
  return withCause(new Mark('origin', origin), synchronous('withOrigin()', action))
}
