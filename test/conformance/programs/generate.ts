import { random } from '../harness.js'
import { DETAILED, NONE, NOTIFY } from './subject.js'

const ROUTINES = 3
const PER_THEME = 50

/** Each theme opens with steps of the first list and goes on with the second. Repeats add weight. */
const THEMES = {
  signals: ['on on on on class', 'emit emit emit emit emit stop stop on off block unblock has'],
  hooks: ['hook hook hook on class', 'emit emit emit emit hook unhook on stop'],
  notification: ['on on on class', 'set set set both notify freeze thaw thaw stop on off block unblock has'],
  bindings: ['bind bind on', 'set set set set both notify freeze thaw bind unbind stop dispose'],
  bindingGroup: ['follow follow source on', 'set set set both source source follow freeze thaw dispose'],
  signalGroup: [
    'join join join join on mute',
    'target target emit emit emit emit mute unmute unmute stop has dispose',
  ],
  qdata: ['put put put watch', 'put put put get get take drop dispose dispose'],
  disposal: ['on on bind follow source join target put watch hook', 'emit emit set set freeze thaw dispose'],
}

/** The same number of programs on each theme. */
export function generate(seed: number): string[] {
  const dice = random(seed)
  return Object.keys(THEMES).flatMap((theme) => Array.from({ length: PER_THEME }, () => program(dice, theme)))
}

function program({ int, pick, chance }, theme: string): string {
  // A program keeps to few objects and signals, or its steps would seldom meet.
  const isAboutSignals = theme === 'signals' || theme === 'hooks'
  const lastObject = isAboutSignals || theme === 'notification' ? int(0, 1) : int(1, 3)
  const anySignal = () => int(0, theme === 'hooks' ? NOTIFY - 1 : NOTIFY)
  const isAboutNotify = ['notification', 'bindings', 'bindingGroup'].includes(theme)
  const signals = isAboutNotify ? [NOTIFY] : Array.from({ length: int(1, 2) }, anySignal)

  const object = () => int(0, lastObject)
  const objectOrNone = () => (chance(0.15) ? NONE : object())
  const owner = () => (chance(0.3) ? object() : NONE)
  const property = () => pick([0, 0, 0, 1, 1, 2])
  const slot = () => int(0, 5)
  const key = () => int(0, 4)
  const flag = () => Number(chance(0.4))
  const routine = () => (chance(0.6) ? int(0, ROUTINES - 1) : 9)
  const transform = () => pick([0, 0, 1, 2, 3])
  const channel = (s = pick(signals)) => [s, DETAILED.includes(s) ? pick([0, 0, 1, 1, 2]) : 0]
  const argumentsOf = {
    set: (p = property()) => [object(), p, int(0, p === 2 ? 5 : 9)],
    both: () => [object(), int(0, 9), int(0, 9)],
    notify: () => [object(), property()],
    freeze: () => [object()],
    thaw: () => [object()],
    emit: () => [object(), ...channel()],
    stop: () => [object()],
    has: () => [object(), ...channel()],
    class: () => [object(), routine()],
    on: () => [slot(), object(), ...channel(), flag(), owner(), routine()],
    off: () => [slot()],
    block: () => [slot()],
    unblock: () => [slot()],
    hook: () => [slot(), ...channel(), routine()],
    unhook: () => [slot()],
    bind: () => [slot(), object(), property(), object(), property(), flag(), flag(), transform(), routine()],
    unbind: () => [slot()],
    follow: () => [property(), object(), property(), flag(), transform(), routine()],
    source: () => [objectOrNone()],
    join: () => [...channel(), flag(), owner(), routine()],
    target: () => [objectOrNone()],
    mute: () => [],
    unmute: () => [],
    put: () => [object(), key(), int(0, 9), routine()],
    drop: () => [object(), key()],
    take: () => [object(), key()],
    get: () => [object(), key()],
    watch: () => [object(), routine()],
    dispose: () => [object()],
  }
  const steps = (words: string, count: number) =>
    Array.from({ length: count }, () => {
      const word = pick(chance(0.05) ? Object.keys(argumentsOf) : words.split(' '))
      return word + argumentsOf[word]().join('')
    }).join(' ')

  const [opening, rest] = THEMES[theme]
  const routines = Array.from({ length: ROUTINES }, () => steps(rest, int(1, 3)))
  return [`${steps(opening, int(3, 8))} ${steps(rest, int(4, 10))}`, ...routines].join('/')
}
