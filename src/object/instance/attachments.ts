import { checkFunction } from '../../base/arguments.js'
import { runAll, runThen } from '../../base/failures.js'
import type { Resource } from '../../base/lifetime.js'
import { withoutTracking } from '../../base/reading.js'
import { checkDataKey, DataList } from '../../types/qdata.js'

const asSet = (resources: Resource | Set<Resource> | undefined): Set<Resource> =>
  resources instanceof Set ? resources : new Set(resources && [resources])

/** What ends when an object is disposed: its resources and its qdata. An object has none until it needs them. */
export class Attachments {
  isDisposed = false
  /** Most objects have one resource at most, and a Set would be a third of their size. */
  #resources: Resource | Set<Resource> | undefined
  #dataList: DataList | undefined
  /** Set at the last step of disposal, after which nothing would run a destroy function. */
  #isDataDestroyed = false

  get data(): DataList {
    return (this.#dataList ??= new DataList())
  }

  setData<T>(key: string, value: T | undefined, destroy?: (value: T) => void): void {
    if (!this.#isDataDestroyed || destroy === undefined) return this.data.set(key, value, destroy)
    checkDataKey(key)
    checkFunction('The destroy argument', destroy)
    this.data.set(key, undefined)
    if (value !== undefined) withoutTracking(() => destroy(value))
  }

  add(resource: Resource): void {
    this.#resources = this.#resources === undefined ? resource : asSet(this.#resources).add(resource)
  }

  remove(resource: Resource): void {
    if (this.#resources === resource) this.#resources = undefined
    else if (this.#resources instanceof Set) this.#resources.delete(resource)
  }

  releaseAll(): void {
    const resources = (this.#resources = asSet(this.#resources))
    const inOrder = [...resources].sort((a, b) => (a.isCallback ? 1 : 0) - (b.isCallback ? 1 : 0))
    runThen(
      () => runAll(inOrder, (resource) => resources.has(resource) && resource.release()),
      () => {
        this.#resources = undefined
        this.#isDataDestroyed = true
        this.#dataList?.clear()
      },
    )
  }
}
