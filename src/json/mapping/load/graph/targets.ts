// Finds the targets of references, and sees to it that a load leaves no id dangling or doubled.
import { isPlainObject } from '../../../../base/plain.js'
import { show } from '../../../../base/show.js'
import { GObject, type GType } from '../../../../core.js'
import { idOf, type Id } from '../../../../document/identity.js'
import { ListStore } from '../../../../list/index.js'
import { formatPath, type JsonPath } from '../../../value.js'
import { describeId, identifierIn, IdMap, resolveId } from '../../ids.js'
import { hasMember, needsOption, REF } from '../../references.js'
import type { Update } from '../commit.js'
import { readId } from '../read-id.js'
import { FAILED, type Walk } from '../walk.js'
import { Existing } from './existing.js'
import type { Body, Outline } from './outline.js'

export class Targets {
  readonly #walk: Walk
  readonly #outline: Outline
  readonly #objectOf: (body: Body) => GObject | typeof FAILED
  /** The targets that were found in the object that is loaded into, or in its graph. The load may remove them. */
  readonly #found: { readonly target: GObject; readonly type: GType; readonly path: JsonPath }[] = []
  readonly #resolved = new Map<GType, Map<Id, unknown>>()
  /** The objects that stand in the JSON as themselves. */
  #live: Existing | undefined
  /** The targets of the references that the object which is loaded into has. */
  #referred: IdMap<GObject> | undefined

  constructor(walk: Walk, outline: Outline, objectOf: (body: Body) => GObject | typeof FAILED) {
    this.#walk = walk
    this.#outline = outline
    this.#objectOf = objectOf
  }

  /** The target that the JSON at the place of the walk names. */
  read(declared: GType, json: unknown): unknown {
    const id = readId(declared, json, this.#walk.options)
    if (id === undefined) return this.#refuse(declared, json)
    const body = this.#outline.withId(declared, id)
    const target = body ? this.#objectOf(body) : this.#walk.attempt(() => this.#outside(declared, id))
    if (target === FAILED) return target
    if (target instanceof GObject && target.gtype.isA(declared)) {
      if (!body) (this.#walk.outsiders ??= new Map()).set(target, [...this.#walk.path])
      return target
    }
    if (target === undefined) return this.#dangling(declared, id)
    const what = target instanceof GObject ? `a ${target.gtype.name}` : show(target)
    const place = body ? `, at ${formatPath(body.path)}` : ''
    return this.#walk.problem(`Expected a ${declared.name}, but the id ${show(id)} is ${what}${place}`)
  }

  /** What is to be checked once `root` has changed. Call it before. */
  checks(root: GObject): Update[] {
    const { existing, identified, live } = this.#outline
    const claims = [
      ...identified.map(({ object, id, idPath }) => ({ object, id, path: idPath })),
      ...[...live].map(([object, path]) => ({ object, id: idOf(object), path })),
    ]
    const rivals = claims.flatMap(({ object, id, path }) => {
      if (!(object instanceof GObject) || id === undefined) return []
      const rival = existing!.findAround(object.gtype, id)
      return rival && rival !== object ? [{ object, rival, id, path }] : []
    })
    if (rivals.length + this.#found.length === 0) return []
    const last = (): void => {
      const walk = this.#walk
      const known = walk.problemCount
      const now = new Existing(root)
      for (const { object, rival, id, path } of rivals)
        if ([object, rival].every((each) => idOf(each) === id && now.index.has(each)))
          walk.at(path, () => walk.problem(`Another ${rival.gtype.name} has the id ${show(id)} already`))
      for (const { target, type, path } of this.#found)
        if (!now.index.has(target))
          walk.at(path, () => walk.problem(`This load removes the ${describeId(type, idOf(target)!)}`))
      if (walk.problemCount > known) throw FAILED
    }
    return [{ last }]
  }

  #outside(type: GType, id: Id): unknown {
    const { existing, live } = this.#outline
    const given =
      live.size > 0 && (this.#live ??= new Existing(new ListStore(GObject, live.keys()))).find(type, id)
    if (given) return given
    const own = existing?.find(type, id)
    const target = own ?? this.#resolve(type, id)
    if (target instanceof GObject && existing?.index.has(target))
      this.#found.push({ target, type, path: [...this.#walk.path] })
    return target ?? (existing && this.#referredFrom(existing).get(type, id))
  }

  #referredFrom(existing: Existing): IdMap<GObject> {
    if (this.#referred) return this.#referred
    const referred = new IdMap<GObject>()
    const [references] = existing.index.references()
    for (const target of references.targets()) {
      const id = idOf(target)
      if (id === undefined || referred.get(target.gtype, id)) continue
      if (references.referrersOf(target).some((each) => existing.owns(each)))
        referred.set(target.gtype, id, target)
    }
    return (this.#referred = referred)
  }

  /** Asks once for each id, since a function may make the object. */
  #resolve(type: GType, id: Id): unknown {
    if (!this.#resolved.has(type)) this.#resolved.set(type, new Map())
    const answers = this.#resolved.get(type)!
    if (!answers.has(id)) answers.set(id, resolveId(this.#walk.options.resolve, type, id))
    return answers.get(id)
  }

  #dangling(type: GType, id: Id): typeof FAILED {
    const hint = this.#walk.options.resolve ? '' : ': for one outside, pass the option "resolve"'
    return this.#walk.problem(`No ${type.name} has the id ${show(id)}${hint}`)
  }

  #refuse(type: GType, json: unknown): typeof FAILED {
    if (hasMember(json, REF)) return this.#walk.problem(needsOption(REF, 'references'))
    const member = identifierIn(type)?.member
    if (!member) return this.#walk.problem(`${type.name} has no identifier, by which to refer to it`)
    const got = isPlainObject(json) ? `an object without a valid "${member.dashedName}"` : show(json)
    return this.#walk.problem(`Expected the id of a ${type.name}, got ${got}`)
  }
}
