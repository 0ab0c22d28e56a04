import { PassThrough, Readable } from 'node:stream'
import { GType } from 'gobject-ts'
import { JsonParser } from 'gobject-ts/json'
import { expect, test } from 'vitest'

function record(parser) {
  const log = []
  for (const { name } of JsonParser.listSignals().filter((spec) => spec.name !== 'notify'))
    parser.connect(
      name,
      (_parser, _container, key) => void log.push(key === undefined ? name : `${name}:${key}`),
    )
  return log
}

// The orders were recorded from JSON-GLib 1.6.
test.each([
  [
    '{"a":1,"b":[true,{"c":null},[]],"d":{}}',
    'parse-start object-start object-member:a array-start array-element:0 object-start object-member:c object-end ' +
      'array-element:1 array-start array-end array-element:2 array-end object-member:b object-start object-end ' +
      'object-member:d object-end parse-end',
  ],
  ['7', 'parse-start parse-end'],
])("the signals for %s come in JSON-GLib's order", (text, order) => {
  const parser = new JsonParser()
  const log = record(parser)
  expect(parser.load(text)).toEqual(JSON.parse(text))
  expect(log.join(' ')).toBe(order)
})

test('a failed load emits error before parse-end and keeps the earlier root', () => {
  const parser = new JsonParser()
  const root = parser.load('[0]')
  const log = record(parser)
  let heard
  parser.connect(
    'error',
    (_parser, error) => (heard = [error.code, parser.currentLine, parser.currentPosition]),
  )
  expect(() => parser.load('[1,\n x]')).toThrow('line 2, column 2')
  expect(log.join(' ')).toBe('parse-start array-start array-element:0 error parse-end')
  expect(heard).toEqual(['invalid-json', 2, 2])
  expect(parser.root).toBe(root)
})

test('the parser is a registered type whose root is set before parse-end', () => {
  const parser = new JsonParser()
  const seen = []
  parser.connect('notify::root', () => seen.push('notify'))
  parser.connect('parse-end', () => seen.push(parser.root))
  parser.load('7')
  expect(seen).toEqual(['notify', 7])
  expect(GType.fromName('JsonParser')).toBe(parser.gtype)
})

test('line and position follow the parse and are 0 outside it', () => {
  const parser = new JsonParser()
  const places = []
  parser.connect('array-element', () => places.push([parser.currentLine, parser.currentPosition]))
  parser.load('[1,\r\n  22]')
  expect(places).toEqual([
    [1, 2],
    [2, 4],
  ])
  expect([parser.currentLine, parser.currentPosition]).toEqual([0, 0])
})

test('immutable freezes every level and is construct-only', () => {
  const parser = new JsonParser({ immutable: true })
  expect(Object.isFrozen(parser.load('{"a":[{}]}').a[0])).toBe(true)
  expect(Object.isFrozen(new JsonParser().load('{}'))).toBe(false)
  expect(() => (parser.immutable = false)).toThrow(expect.objectContaining({ code: 'construct-only' }))
})

test('a handler that throws ends the load and leaves the parser usable', () => {
  const parser = new JsonParser()
  parser.load('1')
  const log = record(parser)
  parser.connect('array-element', () => new JsonParser().load('oops'), { once: true })
  expect(() => parser.load('[2,3]')).toThrow('oops')
  expect(log.join(' ')).toBe('parse-start array-start array-element:0 parse-end')
  expect(parser.root).toBe(1)
  expect(parser.load('[4]')).toEqual([4])
})

test('a handler may load again without disturbing the load in progress', () => {
  const parser = new JsonParser()
  const seen = []
  parser.connect('array-element', () => seen.push(parser.load('{"a":1}'), parser.currentLine))
  parser.load('[1,\n2]')
  expect(seen).toEqual([{ a: 1 }, 1, { a: 1 }, 2])
  expect(parser.root).toEqual([1, 2])
})

test('a chunk may end anywhere', async () => {
  const text = '\ufeff{"é😀":\r\n9007199254740993}'
  for (const whole of [text, Buffer.from(text), Buffer.from(text, 'utf16le')]) {
    for (let cut = 0; cut <= whole.length; cut++) {
      const chunks = [whole.slice(0, cut), whole.slice(cut)]
      for (const stream of [Readable.from(chunks), ReadableStream.from(chunks)])
        expect(await new JsonParser().loadFromStream(stream)).toEqual({ 'é😀': 9007199254740993n })
    }
  }
})

test('a source may reuse its buffer', async () => {
  async function* bytes() {
    const buffer = new Uint8Array(1)
    for (const byte of Buffer.from('[12]')) yield buffer.fill(byte)
  }
  expect(await new JsonParser().loadFromStream(bytes())).toEqual([12])
})

test('an abort ends a pending read and cancels the stream', async () => {
  let cancelled
  const web = new ReadableStream({ cancel: (reason) => void (cancelled = reason) })
  const node = new PassThrough()
  const stalled = { [Symbol.asyncIterator]: () => ({ next: () => new Promise(() => {}) }) }
  for (const stream of [web, node, stalled]) {
    const controller = new AbortController()
    const loading = new JsonParser().loadFromStream(stream, { signal: controller.signal })
    setImmediate(() => controller.abort('enough'))
    await expect(loading).rejects.toBe('enough')
  }
  expect([cancelled, web.locked, node.destroyed]).toEqual(['enough', false, true])
})

test('a stream that fails, never ends or holds something else keeps the earlier root', async () => {
  const parser = new JsonParser()
  parser.load('1')
  async function* broken() {
    yield '2'
    throw new Error('unplugged')
  }
  async function* endless() {
    for (const chunk = ' '.repeat(2 ** 24); ;) yield chunk
  }
  await expect(parser.loadFromStream(broken())).rejects.toThrow('unplugged')
  await expect(parser.loadFromStream(endless())).rejects.toMatchObject({ code: 'json-limit' })
  for (const stream of ['[]', Readable.from([{}]), Readable.from(['[', Buffer.from(']')])])
    await expect(parser.loadFromStream(stream)).rejects.toMatchObject({ code: 'invalid-argument' })
  expect(parser.root).toBe(1)
})
