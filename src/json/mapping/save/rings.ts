// Refuses a save in which objects need each other to be constructed, so that a load could make none of them.
import type { GObject } from '../../../core.js'
import { Builder } from '../../../document/builder.js'
import { JsonError } from '../../error.js'
import type { JsonPath } from '../../value.js'
import { mappingOf, type Member } from '../class-mapping.js'
import { isFilledInPlace } from './loaded-as.js'

interface Needy {
  readonly members: readonly Member[]
  readonly path: JsonPath
}

export class Rings {
  readonly #needy = new Map<GObject, Needy>()

  /** @param members Those whose objects a load must give to the constructor of `object`. */
  add(object: GObject, members: readonly Member[], path: JsonPath): void {
    this.#needy.set(object, { members, path: [...path] })
  }

  confirm(): void {
    const makers = this.#makers()
    const done = new Set<GObject>()
    const needsOf = (object: GObject, { field, spec }: Member): GObject[] =>
      spec.options.writeOnly
        ? []
        : field.objectsIn(field.read(object)).map((each) => makers.get(each) ?? each)
    // It goes through the objects in the order of a load, and constructs none.
    const builder = new Builder<GObject>({
      isDone: (object) => done.has(object) || !this.#needy.has(object),
      needs: (object) => this.#needy.get(object)!.members.flatMap((member) => needsOf(object, member)),
      make: (object) => done.add(object),
      onRing: (object, needed) => {
        const { members, path } = this.#needy.get(object)!
        const { key } = members.find((member) => needsOf(object, member).includes(needed))!
        throw new JsonError(
          'unserializable',
          `The file would not open again, since ${object.gtype.name}.${key} closes a cycle of required and ` +
            'construct-only properties: a cycle must have a property that can be set later',
          { path },
        )
      },
    })
    for (const object of this.#needy.keys()) builder.build(object)
  }

  /** A read-only child can be had only from the constructor of its parent. */
  #makers(): Map<GObject, GObject> {
    const makers = new Map<GObject, GObject>()
    for (const maker of this.#needy.keys()) {
      const parents = [maker]
      for (const parent of parents) {
        for (const member of mappingOf(parent.gtype).members) {
          const child = isFilledInPlace(member) && (member.field.read(parent) as GObject | null | undefined)
          if (!child || makers.has(child)) continue
          makers.set(child, maker)
          parents.push(child)
        }
      }
    }
    return makers
  }
}
