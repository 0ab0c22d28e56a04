// What one would write by hand: a class that validates and emits.
import { EventEmitter } from 'eventemitter3'
import { variantOf } from '../variant.js'

const { kind, initial } = variantOf(import.meta.url)

function checked(value) {
  const isValid =
    kind === 'int' ? Number.isInteger(value) && value >= 0 && value <= 1e6 : typeof value === typeof initial
  if (!isValid) throw new RangeError(`Invalid value ${value}`)
  return value
}

export class Model extends EventEmitter {
  #a = initial
  #b = initial
  #c = initial
  #d = initial
  #e = initial

  constructor(values) {
    super()
    if (!values) return
    this.#a = checked(values.a)
    this.#b = checked(values.b)
    this.#c = checked(values.c)
    this.#d = checked(values.d)
    this.#e = checked(values.e)
  }

  get a() {
    return this.#a
  }
  set a(value) {
    if (checked(value) === this.#a) return
    this.#a = value
    this.emit('notify::a', this)
  }

  get b() {
    return this.#b
  }
  set b(value) {
    if (checked(value) === this.#b) return
    this.#b = value
    this.emit('notify::b', this)
  }

  get c() {
    return this.#c
  }
  set c(value) {
    if (checked(value) === this.#c) return
    this.#c = value
    this.emit('notify::c', this)
  }

  get d() {
    return this.#d
  }
  set d(value) {
    if (checked(value) === this.#d) return
    this.#d = value
    this.emit('notify::d', this)
  }

  get e() {
    return this.#e
  }
  set e(value) {
    if (checked(value) === this.#e) return
    this.#e = value
    this.emit('notify::e', this)
  }
}

export const listen = (model, handler) => (model.on('notify::a', handler), handler)
export const unlisten = (model, handler) => model.off('notify::a', handler)
export const onPing = (model, handler) => model.on('ping', handler)

export function bind(source, target) {
  source.on('notify::a', () => (target.a = source.a))
  target.on('notify::a', () => (source.a = target.a))
}
