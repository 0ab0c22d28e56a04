/** The element that matches `selector`, which the page is known to have. */
export function find<T extends Element = HTMLElement>(selector: string, root: ParentNode = document): T {
  return root.querySelector<T>(selector)!
}

/** A copy of a `<template>`'s element. */
export function stamp(selector: string): HTMLElement {
  return document.importNode(
    find<HTMLTemplateElement>(selector).content.firstElementChild as HTMLElement,
    true,
  )
}
