import { accumulators, GObject, param, signal } from 'gobject-ts'

export const PROPERTIES = ['x', 'y', 'z']
export const SIGNALS = 'early late closing again handled winner total bare encore notify'.split(' ')
export const DETAILED = [0, 1, 3, 9]
export const NOTIFY = 9
export const NONE = 4

export const signalName = (s, d) => (d ? `${SIGNALS[s]}::${PROPERTIES[d - 1]}` : SIGNALS[s])

/** The class that programs work on, as driver.c defines it. It reports to whatever `listener` returns. */
export function defineSubject(listener) {
  const sum = (total, value, { isFirst, stop }) => {
    listener().say(`${isFirst ? 'first' : 'sum'}${total + value}`)
    if (total + value >= 5) stop()
    return total + value
  }
  const returns = param.int()
  const declare = (options) => signal({ params: [param.int()], classHandler: 'handle', ...options })
  return class Subject extends GObject.with({
    properties: {
      x: param.int({ min: 0, max: 9 }),
      y: param.int({ min: 0, max: 9 }),
      z: param.int({ min: 0, max: 5 }),
    },
    signals: {
      early: declare({ run: 'first', detailed: true }),
      late: declare({ detailed: true, returns }),
      closing: declare({ run: 'cleanup', returns }),
      again: declare({ detailed: true, noRecurse: true, returns, accumulator: sum }),
      handled: declare({ returns: param.boolean(), accumulator: accumulators.trueHandled }),
      winner: declare({ run: 'cleanup', returns, accumulator: accumulators.firstWins }),
      total: declare({ run: 'cleanup', returns, accumulator: sum }),
      bare: declare({ noRecurse: true, returns, classHandler: undefined }),
      encore: declare({ run: 'cleanup', noRecurse: true }),
    },
  }) {
    handle(argument) {
      return listener().classHandler(this, argument)
    }

    vfuncNotify(pspec) {
      this.handle(pspec)
    }
  }
}
