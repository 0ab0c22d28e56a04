import { configure, makeObservable, observable, observe, runInAction } from 'mobx'
import { variantOf } from '../variant.js'

configure({ enforceActions: 'never' })
const { initial } = variantOf(import.meta.url)
const annotations = { a: observable, b: observable, c: observable, d: observable, e: observable }

export class Model {
  constructor(values) {
    this.a = values ? values.a : initial
    this.b = values ? values.b : initial
    this.c = values ? values.c : initial
    this.d = values ? values.d : initial
    this.e = values ? values.e : initial
    makeObservable(this, annotations)
  }
}

// `observe` is MobX's cheapest way to listen.
export const listen = (model, handler) => observe(model, 'a', handler)
export const unlisten = (_model, stop) => stop()

export function bind(source, target) {
  observe(source, 'a', () => (target.a = source.a))
  observe(target, 'a', () => (source.a = target.a))
}

export function writeAll(model, value) {
  runInAction(() => (model.a = model.b = model.c = model.d = model.e = value))
}

export { autorun as effect, computed, runInAction as batch } from 'mobx'
export const read = (derived) => derived.get()
