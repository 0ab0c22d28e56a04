// A syntax error quotes the text at fault, which may be the value of a write-only property.
import { classOf, GType, type ClassOf, type GObject } from '../../../core.js'
import { ListStore, type ParamSpecList } from '../../../list/index.js'
import { JsonError } from '../../error.js'
import { pathOfFault } from '../../text/parse.js'
import { mappingOf, type Shape } from '../class-mapping.js'
import type { DeserializeOptions } from '../options.js'
import { tableOf } from '../tags.js'

/** Whether a class that the document may hold has a write-only property of one of these names. */
function namesSecret(root: GType, names: readonly string[], { typeTags }: DeserializeOptions): boolean {
  const types = new Set([root, ...(tableOf(typeTags)?.types ?? [])])
  for (const type of types) {
    if (!classOf(type)) continue
    const mapping = mappingOf(type)
    if (names.some((name) => mapping.findLoosely(name).some(({ spec }) => spec.options.writeOnly)))
      return true
    for (const member of mapping.members) {
      let shape: Shape = member
      while (shape.element) shape = shape.element
      if (shape.form === 'list') types.add((shape.kind as ParamSpecList).itemClass.gtype)
      else if (shape.form === 'object') types.add(shape.kind.valueType)
    }
    if (typeTags) for (const each of GType.all()) if (each.hasStableName && each.isA(type)) types.add(each)
  }
  return false
}

/** The error to throw for text that does not parse. */
export function concealSyntaxError(
  error: unknown,
  text: string,
  target: ClassOf<GObject> | GObject,
  options: DeserializeOptions,
): unknown {
  if (!(error instanceof JsonError) || error.code !== 'invalid-json' || error.line === undefined) return error
  const { gtype } = target instanceof ListStore ? (target as ListStore).itemClass : target
  const names = pathOfFault(text, options.lenient).filter((step) => typeof step === 'string')
  if (!namesSecret(gtype, names, options)) return error
  return new JsonError(error.code, 'invalid JSON in or after a write-only value, which is not shown', {
    position: { line: error.line, column: error.column! },
  })
}
