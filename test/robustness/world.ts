// A few objects and the operations on them. Every callback runs a script of further operations.
import fc from 'fast-check'
import { BindingGroup, GObject, GObjectError, param, signal, SignalGroup, SKIP } from 'gobject-ts'

const KEYS = ['level', 'even', 'kept', 'ratio']
const SIZE = 3
/** Bounds the scripts of one top-level operation, since each may connect more. */
const FUEL = 40

class Planned extends Error {}

const Subject = class extends GObject.with({
  properties: {
    level: param.int({ min: 0, max: 10 }),
    even: param.int({ min: 0, max: 10, check: (value) => value % 2 === 0 }),
    kept: param.int({ min: 0, max: 10 }),
    ratio: param.double({ min: 0, max: 10, lax: true }),
  },
  signals: {
    poll: signal({
      returns: param.int({ min: 0, max: 10 }),
      detailed: true,
      classHandler: 'onPoll',
      accumulator(total, value) {
        current.accumulator?.()
        return Math.max(total, value)
      },
    }),
  },
}) {
  scripts = {}
  #kept = 0
  get kept() {
    return this.#kept
  }
  set kept(value) {
    this.scripts.beforeStore?.()
    this.#kept = value
    this.scripts.afterStore?.()
  }
  onPoll() {
    this.scripts.classHandler?.()
    return 1
  }
  vfuncNotify() {
    this.scripts.vfuncNotify?.()
  }
}

/** The world that the accumulator, which belongs to the class, works for. */
let current

const pick = (list, index) => list[index % list.length]

// Spelled out rather than asked of the ParamSpec, which is under test.
function isValid(key, value) {
  if (typeof value !== 'number' || !(value >= 0 && value <= 10)) return false
  return key === 'ratio' || value % (key === 'even' ? 2 : 1) === 0
}

const operations = {
  assign: (_, { object, key, value }) => (object[key] = value),
  increment: (_, { object, key }) => (object[key] = (object[key] + 2) % 12),
  set: (_, { object, key, otherKey, value, n }) => object.set({ [otherKey]: n, [key]: value }),
  reset: (_, { object, key }) => object.resetProperty(key),
  notify: (_, { object, key }) => object.notify(key),
  emit(world, { object, flag }) {
    if (!isValid('level', object.emit(flag ? 'poll' : 'poll::a'))) world.faults.push('invalid result')
  },
  stop: (_, { object, flag }) => object.stopEmission(flag ? 'poll' : 'notify'),
  throw() {
    throw new Planned()
  },
  catch: (world, { script }) => world.attempt(script),
  frozen: (_, { object, script }) => object.withFrozenNotify(script),
  freeze(world, { object }) {
    object.freezeNotify()
    world.undo.push(() => object.thawNotify())
  },
  block(world, { n }) {
    const { object, id } = pick(world.handlers, n) ?? {}
    object?.blockHandler(id)
    world.undo.push(() => object?.isHandlerConnected(id) && object.unblockHandler(id))
  },
  blockGroup(world) {
    world.signals.block()
    world.undo.push(() => world.signals.unblock())
  },
  undo: (world) => world.undo.pop()?.(),
  connect(world, { object, other, key, value, n, flag, script }) {
    const name = pick(['notify', `notify::${key}`, 'poll', 'poll::a'], n)
    const options = pick([{}, {}, { once: true }, { owner: other }, { signal: world.abort.signal }], n)
    const id = object.connect(name, () => (script(), value), { ...options, after: flag })
    world.handlers.push({ object, id })
  },
  disconnect(world, { n }) {
    const { object, id } = pick(world.handlers, n) ?? {}
    object?.disconnect(id)
  },
  hook: (world, { script }) => world.hooks.push(Subject.addEmissionHook('poll', script)),
  accumulator: (world, { script }) => (world.accumulator = script),
  method(_, { object, n, script }) {
    object.scripts[pick(['beforeStore', 'afterStore', 'classHandler', 'vfuncNotify'], n)] = script
  },
  bind(world, step) {
    const { object, key, other, otherKey } = step
    const binding = object.bindProperty(key, other, otherKey, world.bindingOptions(step))
    world.bindings.push({ binding, object, key, other, otherKey })
  },
  unbind: (world, { n }) => pick(world.bindings, n)?.binding.unbind(),
  groupBind(world, step) {
    world.members.push(world.group.bind(step.key, step.other, step.otherKey, world.bindingOptions(step)))
  },
  groupConnect: (world, { script }) => world.members.push(world.signals.connect('notify', script)),
  groupCallback: (world, { flag, script }) => (world[flag ? 'onBind' : 'onUnbind'] = script),
  leaveGroup: (world, { n }) => pick(world.members, n)?.(),
  swapSource: (world, { object, n }) => (world.group.source = n === 0 ? null : object),
  swapTarget: (world, { object, n }) => (world.signals.target = n === 0 ? null : object),
  abort(world) {
    const { abort } = world
    world.abort = new AbortController()
    abort.abort()
  },
  setData(world, { object, key, script }) {
    const datum = { ends: 0 }
    world.data.push(datum)
    object.setData(key, datum, () => (datum.ends++, script()))
  },
  stealData(_, { object, key }) {
    const datum = object.stealData(key)
    if (datum) datum.ends++
  },
  onDispose(world, { object, script }) {
    const datum = { ends: 0 }
    world.data.push(datum)
    object.onDispose(() => (datum.ends++, script()))
  },
  dispose: (_, { object }) => object.dispose(),
  // Keeps the world from dying out.
  replace(world, { index }) {
    if (world.objects[index].isDisposed) world.everyone.push((world.objects[index] = new Subject()))
  },
}

