// Finds the state that a save leaves behind, and says for each kind how to keep it.
import type { GObject, GType } from '../../../core.js'
import { ListModel } from '../../../list/index.js'
import { isLoaded, mappingOf, type Member } from '../class-mapping.js'
import type { SerializeOptions } from '../options.js'
import { propertyOf, untaggedType } from './loaded-as.js'

type Kind = 'read-only' | 'transient' | 'write-only' | 'hook' | 'shared' | 'subclass'

/** Whether a load gives the property what a new object has, whatever its value was. */
export const isDropped = (member: Member, options: SerializeOptions): boolean =>
  !member.spec.$isComputed && (Boolean(member.spec.options.writeOnly) || !isLoaded(member, options))

/** A search that visits each object once, however many rules lead to it. */
export class Losses {
  /** Advice about the first loss of each kind. */
  readonly found = new Map<Kind, string>()
  readonly #options: SerializeOptions
  readonly #searched = new Set<GObject>()
  readonly #held = new Set<GObject>()

  constructor(options: SerializeOptions) {
    this.#options = options
  }

  /** Looks at the values of the object itself. */
  searchOwn(object: GObject, members = mappingOf(object.gtype).members): void {
    const { name } = object.gtype
    if (mappingOf(object.gtype).hasHooks)
      this.#add('hook', `The hooks of ${name} must give back what the rule reads`)
    for (const member of members) {
      if (!isDropped(member, this.#options)) continue
      const { spec, key, hasFixedDefault, defaultValue } = member
      if (hasFixedDefault && Object.is(propertyOf(object, member).peek(object), defaultValue)) continue
      const label = `${name}.${key}`
      if (spec.$isTransient)
        this.#add('transient', `${label} is transient: drop that option, or keep it out of the rule`)
      else if (spec.options.writeOnly)
        this.#add('write-only', `${label} is write-only: drop that option, or keep it out of the rule`)
      else if (member.needsTrust)
        this.#add('read-only', `${label} is read-only: save and load with trusted: true`)
      else
        this.#add(
          'read-only',
          `${label} is read-only: give it a setter, and save and load with trusted: true`,
        )
    }
  }

  /** Looks at all that the object holds, at any depth. */
  searchBelow(root: GObject): void {
    const waiting = [root]
    for (let object: GObject | undefined; (object = waiting.pop());) {
      if (this.#searched.has(object)) continue
      this.#searched.add(object)
      if (object instanceof ListModel) {
        const list = object as ListModel<GObject>
        for (const row of list.toArray()) this.#meet(row, list.itemClass.gtype, undefined, waiting)
        continue
      }
      for (const member of mappingOf(object.gtype).readable) {
        if (!member.field.holdsObjects || member.spec.$isComputed || isDropped(member, this.#options))
          continue
        const value = propertyOf(object, member).peek(object)
        let { kind, element } = member
        while (element) ({ kind, element } = element)
        for (const child of member.field.objectsIn(value))
          if (member.isReference) this.searchOwn(child)
          else this.#meet(child, kind.valueType, member.element ? undefined : member, waiting)
      }
    }
  }

  #meet(value: GObject, declared: GType, heldBy: Member | undefined, waiting: GObject[]): void {
    const { references, typeTags } = this.#options
    const { gtype } = value
    if (this.#held.has(value)) {
      if (!references)
        this.#add(
          'shared',
          `A ${gtype.name} that is held twice comes back as two: save and load with references: true`,
        )
      return
    }
    this.#held.add(value)
    waiting.push(value)
    if (value instanceof ListModel) return
    this.searchOwn(value)
    const loaded = typeTags ? gtype : untaggedType(value, declared, heldBy)
    if (loaded !== gtype)
      this.#add('subclass', `A ${gtype.name} comes back as a ${loaded.name}: save and load with typeTags`)
  }

  #add(kind: Kind, advice: string): void {
    if (!this.found.has(kind)) this.found.set(kind, advice)
  }
}
