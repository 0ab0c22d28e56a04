import { effect, endBatch, signal, startBatch } from './own-alien-signals.js'
import { variantOf } from '../variant.js'

const { initial } = variantOf(import.meta.url)

export class Model {
  #a
  #b
  #c
  #d
  #e

  constructor(values) {
    this.#a = signal(values ? values.a : initial)
    this.#b = signal(values ? values.b : initial)
    this.#c = signal(values ? values.c : initial)
    this.#d = signal(values ? values.d : initial)
    this.#e = signal(values ? values.e : initial)
  }

  get a() {
    return this.#a()
  }
  set a(value) {
    this.#a(value)
  }

  get b() {
    return this.#b()
  }
  set b(value) {
    this.#b(value)
  }

  get c() {
    return this.#c()
  }
  set c(value) {
    this.#c(value)
  }

  get d() {
    return this.#d()
  }
  set d(value) {
    this.#d(value)
  }

  get e() {
    return this.#e()
  }
  set e(value) {
    this.#e(value)
  }
}

export const listen = (model, handler) =>
  effect(() => {
    handler(model.a)
  })
export const unlisten = (_model, stop) => stop()

export function bind(source, target) {
  effect(() => {
    target.a = source.a
  })
  effect(() => {
    source.a = target.a
  })
}

export function writeAll(model, value) {
  startBatch()
  model.a = model.b = model.c = model.d = model.e = value
  endBatch()
}

export { computed, effect } from './own-alien-signals.js'
export const read = (derived) => derived()

export function batch(action) {
  startBatch()
  try {
    action()
  } finally {
    endBatch()
  }
}
