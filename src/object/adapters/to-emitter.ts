import { EventEmitter } from 'eventemitter3'
import { checkOptions } from '../../base/arguments.js'
import { runAll } from '../../base/failures.js'
import { SKIP } from '../../base/skip.js'
import type { ParamSpec } from '../../paramspec/paramspec.js'
import type { GObject } from '../gobject.js'
import type { ArgsAt, HasSignals } from '../inference/members.js'
import { endOptions, type EndOptions } from '../instance/connection.js'
import { Internals } from '../instance/internals.js'

const spellings = ({ name, key }: { name: string; key: string }): string[] => [
  name,
  key,
  name.replaceAll('-', '_'),
]

/**
 * An eventemitter3 that repeats the object's signals, under `name` and `name::detail`, for code that
 * expects `on` and `off`. Listeners get `(object, ...args)` and have no say in a signal's result.
 */
export function toEmitter<Self extends GObject, S>(
  object: Self & HasSignals<S>,
  options?: EndOptions,
): EventEmitter<{ [K in keyof S]: (emitter: Self, ...args: ArgsAt<S, K>) => void }>
export function toEmitter(object: GObject, options: EndOptions = {}): unknown {
  Internals.live('toEmitter()', object)
  checkOptions('toEmitter()', options, endOptions)
  const emitter = new EventEmitter()
  for (const signal of object.$values[0].classInfo().members.signals) {
    const repeat = (_: GObject, ...args: readonly unknown[]): typeof SKIP => {
      const { detail } = object.getInvocationHint()!
      const details =
        detail === undefined ? [] : signal.name === 'notify' ? spellings(args[0] as ParamSpec) : [detail]
      const names = spellings(signal).flatMap((name) => [name, ...details.map((each) => `${name}::${each}`)])
      runAll(new Set(names), (name) => emitter.emit(name, object, ...args))
      return SKIP
    }
    object.connect(signal.name, repeat, options)
  }
  return emitter
}
