// Which versions a document has. Each has a map of its own, so a peer that writes before it has heard of another
// version cannot spoil that one's entries.
import type { Doc, Map as YMap } from 'yjs'
import { LAYOUT } from './layout.js'
import type { Fault } from './problems.js'

const VERSION_KEY = /^(\d{1,15})\/(\d{1,16})$/

export class Header {
  readonly versions: YMap<unknown>
  /** The entries of this program's version. */
  readonly map: YMap<unknown>
  readonly #ydoc: Doc
  readonly #version: number
  readonly #key: string
  #mayHaveOthers = true

  constructor(ydoc: Doc, { name = 'model', version = 1 }: { name?: string; version?: number }) {
    this.#ydoc = ydoc
    this.#version = version
    this.#key = `${LAYOUT}/${version}`
    this.versions = ydoc.getMap(name)
    this.map = ydoc.getMap(`${name}/${this.#key}`)
  }

  /** Whether it has other versions, and not this one. */
  get isForeign(): boolean {
    return !this.versions.has(this.#key) && this.#other() !== undefined && this.map.size === 0
  }

  fault(): Fault | undefined {
    const [, layout, version] = this.#other() ?? []
    if (layout === undefined) return undefined
    const other = Number(layout) === LAYOUT ? `version ${version}` : `a layout of a later gobject-ts`
    const message = `The document ${this.isForeign ? 'has' : 'also has'} ${other}, and this program shares version ${this.#version}`
    return { code: 'unsupported-version', message }
  }

  /** As one Yjs transaction. */
  write(entries: ReadonlyMap<string, string>, origin: unknown): void {
    if (entries.size === 0) return
    this.#ydoc.transact(() => {
      if (!this.versions.has(this.#key)) this.versions.set(this.#key, true)
      for (const [key, text] of entries) this.map.set(key, text)
    }, origin)
  }

  #other(): RegExpExecArray | undefined {
    if (!this.#mayHaveOthers) return undefined
    for (const key of this.versions.keys()) {
      const match = key !== this.#key && VERSION_KEY.exec(key)
      if (match) return match
    }
    this.#mayHaveOthers = false
    return undefined
  }

  /** Call it when `versions` has changed. */
  outdate(): void {
    this.#mayHaveOthers = true
  }
}
