// A value assigned to a custom element before its upgrade becomes an own property, which hides the setter of
// the class. Some classes look for such properties, so it is assigned anyway, and handed over afterwards.
//
// No event announces an upgrade. It comes with the definition or with insertion into a page, so both are
// watched, and a timer covers what an observer of the document cannot see, such as shadow trees.
import { invoke, member, tagOf } from '../shared/node-members.js'

interface Early {
  /** The element's prototype before the upgrade. */
  readonly base: object
  readonly values: Map<string, unknown>
}

const POLL_MS = 100

const early = new WeakMap<Element, Early>()
/** The elements that wait for a definition, under the promise that the registry keeps for their name. */
const undefinedYet = new WeakMap<Promise<unknown>, WeakRef<Element>[]>()
/** The elements that have a definition, and wait to be inserted. */
const detached = new Set<WeakRef<Element>>()
let observer: MutationObserver | undefined
let timer: ReturnType<typeof setInterval> | undefined

const nameOf = (element: Element): string =>
  tagOf(element).includes('-') ? tagOf(element) : (invoke(element, 'getAttribute', 'is') ?? '')

/** Whether the element is a custom one that does not have its class yet. */
export function awaitsUpgrade(element: Element): boolean {
  return nameOf(element).includes('-') && !invoke(element, 'matches', ':defined')
}

function classDeclares(element: Element, base: object, key: string): boolean {
  let prototype = Reflect.getPrototypeOf(element)
  while (prototype && prototype !== base && !Object.hasOwn(prototype, key))
    prototype = Reflect.getPrototypeOf(prototype)
  return prototype !== null && prototype !== base
}

function handOver(element: Element, base: object, key: string, value: unknown): void {
  const isOwn = Object.hasOwn(element, key)
  if (classDeclares(element, base, key)) {
    const hasTakenIt = !isOwn && !(key in base) && Object.is(Reflect.get(element, key), value)
    if (hasTakenIt) return
    const latest: unknown = isOwn ? Reflect.get(element, key) : value
    Reflect.deleteProperty(element, key)
    Object.assign(element, { [key]: latest })
  } else if (isOwn) {
    // A field of the class has overwritten the value.
    Object.assign(element, { [key]: value })
  }
}

/** Hands over the early values if the element is upgraded. Returns whether nothing is left to wait for. */
function settle(element: Element): boolean {
  const entry = early.get(element)
  if (!entry) return true
  if (awaitsUpgrade(element)) return false
  early.delete(element)
  for (const [key, value] of entry.values) {
    try {
      // An element that is bound in its own constructor has had its class all along.
      if (Reflect.getPrototypeOf(element) !== entry.base) handOver(element, entry.base, key, value)
    } catch (error) {
      reportError(error)
    }
  }
  return true
}

function sweep(): void {
  for (const ref of detached) {
    const element = ref.deref()
    if (!element || settle(element)) detached.delete(ref)
  }
  if (detached.size === 0) {
    observer?.disconnect()
    clearInterval(timer)
    observer = timer = undefined
  } else if (timer === undefined) {
    timer = setInterval(sweep, POLL_MS)
    // Under a simulated DOM, the timer must not keep Node running.
    ;(timer as { unref?: () => void }).unref?.()
    if (typeof MutationObserver === 'undefined') return
    observer = new MutationObserver(sweep)
    observer.observe(document, { childList: true, subtree: true })
  }
}

function awaitDefinition(element: Element): void {
  // The document of a template has no window.
  const view = member(member(element, 'ownerDocument'), 'defaultView') ?? globalThis
  const scoped = (element as { customElementRegistry?: CustomElementRegistry | null }).customElementRegistry
  const registry = scoped ?? (view as { customElements?: CustomElementRegistry }).customElements
  const defined = registry?.whenDefined(nameOf(element))
  if (!defined || undefinedYet.get(defined)?.push(new WeakRef(element))) return
  undefinedYet.set(defined, [new WeakRef(element)])
  watchAfter(defined)
}

let isSweepDue = false

function watchAfter(defined: Promise<unknown>): void {
  function watch(): void {
    for (const ref of undefinedYet.get(defined)!) detached.add(ref)
    undefinedYet.delete(defined)
    // A name that is defined gives a new promise each time, and one sweep serves them all.
    if (isSweepDue) return
    isSweepDue = true
    queueMicrotask(() => {
      isSweepDue = false
      sweep()
    })
  }
  // It rejects for a name that can never be defined.
  defined.then(watch, () => {})
}

/** Assigns a property so that a custom element's class gets it, however late. False if it is read-only. */
export function assignProperty(element: Element, key: string, value: unknown): boolean {
  const prototype = Reflect.getPrototypeOf(element)!
  if (awaitsUpgrade(element)) {
    if (!early.has(element)) {
      early.set(element, { base: prototype, values: new Map() })
      queueMicrotask(() => settle(element) || awaitDefinition(element))
    }
    early.get(element)!.values.set(key, value)
  } else settle(element)
  const mayBeHidden = tagOf(element) === 'form' && key in prototype
  return Reflect.set(mayBeHidden ? prototype : element, key, value, element)
}
