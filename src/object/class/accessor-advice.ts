// What is wrong with a class's accessors for a property, and a fix that this class can make.
// Only the class that declares a property chooses its access, and not every option goes with every other.
import type { ParamSpec } from '../../paramspec/paramspec.js'

/** The parent or interface that declared the property. Undefined while its own class is being defined. */
const declarerOf = (spec: ParamSpec): string | undefined => spec.$resolved.ownerType?.name

export function missingSetter(spec: ParamSpec): string {
  const { constructOnly, writeOnly } = spec.options
  const declarer = declarerOf(spec)
  if (declarer) {
    // `super` refuses a construct-only value, as any assignment does.
    const how = constructOnly
      ? 'that keeps the value in a field'
      : `such as set ${spec.key}(value) { super.${spec.key} = value }`
    return `has only a getter, but ${declarer} lets it be set: add a setter ${how}`
  }
  const canBeReadOnly = !constructOnly && !writeOnly && !spec.$isRequired
  return `has only a getter: add a setter${canBeReadOnly ? ', or declare it with readOnly: true' : ''}`
}

export function missingGetter(spec: ParamSpec): string {
  const declarer = declarerOf(spec)
  if (declarer)
    return `has only a setter, but ${declarer} lets it be read: add a getter, which can return super.${spec.key}`
  const canBeWriteOnly = !spec.options.readOnly && !spec.$isComputed && !spec.$isIdentifier
  return `has only a setter: add a getter${canBeWriteOnly ? ', or declare it with writeOnly: true' : ''}`
}

export function extraSetter(spec: ParamSpec, hasGetter: boolean): string {
  const declarer = declarerOf(spec)
  const fix = hasGetter ? 'remove its setter' : 'replace its setter with a getter'
  if (declarer) return `is computed, and ${declarer} makes it read-only: ${fix}`
  const canBeWritable = hasGetter && !spec.options.dependsOn
  return `is computed and read-only: ${fix}${canBeWritable ? ', or its readOnly: true' : ''}`
}
