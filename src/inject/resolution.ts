// The services that are being made right now: what `inject` and the checks on dependencies look at.
import { fail } from '../base/errors.js'
import { withoutTracking } from '../base/reading.js'
import type { ClassOf, GObject } from '../core.js'
import { finishConstruction } from '../object/instance/late-values.js'
import type { Service } from './registration.js'
import type { Scope } from './scope.js'

interface Step {
  readonly service: Service
  readonly scope: Scope
}

/** A cycle that opens a new scope at each turn never repeats a step, so it is known by its length. */
const MOST_TURNS = 50

const steps: Step[] = []

/** The way from the first request to `last`: `App → Mailer → Config`. */
export function chainTo(last: string): string {
  return [...steps.map((step) => step.service.type.name), last].join(' → ')
}

export const isResolving = (): boolean => steps.length > 0

/** The singleton of a container that is being made, if there is one. */
export function singletonUnderWay(root: Scope): Service | undefined {
  return steps.findLast((step) => step.scope === root && step.service.lifetime === 'singleton')?.service
}

export function create(service: Service, scope: Scope): unknown {
  const turns = steps.filter((step) => step.service === service)
  if (turns.length === MOST_TURNS || turns.some((step) => step.scope === scope)) {
    const names = steps.map((step) => step.service.type.name)
    const again = turns[1] ? steps.indexOf(turns[1]) : steps.length
    fail(
      'dependency-cycle',
      `Services depend on each other: ${[...names.slice(0, again), service.type.name].join(' → ')}`,
    )
  }
  steps.push({ service, scope })
  try {
    return withoutTracking(() => finishConstruction(service.create(scope)))
  } finally {
    steps.pop()
  }
}

function currentScope(where: string): Scope {
  const fix = 'call it in a field initializer or constructor, and get the object from resolve()'
  return (
    steps.at(-1)?.scope ?? fail('not-resolving', `${where} works only while a service is being made: ${fix}`)
  )
}

/** In a field initializer, constructor or factory: resolves a dependency in the scope that is making the service. */
export function inject<T extends GObject>(type: ClassOf<T>): T {
  return currentScope('inject()').resolve(type)
}

/** Like {@link inject}, for `resolveAll`. */
export function injectAll<T extends GObject>(type: ClassOf<T>): T[] {
  return currentScope('injectAll()').resolveAll(type)
}
