import { useMemo } from 'react'
import { checkFunction, checkOptions } from '../base/arguments.js'
import { fail } from '../base/errors.js'
import type { ClassOf, GObject } from '../core.js'
import { Draft, type DraftOptions } from '../forms/draft.js'
import type { Check } from '../forms/types.js'
import { subjectOf } from '../forms/validate.js'
import { Owner, useOwned } from './model.js'
import { useInsertionEffect } from './since-18.js'

type Checks = Readonly<Record<string, Check<unknown> | undefined>>

interface Latest {
  checks: Checks
}

/**
 * Checks that call those of the latest render. They hold them weakly: the object keeps its draft alive, and an inline
 * check leads to the component's state, so the owner of a discarded render would never be collected.
 */
function forwardingTo(latest: WeakRef<Latest>, names: readonly string[]): Checks {
  const forward =
    (name: string): Check<unknown> =>
    (value, context) => {
      const check = latest.deref()?.checks[name]
      return check ? check(value, context) : true
    }
  return Object.fromEntries(names.map((name) => [name, forward(name)]))
}

/**
 * A draft that the component owns, as with `useModel`. Another object or class gives a new draft, and ends the old.
 * The checks may be inline: those of the latest render are called.
 */
export function useDraft<T extends GObject>(
  target: T | ClassOf<T>,
  options: NoInfer<DraftOptions<T>> = {},
): Draft<T> {
  subjectOf('useDraft()', target)
  checkOptions('useDraft()', options, { checks: 'object' })
  const checks = (options.checks ?? {}) as Checks
  const kept = useMemo(() => ({ owner: new Owner(), names: Object.keys(checks), checks }), [target])
  for (const [name, check] of Object.entries(checks)) {
    if (check === undefined) continue
    checkFunction(`The check of "${name}"`, check)
    if (!kept.names.includes(name))
      fail(
        'invalid-argument',
        `useDraft() needs the check "${name}" from the first render, if only as undefined`,
      )
  }
  useInsertionEffect(() => void (kept.checks = checks))
  return useOwned(
    kept.owner,
    () => new Draft<T>(target, { checks: forwardingTo(new WeakRef(kept), kept.names) as never }),
  )
}
