// Each file in samples/ is a whole document in base64, as a release wrote it. Never change one: add another.
import { Buffer } from 'node:buffer'
import { readFileSync } from 'node:fs'
import { GType, ListStore } from 'gobject-ts'
import { expect, test } from 'vitest'
import { move, row } from './models.js'
import { join, newDoc, peerOf, problemsOf, sentBy, stateOf, sync } from './peers.js'
import { Board, Card, DarkLook, Person, Sprint, Values } from './sample-model.js'

const stored = readFileSync(new URL('samples/layout-1.txt', import.meta.url), 'utf8')
const storedDoc = () => newDoc(Uint8Array.from(Buffer.from(stored.replace(/\s/g, ''), 'base64')))
const open = (doc = storedDoc()) => peerOf(new Board(), doc, { name: 'board', version: 3 })

/**
 * Two peers moved c and d into each other, inserted x and y at one place and clashed in the sprint's rule. One gave e
 * to Bob while the other removed him. A third wrote 999 over the points of a. A fourth started with a model of its
 * own before it had heard of the others. The reader "guest" is not among the people.
 */
function expectedBoard() {
  const ann = new Person({ id: 'ann' })
  const card = (title, ...cards) => new Card({ title, cards: new ListStore(Card, cards) })
  const a = new Card({ title: 'a', storyPoints: 5, owner: ann })
  const sprint = new Sprint({ title: 's', end: 2 })
  const board = new Board({
    name: 'Sample',
    motto: 'Keep opening',
    printLook: new DarkLook(),
    values: new Values({
      isOn: true,
      big: 2n ** 63n - 1n,
      numbers: [0.1, Infinity, -Infinity, -0],
      text: 'é\ud800😀',
      letter: 'ß',
      state: 'done',
      access: 3,
      when: new Date('2027-01-05T09:30:00.123Z'),
      due: '2028-02-29',
      counts: Object.fromEntries([
        ['z', 1],
        ['__proto__', null],
      ]),
      pair: ['a', 5n],
      data: { deep: [true] },
      type: GType.INT,
    }),
    people: new ListStore(Person, [ann]),
    cards: new ListStore(Card, [card('b'), card('x'), card('y'), a, card('c', card('d')), card('e'), sprint]),
    starred: new ListStore(Card, [a, a]),
    readers: [ann, new Person({ id: 'guest' })],
  })
  board.look.zoom = 1.5
  return board
}

test('a document of the first layout opens whole', () => {
  const peer = open()
  expect(stateOf(peer.model)).toEqual(stateOf(expectedBoard()))
  expect(problemsOf(peer)).toEqual(['invalid-value readers', 'invalid-value storyPoints'])
})

test('opening it writes nothing', () => {
  const doc = storedDoc()
  expect(sentBy({ doc }, () => open(doc))).toEqual([])
})

test('it takes further edits', () => {
  const [a, b] = [open(), open()]
  const edit = ({ cards, starred, people }) => {
    move('d', row(cards, 'c').cards, cards, 2)
    row(cards, 'a').storyPoints = 8
    row(cards, 's').end = 9
    starred.remove(0)
    people.append(new Person({ id: 'cy' }))
  }
  const expected = expectedBoard()
  for (const board of [a.model, expected]) edit(board)
  sync(a, b)
  for (const { model, link } of [a, b, join(b)]) {
    expect(stateOf(model)).toEqual(stateOf(expected))
    expect(problemsOf({ link })).toEqual(['invalid-value readers'])
  }
})
