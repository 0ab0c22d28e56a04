// Classes that are hard to put into a state. Each case makes an object, changes it, and tells its state as plain data.
import { GObject, ListStore, param } from 'gobject-ts'

/** Its setters refuse a range that is upside down. */
class Refusing extends GObject.with({ properties: { lo: param.int(), hi: param.int({ default: 10 }) } }) {
  #lo = 0
  #hi = 10
  get lo() {
    return this.#lo
  }
  set lo(lo) {
    if (lo > this.#hi) throw new RangeError('lo > hi')
    this.#lo = lo
  }
  get hi() {
    return this.#hi
  }
  set hi(hi) {
    if (this.#lo > hi) throw new RangeError('lo > hi')
    this.#hi = hi
  }
}

/** Its setters clamp, and keep the values in the properties' own slots. */
class Clamping extends GObject.with({ properties: { lo: param.int(), hi: param.int({ default: 10 }) } }) {
  get lo() {
    return super.lo
  }
  set lo(lo) {
    super.lo = Math.min(lo, this.hi)
  }
  get hi() {
    return super.hi
  }
  set hi(hi) {
    super.hi = Math.max(hi, this.lo)
  }
}

class WithoutProps extends Refusing {
  constructor() {
    super()
  }
}

class Ruled extends Refusing.with({ rules: { wide: ({ lo, hi }) => hi - lo >= 10 } }) {}

/** Each of 30 setters waits for the next, which is more than there are rounds. */
const STEPS = Array.from({ length: 30 }, (_, index) => `step${index}`)
class Stairs extends GObject.with({
  properties: Object.fromEntries(STEPS.map((key) => [key, param.int()])),
}) {
  heights = STEPS.map(() => 0)
}
STEPS.forEach((key, index) =>
  Object.defineProperty(Stairs.prototype, key, {
    configurable: true,
    get() {
      return this.heights[index]
    },
    set(height) {
      if (height > this.heights[index + 1] || height < this.heights[index - 1])
        throw new RangeError('Not rising')
      this.heights[index] = height
    },
  }),
)

/** A setter that depends on read-only state. */
class Tank extends GObject.with({
  properties: { level: param.int(), capacity: param.int({ readOnly: true, default: 10 }) },
}) {
  #level = 0
  get level() {
    return this.#level
  }
  set level(level) {
    if (level > this.capacity) throw new TypeError('It would overflow')
    this.#level = level
  }
  enlarge(capacity) {
    this.setOwnProperty('capacity', capacity)
  }
}

class Track extends GObject.with({ properties: { title: param.string() } }) {}

/** A setter that depends on a read-only list, and read-only state that a handler keeps. */
class Playlist extends GObject.with({
  properties: {
    position: param.int(),
    tracks: ListStore.param(Track, { readOnly: true }),
    edits: param.int({ readOnly: true }),
  },
}) {
  #position = 0
  constructor(props) {
    super(props)
    this.tracks.connect('items-changed', () => this.setOwnProperty('edits', this.edits + 1))
  }
  get position() {
    return this.#position
  }
  set position(position) {
    if (position > this.tracks.nItems) throw new RangeError('No such track')
    this.#position = position
  }
}

/** Its setter changes its own array in place. */
class Tagged extends GObject.with({ properties: { tags: param.array(param.string()) } }) {
  #tags = []
  get tags() {
    return this.#tags
  }
  set tags(tags) {
    this.#tags.splice(0, Infinity, ...tags)
  }
}

class Ring extends GObject.with({ properties: { name: param.string(), next: param.object(() => Ring) } }) {}

class Person extends GObject.with({
  properties: {
    id: param.string({ identifier: true }),
    friend: param.ref(() => Person),
    range: param.object(Refusing),
  },
}) {}

class Club extends GObject.with({
  properties: { chair: param.ref(Person), members: ListStore.param(Person) },
}) {}

function widen(range) {
  range.hi = 60
  range.lo = 50
  return range
}

const ofRange = (Range) => ({
  Class: Range,
  change: widen,
  state: ({ lo, hi }) => ({ lo, hi }),
  changed: { lo: 50, hi: 60 },
})

export const cases = {
  'setters that refuse': ofRange(Refusing),
  'setters that clamp': ofRange(Clamping),
  'a constructor that takes no values': ofRange(WithoutProps),
  'setters that refuse, under a rule': ofRange(Ruled),
  'thirty setters that wait for each other': {
    Class: Stairs,
    change: (stairs) => STEPS.toReversed().forEach((key, down) => (stairs[key] = 30 - down)),
    state: ({ heights }) => [...heights],
    changed: STEPS.map((_, index) => index + 1),
  },
  'a setter that depends on read-only state': {
    Class: Tank,
    change: (tank) => {
      tank.enlarge(100)
      tank.level = 50
    },
    state: ({ level, capacity }) => ({ level, capacity }),
    changed: { level: 50, capacity: 100 },
  },
  'a setter that depends on a list, and read-only state that a handler keeps': {
    Class: Playlist,
    change: (list) => {
      for (const title of 'abc') list.tracks.append(new Track({ title }))
      list.position = 2
    },
    state: ({ position, tracks, edits }) => ({
      position,
      edits,
      titles: [...tracks].map(({ title }) => title),
    }),
    changed: { position: 2, edits: 3, titles: ['a', 'b', 'c'] },
  },
  'a setter that works in place': {
    Class: Tagged,
    change: (tagged) => (tagged.tags = ['a', 'b']),
    state: ({ tags }) => [...tags],
    changed: ['a', 'b'],
  },
  'a cycle': {
    Class: Ring,
    change: (ring) => (ring.next = new Ring({ name: 'other', next: ring })),
    state: (ring) => ({ next: ring.next?.name, closes: ring.next?.next === ring }),
    changed: { next: 'other', closes: true },
  },
  references: {
    Class: Club,
    change: (club) => {
      const [ann, bob] = ['ann', 'bob'].map((id) => new Person({ id, range: widen(new Refusing()) }))
      club.members.splice(0, 0, [ann, bob])
      ;[ann.friend, bob.friend, club.chair] = [bob, ann, bob]
    },
    state: ({ chair, members }) => ({
      chair: members.indexOf(chair),
      members: [...members].map(({ id, friend, range }) => ({
        id,
        friend: members.indexOf(friend),
        lo: range.lo,
      })),
    }),
    changed: {
      chair: 1,
      members: [
        { id: 'ann', friend: 1, lo: 50 },
        { id: 'bob', friend: 0, lo: 50 },
      ],
    },
  },
}
