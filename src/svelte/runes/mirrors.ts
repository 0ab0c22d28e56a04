// Svelte's stand-ins for properties and lists: the entries of reactive maps.
// The reaction that made a map does not depend on its entries, so it matters who makes each.
import { untrack } from 'svelte'
import { SvelteMap } from 'svelte/reactivity'
import { ListModel, ListStore } from '../../list/index.js'
import type { Values } from '../../object/storage/values.js'
import type { Mirror } from '../../tracking/bridges.js'
import type { Source } from '../../tracking/source.js'
import { createProbe } from './probe.js'

/** A number of mirrors. It is collected with the last of them. */
class Page {
  readonly entries: SvelteMap<number, number>
  /** The keys below this one are free. */
  free: number

  constructor(size: number) {
    this.entries = new SvelteMap(Array.from({ length: size }, (_, key) => [key, 0]))
    this.free = size
  }
}

const SHARED_PAGE_SIZE = 256
let shared: Page | undefined

/** A page with room that no reader made. Undefined if a new one is due and nothing is tracking. */
function findSharedPage(): Page | undefined {
  if (!shared?.free) createProbe(() => (shared = new Page(SHARED_PAGE_SIZE)))()
  return shared?.free ? shared : undefined
}

class Entry implements Mirror {
  #page: Page | undefined
  #key = -1
  #changes = 0

  constructor(page: Page | undefined) {
    if (page) this.#enter(page)
  }

  read(): void {
    if (this.#page === undefined) this.#enter(findSharedPage())
    this.#page?.entries.get(this.#key)
  }

  change(): void {
    // Svelte would refuse the write in a `$derived` or in markup, when the object has already changed.
    untrack(() => this.#page?.entries.set(this.#key, ++this.#changes))
  }

  #enter(page: Page | undefined): void {
    this.#page = page
    if (page) this.#key = --page.free
  }
}

/** The pages of the objects that reactions have just constructed. */
let reserved: WeakMap<object, Page> | undefined

/** Exempts the running reaction from the object that it is constructing. */
export function reserveMirrors(values: Values): void {
  // A view changes with its source, which its reader would otherwise never hear of.
  if (values.owner instanceof ListModel && !(values.owner instanceof ListStore)) return
  if (reserved === undefined) {
    reserved = new WeakMap()
    // By then the reaction has ended, and a shared page does as well for what it did not read.
    void Promise.resolve().then(() => (reserved = undefined))
  }
  reserved.set(values, new Page(values.length))
}

export function createMirror(source: Source): Mirror {
  return new Entry(reserved?.get(source.owner.values))
}
