import { GObject, ListStore, param } from 'gobject-ts'

export class Shape extends GObject.with({
  properties: {
    left: param.int(),
    right: param.int({ default: 10 }),
    next: param.object(() => Shape),
    children: ListStore.param(() => Shape, { readOnly: true }),
    friends: param.array(param.object(() => Shape)),
    named: param.record(param.object(() => Shape)),
    hovered: param.object(() => Shape, { transient: true }),
    width: param.int({ computed: true }),
  },
  rules: { ordered: ({ left, right }) => left <= right },
}) {
  get width() {
    return this.right - this.left
  }
}

export class Label extends Shape.with({
  properties: {
    text: param.string(),
    serial: param.int({ readOnly: true }),
    at: param.date({ nullable: true }),
  },
}) {
  #text = ''
  get text() {
    return this.#text
  }
  set text(value) {
    this.#text = value
  }
  shout() {
    this.#text += '!'
    this.notify('text')
  }
  stamp(serial) {
    this.setOwnProperty('serial', serial)
  }
}

export function chain(length) {
  let head = null
  for (let left = 0; left < length; left++) head = new Shape({ left: -left, next: head })
  return head
}

export async function isCollected(reference) {
  await new Promise((resolve) => setTimeout(resolve))
  globalThis.gc()
  return reference.deref() === undefined
}
