// One-way bindings from a path, or from several, to one property.
import { checkFunction, checkOptions, refuseArgument } from '../../base/arguments.js'
import { endWithAny } from '../../base/lifetime.js'
import { SKIP } from '../../base/skip.js'
import type { GObject } from '../../object/gobject.js'
import type { HasProperties, Named, ValueAt, WritableName } from '../../object/inference/members.js'
import type { CheckedSources, Path, PathValue, SourceValues } from '../../object/inference/paths.js'
import { endOptions, lifetimesOf, type EndOptions } from '../../object/instance/connection.js'
import { Internals } from '../../object/instance/internals.js'
import type { ParamSpec } from '../../paramspec/paramspec.js'
import { Snapshot } from '../../tracking/in-place.js'
import { markFedLate, targetsOf } from '../binding-side.js'
import { PropertyPath } from '../path.js'
import { asOneWave, fedLate, give, prepareTransfer } from '../transfer.js'
import { chooseTransform } from '../transforms.js'

type Source = readonly [object: GObject, path: string]
type Combine = (...values: unknown[]) => unknown

const pathOf = ([object, path]: Source): PropertyPath => new PropertyPath(object, path)

function bindSources(
  sources: readonly Source[],
  target: GObject,
  name: string,
  combine: Combine,
  options: EndOptions,
  paths?: readonly PropertyPath[],
): () => void {
  const internals = Internals.live('A binding', target)
  const property = internals.property(name)
  property.checkWritable()
  const lifetimes = [
    internals,
    ...sources.map(([object]) => Internals.live('A binding', object)),
    ...lifetimesOf(options),
  ]
  paths ??= sources.map(pathOf)
  if (options.signal?.aborted) return () => {}

  const binding = { isBound: true }
  let last: Snapshot[] | undefined
  const update = (): void => {
    const values = paths.map((path) => path.read())
    // After a batch several sources notify, and the first already brings all the new values.
    if (last && paths.every((path, index) => path.isSame(last![index]!, values[index]))) return
    last = values.map((value) => new Snapshot(value))
    const value = combine(...values)
    if (value === SKIP || !binding.isBound) return
    const intake =
      internals.isGuarded && prepareTransfer(target, { binding, property, value, answer: undefined })
    if (intake) intake.store()
    else give(target, target.$values, property, value)
  }
  targetsOf.set(update, target)
  if (paths.some((path) => path.isComputed) || sources.some(([object]) => fedLate.has(object)))
    markFedLate(target)
  for (const path of paths) path.follow(update)
  const unbind = endWithAny(lifetimes, () => {
    binding.isBound = false
    for (const path of paths) path.stop()
  })
  try {
    asOneWave(update)
  } catch (error) {
    unbind()
    throw error
  }
  return unbind
}

/**
 * Keeps a property equal to what `combine` makes of several properties or paths, clamped as in any binding:
 * `bindMany([[rect, 'width'], [unit, 'name']], label, 'text', (width, name) => `${width} ${name}`)`.
 * Returns a function that unbinds. Disposing the target or any source unbinds too.
 */
export function bindMany<const Sources extends readonly Source[], Q, L extends string>(
  sources: Sources & NoInfer<CheckedSources<Sources>>,
  target: GObject & HasProperties<Q>,
  targetName: Named<L, WritableName<Q>>,
  combine: NoInfer<(...values: SourceValues<Sources>) => ValueAt<Q, L> | typeof SKIP>,
  options?: EndOptions,
): () => void
export function bindMany(
  sources: readonly Source[],
  target: GObject,
  targetName: string,
  combine: (...values: never) => unknown,
  options: EndOptions = {},
): () => void {
  const isPair = (source: unknown): boolean => Array.isArray(source) && source.length === 2
  if (!Array.isArray(sources) || !sources.every(isPair))
    refuseArgument('bindMany()', '[object, path] pairs', sources)
  checkFunction('bindMany()', combine)
  checkOptions('bindMany()', options, endOptions)
  return bindSources(sources, target, targetName, combine as Combine, options)
}

/**
 * Keeps a property in step with the value at a path. Without `transformTo`, values convert as in any binding,
 * and the target has its default while a link is null. Returns a function that unbinds.
 */
export function bindPath<S extends GObject, K extends string, Q, L extends string>(
  source: S,
  path: Path<S, K>,
  target: GObject & HasProperties<Q>,
  targetName: Named<L, WritableName<Q>>,
  options?: NoInfer<EndOptions & { transformTo?: (value: PathValue<S, K>) => ValueAt<Q, L> | typeof SKIP }>,
): () => void
export function bindPath(
  source: GObject,
  path: string,
  target: GObject,
  targetName: string,
  options: EndOptions & { transformTo?: (value: never) => unknown } = {},
): () => void {
  checkOptions('bindPath()', options, { ...endOptions, transformTo: 'function' })
  Internals.live('A binding', source)
  const { spec } = Internals.live('A binding', target).property(targetName)
  const from = new PropertyPath(source, path)
  const transform = (options.transformTo as Combine | undefined) ?? converting(from, spec)
  return bindSources([[source, path]], target, targetName, transform, options, [from])
}

/** Throws if the values at the path do not convert: at once where its classes tell, and else when they come. */
function converting(path: PropertyPath, to: ParamSpec): Combine {
  let from = path.spec
  let convert = from && chooseTransform(from, to, {}, 'transformTo')
  return (value) => {
    if (value === undefined) return to.defaultValue
    if (from !== path.spec) [convert, from] = [chooseTransform(path.spec!, to, {}, 'transformTo'), path.spec]
    return convert!(value)
  }
}
