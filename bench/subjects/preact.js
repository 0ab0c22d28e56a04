import { batch, effect, signal } from '@preact/signals-core'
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
    return this.#a.value
  }
  set a(value) {
    this.#a.value = value
  }

  get b() {
    return this.#b.value
  }
  set b(value) {
    this.#b.value = value
  }

  get c() {
    return this.#c.value
  }
  set c(value) {
    this.#c.value = value
  }

  get d() {
    return this.#d.value
  }
  set d(value) {
    this.#d.value = value
  }

  get e() {
    return this.#e.value
  }
  set e(value) {
    this.#e.value = value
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
  batch(() => {
    model.a = model.b = model.c = model.d = model.e = value
  })
}

export { batch, computed, effect } from '@preact/signals-core'
export const read = (derived) => derived.value
