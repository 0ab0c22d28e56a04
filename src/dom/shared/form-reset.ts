// A reset is announced on the form, which a control may join long after it is bound. So each tree gets
// one listener, which finds the bindings through the form's elements and therefore keeps none alive.
import { invoke, member, tagOf } from './node-members.js'

/** Called when a reset is announced. It returns what to do once the browser has carried it out. */
type ResetHandler = () => () => void

const handlers = new WeakMap<Element, Set<ResetHandler>>()
const seen = new WeakSet<Event>()

function onReset(event: Event): void {
  if (seen.has(event)) return
  seen.add(event)
  const form = event.target as HTMLFormElement
  if (tagOf(form) !== 'form') return
  const elements = [...member(form, 'elements')].flatMap((element) =>
    tagOf(element) === 'select' ? [element, ...(element as HTMLSelectElement).options] : [element],
  )
  const due = new Set(elements.flatMap((element) => [...(handlers.get(element) ?? [])]))
  const steps = [...due].map((handler) => handler())
  const finish = (): void => {
    if (event.defaultPrevented) return
    for (const step of steps) {
      try {
        step()
      } catch (error) {
        reportError(error)
      }
    }
  }
  // After a user's click, microtasks run while the event is still on its way and nothing is reset yet.
  queueMicrotask(() => (event.eventPhase === event.NONE ? finish() : setTimeout(finish)))
}

/** Listens for resets in the tree where the element is now. */
export function listenForResets(element: Element): void {
  for (const root of [member(element, 'ownerDocument'), invoke(element, 'getRootNode')]) {
    if (root !== element) invoke(root, 'addEventListener', 'reset', onReset, true)
  }
}

/** Calls `handler` for each reset of the element's form. Returns a function that stops it. */
export function onFormReset(element: Element, handler: ResetHandler): () => void {
  const own = handlers.get(element) ?? new Set()
  handlers.set(element, own.add(handler))
  listenForResets(element)
  // A control is often bound first and put into a shadow tree straight afterwards.
  if (!member(element, 'isConnected')) queueMicrotask(() => listenForResets(element))
  return () => void own.delete(handler)
}
