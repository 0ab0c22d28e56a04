import { parse } from 'node:path'
import { unknownName } from '../../base/names.js'
import { printable } from '../../base/printable.js'
import { classOf, GType } from '../../core.js'
import { describeType, toGir, toJsonSchema, toMermaid } from '../index.js'
import type { Found } from './discover.js'
import { Exit, Failure } from './failure.js'
import type { Request } from './options.js'
import { typeDetails, typeTree } from './text.js'

function findType(name: string, { types, exported }: Found, module: string): GType {
  const type = types.find((each) => each.name === name) ?? exported.get(name) ?? GType.fromName(name)
  if (type) return type
  const known = [...types.map(String), ...exported.keys()]
  throw new Failure(Exit.noType, `${module} has no type ${unknownName(name, known)}`)
}

/** `shop-model.ts` gives `ShopModel`. */
function namespaceOf(module: string): string {
  const words = parse(module).name.match(/[A-Za-z][A-Za-z\d]*/g) ?? []
  const name = words.map((word) => word[0]!.toUpperCase() + word.slice(1)).join('')
  return ['', 'GLib', 'GObject'].includes(name) ? 'Module' : name.slice(0, 100)
}

// JSON leaves some controls raw, and `printable` spells them in a way that JSON reads back.
const toJsonText = (value: unknown): string => `${printable(JSON.stringify(value, undefined, 2))}\n`

/** The command's output. */
export function report(request: Request, found: Found): string {
  const { module, format } = request
  const type = request.type === undefined ? undefined : findType(request.type, found, module)
  const types = type ? [type] : found.types
  if (types.length === 0) throw new Failure(Exit.noType, `${module} defines no types`)
  switch (format) {
    case 'text':
      return type ? typeDetails(type) : typeTree(types)
    case 'json':
      return toJsonText(type ? describeType(type) : types.map((each) => describeType(each)))
    case 'schema': {
      const objectClass = classOf(type!)
      if (!objectClass) throw new Failure(Exit.noType, `${type!.name} is no class, so it has no schema`)
      return toJsonText(toJsonSchema(objectClass, request.schema))
    }
    case 'gir': {
      const [namespace, version = '1.0'] = (request.namespace ?? namespaceOf(module)).split('-')
      return toGir(namespace!, version, types)
    }
    case 'mermaid':
      return toMermaid(types)
  }
}
