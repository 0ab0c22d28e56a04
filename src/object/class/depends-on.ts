// The dependencies among a class's computed properties.
import { fail } from '../../base/errors.js'
import { dashed, unknownName } from '../../base/names.js'
import type { ParamSpec } from '../../paramspec/paramspec.js'

/** All that `spec` depends on, directly or through other computed properties. Throws on a wrong name or a cycle. */
export function dependenciesOf(spec: ParamSpec, specs: readonly ParamSpec[]): Set<ParamSpec> {
  const found = new Set<ParamSpec>()
  const visit = (dependent: ParamSpec, chain: readonly string[]): void => {
    for (const name of dependent.options.dependsOn ?? []) {
      const dependency = specs.find((each) => each.key === name || each.name === dashed(name))
      if (!dependency) {
        const keys = specs.map((each) => each.key)
        fail(
          'unknown-property',
          `${dependent.$label} depends on the unknown property ${unknownName(name, keys)}`,
        )
      }
      const longer = [...chain, dependency.key]
      if (dependency === spec)
        fail('invalid-definition', `${spec.$label} depends on itself: ${longer.join(' → ')}`)
      if (found.has(dependency)) continue
      found.add(dependency)
      visit(dependency, longer)
    }
  }
  visit(spec, [spec.key])
  return found
}
