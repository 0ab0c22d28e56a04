// What saving and loading share about identifiers and the references that use them.
import { refuseArgument } from '../../base/arguments.js'
import { show } from '../../base/show.js'
import type { ClassOf, GObject, GType } from '../../core.js'
import { graphs } from '../../document/graphs.js'
import type { Id } from '../../document/identity.js'
import { isMapped, mappingOf, type IdMember } from './class-mapping.js'

/** Finds the target of a reference outside the JSON: an `ObjectGraph`, or a function. */
export type Resolver =
  | { find(objectClass: never, id: Id): unknown; referrersOf(object: GObject): GObject[] }
  // oxlint-disable-next-line typescript/no-explicit-any -- The class says which kind of id it is.
  | ((objectClass: ClassOf<GObject>, id: any) => GObject | null | undefined)

export function checkResolver(resolver: Resolver | undefined): void {
  if (resolver !== undefined && typeof resolver !== 'function' && !graphs.has(resolver))
    refuseArgument('The option "resolve"', 'a live ObjectGraph or a function', resolver)
}

/** Undefined also for an interface. */
export const identifierIn = (type: GType): IdMember | undefined =>
  isMapped(type) ? mappingOf(type).identifier : undefined

/** What `resolver` has for an id of `type`, which may be of another class. */
export function resolveId(resolver: Resolver | undefined, type: GType, id: Id): unknown {
  if (typeof resolver === 'function') return resolver(mappingOf(type).class, id) ?? undefined
  return resolver && graphs.get(resolver)?.deref()?.index.ids().get(identifierIn(type)!.scope, id)
}

export const describeId = (type: GType, id: Id): string => `${type.name} ${show(id)}`

/** Whether two paths lead to rows of one list or array. */
export const areSiblings = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && typeof a.at(-1) === 'number' && a.slice(0, -1).every((step, at) => step === b[at])

/** A map whose keys are the ids of classes. Subclasses share the ids of the class that declares the identifier. */
export class IdMap<T> {
  readonly #scopes = new Map<GType | undefined, Map<Id, T>>()

  get(type: GType, id: Id): T | undefined {
    return this.#scopes.get(identifierIn(type)?.scope)?.get(id)
  }

  set(type: GType, id: Id, value: T): void {
    const { scope } = identifierIn(type)!
    if (!this.#scopes.get(scope)?.set(id, value)) this.#scopes.set(scope, new Map([[id, value]]))
  }
}
