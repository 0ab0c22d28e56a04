// Decides, for a save with references, at which of its places each object is written out.
import { isPlainObject } from '../../../base/plain.js'
import { GObject } from '../../../core.js'
import { ListModel } from '../../../list/index.js'
import { MAX_DEPTH } from '../../value.js'
import { isRefilled } from '../children.js'
import { isLoaded, mappingOf, type Member } from '../class-mapping.js'
import type { Serializable } from '../hooks.js'
import type { SerializeOptions } from '../options.js'

/** How firmly a place holds its object. Only its holder can make what is `FIXED`. */
const [LINKED, LISTED, FIXED] = [0, 1, 2]

/** How deep a body may sink for the sake of standing in a list. */
const MOST_LEVELS = 32

/** A property of an object, the rows of a list, or the root. */
interface Place {
  readonly holder: Home | undefined
  readonly member: Member | undefined
  readonly rank: number
}

interface Home {
  readonly object: GObject
  place: Place
  readonly depth: number
  /** No less than the number of levels below it. */
  height: number
}

/** Whether the hook leaves a property as it is. If not, no body can count on a place there. */
function passesHook(object: Serializable, member: Member, value: unknown): boolean {
  const standard = Array.isArray(value) || value instanceof ListModel ? [] : {}
  return object.serializeProperty(member.spec, value, () => standard) === standard
}

/** An object's home is its shallowest place, unless another owns or lists it. */
export class Layout {
  /** The objects that are met more than once. */
  readonly shared = new Set<GObject>()
  readonly #options: SerializeOptions
  readonly #homes = new Map<GObject, Home>()
  readonly #claims: [Home, Place][] = []

  /** @param only The members of the root that are written, if not all. */
  constructor(root: unknown, options: SerializeOptions, only?: readonly Member[]) {
    this.#options = options
    this.#meetAll(root, { holder: undefined, member: undefined, rank: FIXED })
    // A map's iterator reaches what is added meanwhile, so this goes breadth first.
    for (const home of this.#homes.values())
      if (home.depth < MAX_DEPTH) this.#expand(home, home.object === root ? only : undefined)
    for (const { place, height } of [...this.#homes.values()].reverse())
      if (place.holder) place.holder.height = Math.max(place.holder.height, height + 1)
    for (const [home, place] of this.#claims) if (place.rank > home.place.rank) this.#move(home, place)
  }

  has(object: GObject): boolean {
    return this.#homes.has(object)
  }

  /** Whether the object's body belongs to another place than this. */
  isElsewhere(object: GObject, holder: GObject | undefined, member: Member | undefined): boolean {
    const place = this.#homes.get(object)?.place
    return place !== undefined && (place.holder?.object !== holder || place.member !== member)
  }

  #expand(holder: Home, only: readonly Member[] | undefined): void {
    const { object } = holder
    if (object instanceof ListModel)
      return this.#meetAll(object.toArray(), { holder, member: undefined, rank: LISTED })
    const { readable, hasHooks } = mappingOf(object.gtype)
    for (const member of only ?? readable) {
      if (!member.field.holdsObjects || member.isReference || !isLoaded(member, this.#options)) continue
      const isFixed = member.isReadOnly && member.isLoadable
      try {
        const value = object.getProperty(member.key)
        if (value === null || (member.hasFixedDefault && member.spec.isDefault(value))) continue
        // A getter that makes its object anew at each read may lead on for ever.
        if (!member.spec.equals(value, object.getProperty(member.key))) continue
        if (isFixed && !isRefilled(object, member)) continue
        if (hasHooks && !member.isConstructOnly && !passesHook(object as Serializable, member, value))
          continue
        const rank = isFixed ? FIXED : member.isOwned || member.form === 'list' ? LISTED : LINKED
        this.#meetAll(value, { holder, member, rank })
      } catch {
        // The writer comes here too, and reports it with a path.
      }
    }
  }

  #meetAll(value: unknown, place: Place, seen?: Set<unknown>): void {
    if (value instanceof GObject) return this.#meet(value, place)
    if (!Array.isArray(value) && !isPlainObject(value)) return
    // Plain data at the root may contain itself or nest too deep, which is for the writer to refuse.
    if (seen && (seen.has(value) || seen.size > MAX_DEPTH)) return
    const ancestors = (seen ?? new Set()).add(value)
    for (const item of Object.values(value)) this.#meetAll(item, place, ancestors)
    ancestors.delete(value)
  }

  #meet(object: GObject, place: Place): void {
    const home = this.#homes.get(object)
    if (!home) {
      this.#homes.set(object, { object, place, depth: (place.holder?.depth ?? 0) + 1, height: 0 })
      return
    }
    this.shared.add(object)
    if (place.rank > home.place.rank) this.#claims.push([home, place])
  }

  #move(home: Home, place: Place): void {
    const room = (place.rank === FIXED ? MAX_DEPTH : MOST_LEVELS) - home.height
    const ancestors: Home[] = []
    for (let above = place.holder; above; above = above.place.holder)
      if (above === home || ancestors.push(above) > room) return
    home.place = place
    ancestors.forEach((above, index) => (above.height = Math.max(above.height, home.height + index + 1)))
  }
}
