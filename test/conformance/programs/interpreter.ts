// Runs the programs described in README.md on this package. driver.c is its twin.
import { BindingGroup, quark, SignalGroup, SKIP } from 'gobject-ts'
import { defineSubject, NONE, NOTIFY, PROPERTIES, signalName, SIGNALS } from './subject.js'

const SLOTS = [0, 1, 2, 3, 4, 5]
const KEYS = ['k0', 'k1', 'k2', 'k3', 'k4']

let world
const Subject = defineSubject(() => world)

/** The trace of a program. */
export function interpret(program: string): string {
  world = new World(program.split('/'))
  try {
    world.run(world.routines[0])
    return world.report()
  } finally {
    for (const hook of world.hooks) hook?.remove()
  }
}

class World {
  routines
  trace = []
  unordered = []
  uses = Array(10).fill(0)
  hooking = Array(10).fill(0)
  depth = 0
  ticks = 0
  transforms = 0
  disposing = false
  raw = false
  /** True while nothing has happened that could reorder GLib's arrays of qdata and weak references. */
  tidy = true
  sortsData = false
  objects = [new Subject(), new Subject(), new Subject(), new Subject(), null]
  state = this.objects.map(() => ({
    freezes: 0,
    routine: 9,
    watchers: 0,
    gone: false,
    inHook: false,
    linked: false,
  }))
  handlers = []
  hooks = []
  bindings = []
  followers = new BindingGroup()
  members = []
  moving = false
  reordered = false
  listeners = new SignalGroup(Subject, {
    onBind: (target) => this.say(`bound${this.objects.indexOf(target)}`),
    // Allowance: disposal-order.
    onUnbind: () => (this.disposing && !this.raw ? this.unordered : this.trace).push('unbound'),
  })
  mutes = 0
  joined = 0
  targeted = false
  owners = new Set()
  orphaned = false

  constructor(routines) {
    this.routines = routines
  }

  say(text) {
    this.trace.push(text)
  }

  live(o) {
    return this.state[o].gone ? null : this.objects[o]
  }

  run(steps) {
    for (const [, word, digits] of steps.matchAll(/([a-z]+)(\d*)/g)) {
      const args = digits.split('').map(Number)
      if (!['put', 'get', 'watch', 'dispose'].includes(word)) this.tidy = false
      if (word in plainSteps) plainSteps[word](this, ...args)
      else if (word in groupSteps) {
        if (!this.moving && !this.disposing) this.move(() => groupSteps[word](this, ...args))
      } else if (this.live(args[0])) objectSteps[word](this, this.live(args[0]), ...args)
    }
  }

  move(action) {
    this.moving = true
    action()
    this.moving = false
  }

  perform(routine) {
    if (routine + 1 >= this.routines.length || this.uses[routine]++ >= 2) return
    this.say('[')
    this.depth++
    this.run(this.routines[routine + 1])
    this.depth--
    this.say(']')
  }

  /** Logs a call and runs its routine. Returns the callback's answer. */
  called(kind, slot, routine, object, argument) {
    const { signal, detail, stage } = object.getInvocationHint()
    const o = this.objects.indexOf(object)
    const answer = (this.ticks++ + slot) % 4
    const where = `${SIGNALS.indexOf(signal.name)}${PROPERTIES.indexOf(detail) + 1}${stage[0]}`
    this.say(`${kind}${slot}@${o}:${where}${signal.name === 'notify' ? object[argument.name] : argument}`)
    const wasInHook = this.state[o].inHook
    this.state[o].inHook = kind === 'k'
    this.perform(routine)
    this.state[o].inHook = wasInHook
    return signal.name === 'handled' && kind !== 'k' ? answer === 3 : answer
  }

  classHandler(object, argument) {
    return this.called('c', 0, this.state[this.objects.indexOf(object)].routine, object, argument)
  }

  handler(kind, slot, routine) {
    return (object, argument) => this.called(kind, slot, routine, object, argument)
  }

  connected(slot) {
    const handler = this.handlers[slot]
    return handler?.object.isHandlerConnected(handler.id) ? handler : undefined
  }

