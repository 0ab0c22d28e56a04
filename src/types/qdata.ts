import { checkFunction, refuseArgument } from '../base/arguments.js'
import { runAll } from '../base/failures.js'
import { withoutTracking } from '../base/reading.js'

interface Entry {
  value: unknown
  destroy: ((value: never) => void) | undefined
}

export function checkDataKey(key: string): void {
  if (typeof key !== 'string') refuseArgument('The key of data', 'a string', key)
}

/** Users' data on an object or a ParamSpec. Keyed by name, so that string keys intern nothing. */
export class DataList {
  readonly #entries = new Map<string, Entry>()

  get(key: string): unknown {
    return this.#entries.get(key)?.value
  }

  set(key: string, value: unknown, destroy?: Entry['destroy']): void {
    checkDataKey(key)
    if (destroy !== undefined) checkFunction('The destroy argument', destroy)
    const old = this.#entries.get(key)
    if (value === undefined) this.#entries.delete(key)
    else this.#entries.set(key, { value, destroy })
    if (old?.destroy) withoutTracking(() => old.destroy!(old.value as never))
  }

  steal(key: string): unknown {
    const value = this.get(key)
    this.#entries.delete(key)
    return value
  }

  /** Destroys the entries, oldest first. As in GLib, destroy functions already find the list empty. */
  clear(): void {
    const entries = [...this.#entries.values()]
    this.#entries.clear()
    runAll(entries, ({ value, destroy }) => destroy?.(value as never))
  }
}
