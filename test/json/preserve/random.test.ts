import { deserialize, fromJson, serialize, toJson } from 'gobject-ts/json'
import { parse } from 'jsonc-parser'
import { expect, test } from 'vitest'
import { Board, keep, Row } from './models.js'

/** A document with random trivia. Each row has a comment and an unknown member that carry its number. */
function generate(seed) {
  let state = seed * 7919 + 1
  const below = (n) => Math.floor(((state = (state * 48271) % 2147483647) / 2147483647) * n)
  const pick = (...choices) => choices[below(choices.length)]
  const eol = pick('\n', '\r\n', '\r')
  const space = () =>
    pick('', '', ' ', `${eol}  `, `${eol}${eol}\t`, ' /* ,]"} */', ` // [{",${eol}`, `/*${eol}//*/`)
  const wrap = ([open, close], entries) =>
    open +
    entries.map((entry) => space() + entry + space()).join() +
    (entries.length > 0 ? pick('', ',') : '') +
    space() +
    close
  const some = (make) => Array.from({ length: below(4) }, (_, index) => make(index))
  const object = (members) => {
    const entries = []
    for (const [name, value] of members)
      entries.splice(below(entries.length + 1), 0, `"${name}"${space()}:${space()}${value}`)
    return wrap('{}', entries)
  }
  const maybe = (...members) => members.filter(() => below(4) > 0)
  const string = () => pick('""', '"a"', '"\\u0061\\/"', '"// no \\" comment\\\\"', '"é😀"')
  const number = () => pick('0', '1.0', '1e2', '12', '2.50E+1')
  let rows = 0
  const row = () => {
    const id = ++rows
    const members = maybe(
      ['title', string()],
      [pick('lineCount', 'line_count', 'Line Count'), number()],
      ['done', pick('false', '"True"')],
    )
    return `{/*row ${id}*/${object([['serial', id], ...members]).slice(1)}`
  }
  const body = object([
    ['n\\u0061me', '"before"'],
    ...maybe(
      [pick('fontSize', 'font-size'), number()],
      ['tags', wrap('[]', some(string))],
      ['sizes', object(some((index) => [['__proto__', '7', 'b'][index], number()]))],
      [
        'days',
        wrap(
          '[]',
          some(() => pick('"2020-01-02T03:04:05Z"', '"2021-05-06 07:08 +02"')),
        ),
      ],
      ['lead', below(3) > 0 ? row() : 'null'],
      ['todo', wrap('[]', some(row))],
      ['later', wrap('[]', some(row))],
      ['other', '{ "big": 123456789012345678901234567890, "list": [1.10, {}] }'],
    ),
  ])
  return { text: pick('', '\ufeff') + space() + body + space(), below, pick }
}

function edit(board, { below, pick }) {
  const [list, other] = pick([board.todo, board.later], [board.later, board.todo])
  const row = list.nItems > 0 ? list.getItem(below(list.nItems)) : undefined
  const spliced = (array, value) => array.toSpliced(below(array.length + 1), below(2), ...pick([], [value]))
  const leave = () => list.remove(list.indexOf(row))
  pick(
    () => (board.fontSize = pick(12, 0, 1.5)),
    () => (board.tabSize = pick(4, 8)),
    () => (board.tags = spliced(board.tags, pick('a', '*/ "x"'))),
    () => (board.tags = board.tags.toReversed()),
    () => (board.days = spliced(board.days, new Date(below(5) * 500))),
    () =>
      (board.sizes = Object.fromEntries(spliced(Object.entries(board.sizes), [pick('b', '__proto__'), 3]))),
    () => (board.lead = pick(null, new Row({ lineCount: 2 }), row ?? null)),
    () => list.insert(below(list.nItems + 1), new Row({ title: 'new', lineCount: below(2) })),
    () => row && (row.lineCount = below(3)),
    () => row && (row.done = !row.done),
    () => row && leave(),
    () => row && (leave(), list.insert(below(list.nItems + 1), row)),
    () => row && (leave(), other.insert(below(other.nItems + 1), row)),
  )()
}

const seeds = Array.from({ length: 150 }, (_, seed) => seed)
const dataOf = (text) => parse(text.replace('\ufeff', ''), [], { allowTrailingComma: true })

test('a save without an edit gives the same text, and one edit changes only its value', () => {
  for (const seed of seeds) {
    const { text } = generate(seed)
    for (const board of [
      fromJson(Board, text, keep),
      fromJson(new Board(), text, { ...keep, merge: true }),
    ]) {
      expect(toJson(board, keep)).toBe(text)
      board.name = 'after'
      expect(toJson(board, keep)).toBe(text.replace('"before"', '"after"'))
    }
  }
})

test('after random edits the text loads as the model, and each row has its comment and unknown member', () => {
  for (const seed of seeds) {
    const random = generate(seed)
    const board = fromJson(Board, random.text, keep)
    const rowsOf = ({ todo, later }) => [...(todo ?? []), ...(later ?? [])]
    const serials = new Map(
      rowsOf(board).map((row, index) => [row, rowsOf(dataOf(random.text))[index].serial]),
    )
    for (let step = 0; step < 8; step++) {
      edit(board, random)
      const text = toJson(board, keep)
      expect(serialize(fromJson(Board, text, { lenient: true })), text).toEqual(serialize(board))
      const expected = rowsOf(board).map((row) => serials.get(row))
      expect(rowsOf(dataOf(text)).map(({ serial }) => serial)).toEqual(expected)
      for (const serial of expected.filter(Boolean)) expect(text).toContain(`/*row ${serial}*/`)
    }
  }
})

test('a plain value comes back equal and in order, and loads as the model after random edits', () => {
  for (const seed of seeds) {
    const random = generate(seed)
    const value = serialize(fromJson(Board, random.text, keep), keep)
    const board = deserialize(Board, value, keep)
    expect(toJson(serialize(board, keep))).toBe(toJson(value))
    for (let step = 0; step < 4; step++) edit(board, random)
    expect(serialize(deserialize(Board, serialize(board, keep), { lenient: true }))).toEqual(serialize(board))
  }
})
