// Whether a property has the value that was read for it already.
import { sameData } from '../../../base/plain.js'
import { GObject } from '../../../core.js'
import { stringifyJson } from '../../text/stringify.js'
import { type Member, type Shape } from '../class-mapping.js'
import { Writer } from '../save/writer.js'

const jsonOf = (shape: Shape, value: unknown) => new Writer({}).writeValue(shape, value)

/** Whether `equals` is the built-in comparison of data, which counts the order of keys. */
const isKeyedData = ({ form, spec }: Member): boolean =>
  !spec.options.equals && (['variant', 'record', 'array'].includes(form) || spec.$kind === 'schema')

/** A nested object is a new one each time it is read, so it is compared by its content. */
export function hasValue(object: GObject, member: Member, value: unknown): boolean {
  const { spec } = member
  if (spec.options.writeOnly) return false
  const current = object.getProperty(spec.key)
  if (spec.equals(current, spec.$own(value))) return true
  if (member.isReference && !member.element) return false
  const text = (content: unknown): string => stringifyJson(new Writer({}).write(content))
  const objectsOnly = (content: unknown): boolean => [content].flat().every((item) => item instanceof GObject)
  try {
    if (!member.isReference && objectsOnly(current) && objectsOnly(value))
      return text(current) === text(value)
    if (member.field.holdsObjects ? !member.element : !isKeyedData(member)) return false
    // Another order of the keys is no reason to refuse a document.
    return sameData(jsonOf(member, current), jsonOf(member, spec.$own(value)))
  } catch {
    // What cannot be written, as by a codec that only loads, is not known to be the same.
    return false
  }
}

/** Whether a write would notify though nothing differs: data and boxed values are new at each read. */
export function isNeedless(object: GObject, member: Member, value: unknown): boolean {
  const { spec } = member
  let leaf: Shape = member
  while (leaf.element) leaf = leaf.element
  const isFresh = leaf.form === 'data' || leaf.form === 'boxed'
  if (spec.options.writeOnly || !(isFresh || spec.options.alwaysNotify)) return false
  try {
    const current = object.getProperty(member.key)
    if (!isFresh) return spec.equals(current, value)
    // As text, since a new order of the keys is a change.
    return stringifyJson(jsonOf(member, current)) === stringifyJson(jsonOf(member, value))
  } catch {
    // What cannot be read or written differs from what was loaded.
    return false
  }
}
