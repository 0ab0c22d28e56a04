// Builds a hierarchy with this library and describes it as the driver does.
import { GInterface, GObject, param, type GType, type ParamSpec } from 'gobject-ts'

export type Description = Record<string, string>

export const items = (list: string) => (list ? list.split(',') : [])

export function readHierarchy(line: string) {
  return line.split(' ').map((word) => {
    const [sort, parent, others, properties] = word.split(':')
    return { sort, parent: Number(parent), others: items(others).map(Number), properties: items(properties) }
  })
}

let serial = 0

export function interpret(line: string): Description[] {
  const classes = [GObject]
  for (const { sort, parent, others, properties } of readHierarchy(line)) {
    const listed = others.map((id) => classes[id])
    const inherited = (name: string) =>
      [classes[parent], ...listed].map((source) => source.findProperty(name)).find(Boolean)
    const specs = Object.fromEntries(
      properties.map((name) =>
        name.startsWith('^')
          ? [name.slice(1), param.override(inherited(name.slice(1)))]
          : [name, param.int()],
      ),
    )
    const base =
      sort === 'i'
        ? GInterface.with({ properties: specs, requires: listed })
        : classes[parent].with({ properties: specs, implements: listed })
    const type = class extends base {}
    type.register(`Type${serial++}`, { abstract: sort === 'a', final: sort === 'f' })
    classes.push(type)
  }

  const types: GType[] = classes.map((type) => type.gtype)
  const ids = (list: GType[]) => list.map((type) => types.indexOf(type))
  return classes.slice(1).map((source) => {
    const type: GType = source.gtype
    const specs: ParamSpec[] = source.listProperties()
    return {
      depth: String(type.depth),
      abstract: String(Number(type.isAbstract)),
      final: String(Number(type.isFinal)),
      isA: ids(types.filter((other) => type.isA(other))).join(),
      children: ids(type.children()).join(),
      ...(type.parent === GInterface.gtype
        ? {
            requires: ids(type.prerequisites())
              .sort((a, b) => a - b)
              .join(),
          }
        : { interfaces: ids(type.interfaces()).join() }),
      properties: specs.map((spec) => `${spec.name}@${types.indexOf(spec.ownerType!)}`).join(),
    }
  })
}
