import { useMemo } from 'react'
import { checkFunction, refuseArgument } from '../base/arguments.js'
import { refuseForeign } from '../base/copies.js'
import { GObject, type Path, type PathValue } from '../core.js'
import { ListModel } from '../list/index.js'
import { computedSource } from './computed-source.js'
import { listSource } from './list-source.js'
import { pathSource } from './path-source.js'
import { constantSource, useSource, type Source } from './source.js'

type Undotted<K> = K extends `${string}.${string}` ? never : unknown

const noValue = constantSource(undefined)
const noItems = constantSource<readonly GObject[]>(Object.freeze([]))

function valueSource(where: string, object: unknown, path: string): Source<unknown> {
  if (object !== null && object !== undefined && !(object instanceof GObject)) {
    refuseForeign(where, object)
    refuseArgument(where, 'a GObject or null', object)
  }
  if (typeof path !== 'string') refuseArgument(where, "a property's name", path)
  return object ? pathSource(object, path) : noValue
}

function itemsSource(list: unknown): Source<readonly GObject[]> {
  if (list === null || list === undefined) return noItems
  if (list instanceof ListModel) return listSource(list as ListModel<GObject>)
  refuseForeign('useList()', list)
  return refuseArgument('useList()', 'a ListModel or null', list)
}

/**
 * The result of `getter`. The component renders again when a property or list that it read changes the result.
 * `deps` lists the props and state that it uses, as for `useMemo`; without it, each new function is run.
 * What it throws is thrown while rendering.
 */
export function useComputed<T>(getter: () => T, deps?: readonly unknown[]): T {
  checkFunction('useComputed()', getter)
  if (deps !== undefined && !Array.isArray(deps))
    refuseArgument('useComputed()', 'an array of dependencies', deps)
  return useSource(useMemo(() => computedSource(getter), deps ?? [getter]))
}

/** A property's value. The component renders again when it changes. To change it, write to the object. */
export function useProperty<T extends GObject, K extends string>(
  object: T,
  name: Path<T, K> & NoInfer<Undotted<K>>,
): PathValue<T, K>
/** A property's value, or undefined while there is no object. */
export function useProperty<T extends GObject, K extends string>(
  object: T | null | undefined,
  name: Path<T, K> & NoInfer<Undotted<K>>,
): PathValue<T, K> | undefined
export function useProperty(object: unknown, name: string): unknown {
  if (typeof name === 'string' && name.includes('.')) {
    refuseArgument('useProperty()', 'one name (usePath() takes a path)', name)
  }
  return useSource(useMemo(() => valueSource('useProperty()', object, name), [object, name]))
}

/** The value at a path such as `'user.address.city'`. It follows swapped links, and is undefined while one is null. */
export function usePath<T extends GObject, K extends string>(object: T, path: Path<T, K>): PathValue<T, K>
/** The value at a path, or undefined while there is no object or a link is null. */
export function usePath<T extends GObject, K extends string>(
  object: T | null | undefined,
  path: Path<T, K>,
): PathValue<T, K> | undefined
export function usePath(object: unknown, path: string): unknown {
  return useSource(useMemo(() => valueSource('usePath()', object, path), [object, path]))
}

/** A list's items as a frozen array, the same one until they change. It is empty while there is no list. */
export function useList<T extends GObject>(list: ListModel<T> | null | undefined): readonly T[]
export function useList(list: unknown): readonly GObject[] {
  return useSource(useMemo(() => itemsSource(list), [list]))
}
