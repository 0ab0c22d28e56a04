// A form's named controls hide its members, as in `<button name="remove">`, and named forms and images hide
// those of their document. Any node that may be one of the two is therefore reached through its prototype.

type Method = (...args: never[]) => unknown

/** `node[key]`, whatever the page has named `key`. */
export function member<N extends object, K extends keyof N>(node: N, key: K): N[K] {
  const prototype = Object.getPrototypeOf(node) as object | null
  return prototype && key in prototype ? (Reflect.get(prototype, key, node) as N[K]) : node[key]
}

/** `node[key](...args)`, whatever the page has named `key`. */
export function invoke<N extends Record<K, Method>, K extends keyof N>(
  node: N,
  key: K,
  ...args: Parameters<N[K]>
): ReturnType<N[K]> {
  return Reflect.apply(member(node, key), node, args) as ReturnType<N[K]>
}

export const tagOf = (element: Element): string => member(element, 'localName')
export const parentOf = (node: Node): ParentNode | null => member(node, 'parentNode')