const COMMON = ['assign', 'assign', 'increment', 'increment', 'emit', 'throw', 'connect', 'bind', 'replace']

function stepsOf(depth, maxLength) {
  const step = fc.record({
    operation: fc.constantFrom(...Object.keys(operations), ...COMMON),
    index: fc.nat(SIZE - 1),
    otherIndex: fc.nat(SIZE - 1),
    key: fc.constantFrom(...KEYS),
    otherKey: fc.constantFrom(...KEYS),
    value: fc.constantFrom(0, 2, 3, 4, 6, 8, 10, -1, 11, 1.5, NaN, '4', null),
    n: fc.nat(10),
    flag: fc.boolean(),
    steps: depth > 0 ? stepsOf(depth - 1, 3) : fc.constant([]),
  })
  return fc.array(step, { maxLength, size: 'max' })
}

export const programs = stepsOf(2, 60)

export class World {
  objects = Array.from({ length: SIZE }, () => new Subject())
  everyone = [...this.objects]
  group = new BindingGroup()
  signals = new SignalGroup(Subject, { onBind: () => this.onBind?.(), onUnbind: () => this.onUnbind?.() })
  abort = new AbortController()
  handlers = []
  bindings = []
  members = []
  hooks = []
  data: { ends: number }[] = []
  undo = []
  faults = []
  /** The operations that ran inside a callback. */
  midway = new Set()
  fuel = 0
  isCalm = false

  run(program) {
    // oxlint-disable-next-line typescript/no-this-alias, unicorn/no-this-assignment
    current = this
    for (const step of program) {
      this.fuel = FUEL
      this.attempt(() => this.#perform(step))
    }
    this.fuel = 0
    while (this.undo.length > 0) this.attempt(this.undo.pop())
    for (const remove of this.hooks) remove()
    this.isCalm = true
    return this
  }

  /** Anything but a planned throw or a refusal is a crash of the library. */
  attempt(action) {
    try {
      action()
    } catch (error) {
      for (const each of error instanceof AggregateError ? error.errors : [error]) {
        const isRefusal = each instanceof GObjectError && each.code !== 'not-frozen'
        if (!isRefusal && !(each instanceof Planned)) this.faults.push(each)
      }
    }
    this.checkValues()
  }

  checkValues() {
    for (const object of this.everyone) {
      for (const key of KEYS) if (!isValid(key, object[key])) this.faults.push(`invalid ${key}`)
    }
  }

  bindingOptions({ n, flag, value, script }) {
    const transform = (given) => {
      this.transforms++
      script()
      return this.isCalm ? SKIP : pick([given, given + 1, value, SKIP], n)
    }
    const extra = pick([{}, { weak: true }, { signal: this.abort.signal }, { syncCreate: false }, {}], n)
    return {
      ...extra,
      transformTo: transform,
      bidirectional: flag,
      ...(flag && { transformFrom: transform }),
    }
  }

  transforms = 0

  /** What is wrong once the trouble is over. It ends by disposing everything. */
  audit() {
    const check = (holds, fault) => holds || this.faults.push(fault)
    for (const { binding, object, other } of this.bindings) {
      check(!binding.isBound || !(object.isDisposed || other.isDisposed), 'bound to a disposed object')
    }
    check(!this.group.source?.isDisposed && !this.signals.target?.isDisposed, 'group on a disposed object')
    for (const object of this.everyone) {
      check(object.getInvocationHint() === undefined, 'still emitting')
      if (object.isDisposed)
        check(!KEYS.some((key) => object.hasHandlers(`notify::${key}`)), 'disposed, heard')
      else for (const key of KEYS) check(this.#hears(object, key, object) === 1, `${key} is muted`)
    }
    if (this.signals.target)
      check(this.#hears(this.signals.target, 'level', this.signals) === 1, 'group muted')
    this.#auditBindings(check)
    for (const object of this.everyone) object.dispose()
    for (const { ends } of this.data) check(ends === 1, `destroyed ${ends} times`)
    return this.faults
  }

  // Bindings are ended one by one, so each must account for a transform of its own.
  #auditBindings(check) {
    const transformsOf = (object, key) => {
      this.transforms = 0
      object.notify(key)
      return this.transforms
    }
    for (const { binding, object, key } of this.bindings.filter((each) => each.binding.isBound)) {
      const before = transformsOf(object, key)
      binding.unbind()
      check(transformsOf(object, key) === before - 1, 'binding is muted')
    }
  }

  #hears(object, key, listener) {
    let count = 0
    listener.connect(`notify::${key}`, () => count++, { once: true })
    object[key] = object[key] === 2 ? 4 : 2
    return count
  }

  #perform(step) {
    const script = () => {
      this.checkValues()
      for (const inner of step.steps) {
        if (this.fuel-- <= 0) return
        this.midway.add(inner.operation)
        this.#perform(inner)
      }
    }
    const [object, other] = [this.objects[step.index], this.objects[step.otherIndex]]
    operations[step.operation](this, { ...step, object, other, script })
  }
}

export const operationNames = Object.keys(operations)