  bindingOptions(label, bidirectional, kind, routine) {
    const transform = (value) => {
      // Mirroring bindings can chase each other for ever.
      if (this.transforms++ >= 40) return SKIP
      this.say(`${label}:${value}`)
      this.perform(routine)
      return [value + 1, 9 - value, value % 2 ? SKIP : value][kind - 1]
    }
    return {
      bidirectional: bidirectional === 1,
      transformTo: kind ? transform : undefined,
      transformFrom: kind && bidirectional ? transform : undefined,
    }
  }

  report() {
    return [
      ...this.trace,
      '|',
      ...this.objects.slice(0, NONE).map(({ x, y, z, isDisposed }) => (isDisposed ? '-' : `${x}${y}${z}`)),
      ...SLOTS.filter((slot) => this.connected(slot)).map((slot) => `h${slot}`),
      ...SLOTS.filter((slot) => this.bindings[slot]?.isBound).map((slot) => `b${slot}`),
      `s${this.objects.indexOf(this.followers.source)}`,
      `t${this.objects.indexOf(this.listeners.target)}`,
    ].join(' ')
  }
}

/** Steps whose first argument is an object. They are skipped once it is disposed. */
const objectSteps = {
  set: (_w, object, _o, p, value) => object.setProperty(PROPERTIES[p], value),
  both: (_w, object, _o, x, y) => object.set({ x, y }),
  notify: (_w, object, _o, p) => object.notify(PROPERTIES[p]),
  freeze(w, object, o) {
    w.state[o].freezes++
    object.freezeNotify()
  },
  thaw(w, object, o) {
    if (!w.state[o].freezes) return
    w.state[o].freezes--
    object.thawNotify()
  },
  emit(w, object, _o, s, d) {
    if (s === NOTIFY) return object.notify(Subject.findProperty(PROPERTIES[d ? d - 1 : 0]))
    const result = object.emit(signalName(s, d), w.ticks % 10)
    if (result !== undefined) w.say(`=${Number(result)}`)
  },
  has: (w, object, _o, s, d) => w.say(`has${Number(object.hasHandlers(signalName(s, d)))}`),
  class: (w, _object, o, routine) => (w.state[o].routine = routine),
  stop(w, object, o) {
    const hint = object.getInvocationHint()
    if (!hint || w.state[o].inHook) return
    object.stopEmission(hint.detail ? `${hint.signal.name}::${hint.detail}` : hint.signal.name)
  },
  watch(w, object, o, routine) {
    // Allowance: disposal-order.
    if (w.state[o].watchers && !w.tidy && !w.raw) return
    const number = w.state[o].watchers++
    object.onDispose(() => {
      w.say(`gone${number}`)
      // Allowance: disposal-order.
      if (!w.state[o].linked || w.raw) w.perform(routine)
    })
  },
  put(w, object, o, key, value, routine) {
    object.setQdata(quark(KEYS[key]), value, (old) => {
      if (w.sortsData && w.state[o].gone) return void w.unordered.push(`free${old}`)
      w.say(`free${old}`)
      w.perform(routine)
    })
  },
  drop: (_w, object, _o, key) => object.setData(KEYS[key], undefined),
  get: (w, object, _o, key) => w.say(`data${object.getData(KEYS[key]) ?? -1}`),
  take: (w, object, _o, key) => w.say(`data${object.stealQdata(quark(KEYS[key])) ?? -1}`),
  dispose(w, object, o) {
    if (w.moving || w.disposing) return
    // Allowance: early-destroy.
    if (w.depth && !w.raw && KEYS.some((key) => object.getData(key) !== undefined)) return
    const kept = w.members.filter((member) => member.o !== o)
    if (w.members.length > 2 && kept.some((member, index) => member !== w.members[index])) w.reordered = true
    w.members = kept
    if (w.owners.has(o)) w.orphaned = true
    w.state[o].gone = true
    // Allowance: destroy-order.
    if (!w.depth) w.sortsData = (!w.tidy || w.state[o].watchers > 0) && !w.raw
    w.disposing = true
    object.dispose()
    w.disposing = false
    w.trace.push(...w.unordered.splice(0).toSorted((a, b) => (a < b ? -1 : 1)))
  },
}

