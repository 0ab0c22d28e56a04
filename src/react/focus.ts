// The fields of a draft know nothing of each other, so each bad one asks for the focus, and the first gets it.
const FOLLOWING = 4

const asking = /* @__PURE__ */ new WeakMap<object, HTMLElement[]>()

function focusFirst(elements: HTMLElement[]): void {
  elements.sort((a, b) => (a.compareDocumentPosition(b) & FOLLOWING ? -1 : 1))
  // A hidden or disabled one does not take it.
  for (const element of elements) {
    element.focus()
    if ((element.getRootNode() as Partial<DocumentOrShadowRoot>).activeElement === element) return
  }
}

export function askForFocus(form: object, element: HTMLElement): void {
  const others = asking.get(form)
  if (others) return void others.push(element)
  const elements = [element]
  asking.set(form, elements)
  void Promise.resolve().then(() => {
    asking.delete(form)
    focusFirst(elements)
  })
}
