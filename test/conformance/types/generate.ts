// Seeded hierarchies, one a line. Each word is a type, `sort:parent:others:properties`, numbered from 1;
// 0 is GObject. The sorts are class, abstract, final and interface. `others` are the interfaces of a class
// or the prerequisites of an interface, and `^name` overrides a property.
import { random } from '../harness.js'

interface Type {
  sort: string
  isA: Set<number>
  /** The names that it has, inherits or requires. */
  names: Set<string>
}

const names = ['a', 'a-b', 'a1', 'ab', 'b', 'c', 'd', 'e', 'f', 'g', 'h', 'k', 'm', 'p', 'x', 'z']

export function generate(seed: number): string[] {
  const dice = random(seed)

  function hierarchy(): string {
    const types: Type[] = [{ sort: 'c', isA: new Set([0]), names: new Set() }]
    const where = (test: (type: Type) => boolean) => [...types.keys()].filter((id) => test(types[id]))
    const classesOf = (ids: Iterable<number>) => [...ids].filter((id) => types[id].sort !== 'i')

    return Array.from({ length: dice.int(3, 9) }, () => {
      const sort = dice.pick(['c', 'c', 'c', 'a', 'f', 'i', 'i', 'i', 'i'])
      const bases = where((type) => type.sort === 'c' || type.sort === 'a')
      const base = sort === 'i' && dice.chance(0.5) ? 0 : dice.chance(0.5) ? bases.at(-1)! : dice.pick(bases)
      const fitting = where(
        (type) => type.sort === 'i' && classesOf(type.isA).every((id) => types[base].isA.has(id)),
      )
      const others = new Set<number>()
      // GLib wants an interface's prerequisites added before it.
      const add = (id: number) => {
        if (sort !== 'i') {
          for (const required of types[id].isA)
            if (required !== id && !types[base].isA.has(required)) add(required)
        }
        others.add(id)
      }
      for (let left = fitting.length > 0 ? dice.int(0, 3) : 0; left > 0; left--) add(dice.pick(fitting))

      const sources = [base, ...others].map((id) => types[id])
      const inherited = new Set(sources.flatMap((type) => [...type.names]))
      const own = [...new Set(Array.from({ length: dice.int(0, 4) }, () => dice.pick(names)))]
      const properties = own
        .filter((name) => sort !== 'i' || !inherited.has(name))
        .map((name) => (inherited.has(name) ? `^${name}` : name))
      types.push({
        sort,
        isA: new Set([types.length, ...sources.flatMap((type) => [...type.isA])]),
        names: new Set([...inherited, ...own]),
      })
      const listed = sort === 'i' && (base > 0 || dice.chance(0.5)) ? [base, ...others] : [...others]
      return [sort, sort === 'i' ? '' : base, listed.join(), properties.join()].join(':')
    }).join(' ')
  }

  return Array.from({ length: 120 }, hierarchy)
}