/** Skipped inside one another and during a disposal. driver.c says what GLib cannot do. */
const groupSteps = {
  follow(w, from, o, to, bidirectional, kind, routine) {
    const target = w.live(o)
    if (!target || w.members.length === 4 || (target === w.followers.source && from === to)) return
    const options = w.bindingOptions(`f${w.members.length}`, bidirectional, kind, routine)
    w.state[o].linked = true
    w.members.push({ from, o, to })
    w.followers.bind(PROPERTIES[from], target, PROPERTIES[to], options)
  },
  source(w, o) {
    w.state[o].linked = true
    // Allowance: member-order.
    if (o !== NONE && (!w.live(o) || (w.reordered && !w.raw))) return
    if (!w.members.some((member) => member.o === o && member.from === member.to))
      w.followers.source = w.live(o)
  },
  join(w, s, d, after, owner, routine) {
    if (w.targeted || w.state[owner].gone) return
    w.owners.add(owner)
    const options = { after: after === 1, owner: w.live(owner) ?? undefined }
    w.listeners.connect(signalName(s, d), w.handler('g', w.joined++, routine), options)
  },
  target(w, o) {
    if (w.state[o].gone) return
    if (o !== NONE) w.targeted = true
    if (w.live(o) !== w.listeners.target) w.orphaned = false
    w.listeners.target = w.live(o)
  },
  mute(w) {
    if (w.orphaned) return
    w.mutes++
    w.listeners.block()
  },
  unmute(w) {
    if (w.orphaned || !w.mutes) return
    w.mutes--
    w.listeners.unblock()
  },
}

const plainSteps = {
  raw: (w) => (w.raw = true),
  on(w, slot, o, s, d, after, owner, routine) {
    const object = w.live(o)
    if (w.connected(slot) || !object || w.state[owner].gone) return
    const options = { after: after === 1, owner: w.live(owner) ?? undefined }
    const id = object.connect(signalName(s, d), w.handler('h', slot, routine), options)
    w.handlers[slot] = { object, id, blocks: 0 }
  },
  off: (w, slot) => w.handlers[slot]?.object.disconnect(w.handlers[slot].id),
  block(w, slot) {
    const handler = w.connected(slot)
    if (!handler) return
    handler.blocks++
    handler.object.blockHandler(handler.id)
  },
  unblock(w, slot) {
    const handler = w.connected(slot)
    if (!handler?.blocks) return
    handler.blocks--
    handler.object.unblockHandler(handler.id)
  },
  hook(w, slot, s, d, routine) {
    if (w.hooks[slot] || s === NOTIFY) return
    // Allowance: late-hook.
    if (w.hooking[s] && !w.raw) return
    const remove = Subject.addEmissionHook(signalName(s, d), (object, argument) => {
      w.hooking[s]++
      const stays = w.called('k', slot, routine, object, argument) !== 0
      w.hooking[s]--
      if (!stays && w.hooks[slot]?.remove === remove) w.hooks[slot] = undefined
      return stays
    })
    w.hooks[slot] = { remove }
  },
  unhook(w, slot) {
    w.hooks[slot]?.remove()
    w.hooks[slot] = undefined
  },
  bind(w, slot, o, from, other, to, bidirectional, sync, kind, routine) {
    if (!w.live(o) || !w.live(other) || (o === other && from === to) || w.moving) return
    const options = { ...w.bindingOptions(`t${slot}`, bidirectional, kind, routine), syncCreate: sync === 1 }
    w.state[o].linked = w.state[other].linked = true
    w.move(() => {
      w.bindings[slot] = w.live(o).bindProperty(PROPERTIES[from], w.live(other), PROPERTIES[to], options)
    })
  },
  unbind(w, slot) {
    w.bindings[slot]?.unbind()
    w.bindings[slot] = undefined
  },
}
