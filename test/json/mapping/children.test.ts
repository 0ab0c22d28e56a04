import { GObject, ListStore, param, SKIP } from 'gobject-ts'
import { toStandardSchema } from 'gobject-ts/inspect'
import { deserialize, fromJson, Serializable, toJson } from 'gobject-ts/json'
import { expect, test } from 'vitest'
import { judges } from '../../inspect/schemas/support.js'
import { codeOf } from '../../robustness/support.js'

const owned = (Class, options = {}) =>
  param.object(Class, { readOnly: true, createDefault: () => new Class(), ...options })
const parentOf = (audio) =>
  class Player extends GObject.with({ properties: { audio, track: param.int() } }) {}

class Tone extends GObject.with({ properties: { bass: param.int() } }) {}
class Audio extends GObject.with({
  properties: {
    volume: param.int({ min: 0, max: 11 }),
    tone: owned(Tone),
    device: param.string({ constructOnly: true }),
  },
}) {}
class Surround extends Audio.with({ properties: { speakers: param.int() } }) {
  static {
    this.register('Surround')
  }
}
const Player = parentOf(owned(Audio))
const kinds = [{ readOnly: true }, { readOnly: false, constructOnly: true }]

test.each(kinds)('an owned child survives a save, at any depth: %o', (flags) => {
  const Parent = parentOf(owned(Audio, flags))
  const player = new Parent()
  player.audio.volume = 7
  player.audio.tone.bass = 3
  const { audio } = fromJson(Parent, toJson(player), { strict: true })
  expect([audio.volume, audio.tone.bass]).toEqual([7, 3])
})

test.each(kinds)('an owned child is filled in place, all or nothing: %o', (flags) => {
  const player = new (parentOf(owned(Audio, flags)))()
  const { audio } = player
  const heard = []
  audio.connect('notify::volume', () => heard.push([audio.volume, player.track]))
  expect(codeOf(() => deserialize(player, { audio: { volume: 7 }, track: 'x' }))).toBe('invalid-value')
  expect(codeOf(() => deserialize(player, { track: 1, audio: { volume: 7, tone: 5 } }))).toBe('invalid-value')
  expect([audio.volume, player.track]).toEqual([0, 0])
  deserialize(player, { audio: { volume: 7 }, track: 2 })
  expect(heard).toEqual([[7, 2]])
  expect(deserialize(player, { audio: {} }).audio.volume).toBe(7)
  expect(deserialize(player, { audio: {} }, { reset: true }).audio.volume).toBe(0)
  expect(player.audio).toBe(audio)
})

test('a value that a save left out comes back, whatever createDefault gives', () => {
  const Loud = parentOf(owned(Audio, { createDefault: () => new Audio({ volume: 5 }) }))
  const player = new Loud()
  player.audio.volume = 0
  expect(fromJson(Loud, toJson(player)).audio.volume).toBe(0)
  expect(fromJson(Loud, '{}').audio.volume).toBe(5)
})

test('a shared object is never written into', () => {
  const shared = new Audio()
  const json = { audio: { volume: 7 } }
  for (const source of [{ default: shared }, { createDefault: () => shared }]) {
    deserialize(parentOf(param.object(Audio, { readOnly: true, ...source })), json)
    const Fixed = parentOf(param.object(Audio, { constructOnly: true, ...source }))
    expect(codeOf(() => deserialize(new Fixed(), json))).toBe('construct-only')
  }
  expect(shared.volume).toBe(0)
})

test('a child keeps its class', () => {
  const Cinema = parentOf(owned(Audio, { createDefault: () => new Surround() }))
  const cinema = new Cinema()
  cinema.audio.speakers = 5
  for (const options of [{}, { typeTags: true }])
    expect(fromJson(Cinema, toJson(cinema, options), options).audio.speakers).toBe(5)
  const swapped = { audio: { $type: 'Surround' } }
  expect(deserialize(Player, swapped, { typeTags: true }).audio.constructor).toBe(Audio)
  expect(() => deserialize(Player, swapped, { typeTags: true, strict: true })).toThrow('cannot become')
})

test('what only the parent decides is skipped like a read-only member', () => {
  const heard = []
  for (const audio of [null, { device: 'usb' }]) {
    expect(deserialize(Player, { audio }, { onUnknown: (path) => heard.push(path) }).audio.device).toBe('')
    expect(() => deserialize(Player, { audio }, { strict: true })).toThrow(
      /read-only|only in the constructor/,
    )
  }
  expect(heard).toEqual(['$.audio', '$.audio.device'])
})

test('a store that is declared as an object is refilled', () => {
  const Bank = parentOf(owned(ListStore, { createDefault: () => new ListStore(Tone) }))
  expect(deserialize(Bank, { audio: [{ bass: 2 }] }).audio.first.bass).toBe(2)
})

test.each([
  [(standard) => standard(), 7],
  [(standard) => standard({ volume: 2 }), 2],
  [(standard) => (standard(), SKIP), 0],
  [() => new Audio({ volume: 9 }), 9],
])('a hook decides what fills a child: %#', (hook, volume) => {
  class Hooked extends Player.with({ implements: [Serializable] }) {
    deserializeProperty(_pspec, _json, standard) {
      return hook(standard)
    }
  }
  expect(deserialize(Hooked, { audio: { volume: 7 } }).audio.volume).toBe(volume)
})

test.each([{}, { strict: true }, { typeTags: true }])('the schema agrees with the loader: %o', (options) => {
  const shared = new Audio()
  const samples = [
    { volume: 7 },
    { volume: 12 },
    { tone: { bass: 'x' } },
    { speakers: 'x' },
    { $type: 'Surround' },
    { $type: 5 },
    null,
    5,
  ]
  for (const createDefault of [() => new Audio(), () => new Surround(), () => shared]) {
    const judge = judges(parentOf(owned(Audio, { createDefault })), options)
    for (const audio of samples) {
      const { schema, loader } = judge({ audio })
      expect({ audio, valid: schema }).toEqual({ audio, valid: loader })
    }
  }
})

test("a child's problems are listed beside its parent's", () => {
  const { issues } = toStandardSchema(Player)['~standard'].validate({ track: 'x', audio: { volume: 12 } })
  expect(issues.map(({ path }) => path)).toEqual([['track'], ['audio', 'volume']])
})
