// Tells a module's types from those that come with this package.
import { types as nodeTypes } from 'node:util'
import { refuseForeign } from '../../base/copies.js'
import { isPlainObject } from '../../base/plain.js'
import * as core from '../../core.js'
import { classOf, GObject, GType } from '../../core.js'
import { yieldsName } from '../../types/gtype.js'
import * as list from '../../list/index.js'
import { withReferences } from '../describe/related-types.js'

const ourTypes = new Set(GType.all())

/** What a module defined. */
export interface Found {
  readonly types: readonly GType[]
  /** Each exported type, under the name of its export. */
  readonly exported: ReadonlyMap<string, GType>
}

function typeOf(name: string, value: unknown): GType | undefined {
  refuseForeign(`The export "${name}"`, value)
  if (value instanceof GType) return value
  // Reading `gtype` gives a type to a class that was never registered or used.
  if (typeof value === 'function')
    return value.prototype instanceof GObject ? (value as typeof GObject).gtype : undefined
  if (typeof value !== 'object' || value === null) return undefined
  const type: unknown = Object.getOwnPropertyDescriptor(value, 'gtype')?.value
  return type instanceof GType ? type : undefined
}

export function discover(exports: unknown): Found {
  const exported = new Map<string, GType>()
  // Exports come grouped too: `export * as shapes`, `export default { A, B }`, `module.exports = A`.
  const groups = new Set<object>([{ default: exports }])
  if (Object(exports) === exports) groups.add(exports as object)
  for (const group of groups) {
    for (const name of Object.keys(group)) {
      let value: unknown
      try {
        value = Reflect.get(group, name)
      } catch {
        // A getter that throws exports no type.
        continue
      }
      const type = typeOf(name, value)
      if (type && !exported.has(name)) exported.set(name, type)
      const isGroup = nodeTypes.isModuleNamespaceObject(value) || isPlainObject(value) || Array.isArray(value)
      if (!type && isGroup && groups.size < 10_000) groups.add(value as object)
    }
  }
  const ourExports = new Set([core, list].flatMap((part): unknown[] => Object.values(part)))
  const isTheirs = (type: GType): boolean =>
    !yieldsName(type) && !ourTypes.has(type) && !ourExports.has(classOf(type))
  return { types: withReferences(GType.all().filter(isTheirs)).filter(isTheirs), exported }
}
