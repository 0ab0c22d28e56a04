import { getEventListeners } from 'node:events'
import { Writable } from 'node:stream'
import { setImmediate as turn } from 'node:timers/promises'
import { GType, ValidationError } from 'gobject-ts'
import { JsonGenerator } from 'gobject-ts/json'
import { describe, expect, test } from 'vitest'

const large = () => new JsonGenerator({ root: ['😀'.repeat(50_000)] })

test('the generator is a registered type that starts with null', () => {
  expect(GType.fromName('JsonGenerator')).toBe(JsonGenerator.gtype)
  expect(new JsonGenerator().toText()).toBe('null')
})

test('the properties decide the layout', () => {
  const generator = new JsonGenerator({ root: { a: [2n ** 64n] } })
  expect(generator.toText()).toBe('{"a":[18446744073709551616]}')
  generator.set({ pretty: true, indent: 1, indentChar: '\t' })
  expect(generator.toText()).toBe('{\n\t"a" : [\n\t\t18446744073709551616\n\t]\n}')
})

test('an indent that would break the JSON is refused', () => {
  expect(() => new JsonGenerator({ indentChar: 'x' })).toThrow(ValidationError)
})

describe.each([
  ['a web stream', (write) => new WritableStream({ write })],
  [
    'a Node stream',
    (take) => new Writable({ write: (chunk, _, done) => void take(chunk).then(() => done(), done) }),
  ],
])('%s', (_, open) => {
  test('gets the text as UTF-8, and stays open with no listener left', async () => {
    const chunks = []
    const stream = open(async (chunk) => void chunks.push(chunk))
    const { signal } = new AbortController()
    await large().toStream(stream, { signal })
    await new JsonGenerator({ root: 1 }).toStream(stream)
    expect(Buffer.concat(chunks).toString()).toBe(`${large().toText()}1`)
    expect(getEventListeners(signal, 'abort')).toEqual([])
    expect(stream.eventNames?.() ?? []).toEqual([])
  })

  test('holds back the next chunk while it is stalled, and an abort still ends the call', async () => {
    let count = 0
    let resume
    const stream = open(() => (count++, new Promise((resolve) => (resume = resolve))))
    const controller = new AbortController()
    const writing = large().toStream(stream, { signal: controller.signal })
    await turn()
    controller.abort(new Error('enough'))
    await expect(writing).rejects.toThrow('enough')
    resume()
    await turn()
    expect(count).toBe(1)
    expect(stream.locked).toBeFalsy()
  })

  test('passes its error on', async () => {
    const error = new Error('disk full')
    await expect(large().toStream(open(() => Promise.reject(error)))).rejects.toBe(error)
    await turn()
  })

  test('gets nothing for a bad value or a signal that has aborted', async () => {
    const chunks = []
    const stream = open(async (chunk) => void chunks.push(chunk))
    await expect(new JsonGenerator({ root: [1, NaN] }).toStream(stream)).rejects.toThrow('$[1]')
    await expect(large().toStream(stream, { signal: AbortSignal.abort('no') })).rejects.toBe('no')
    expect(chunks).toEqual([])
  })
})

test('a Node stream that is destroyed midway or has ended rejects', async () => {
  const stalled = new Writable({ write() {} })
  const writing = large().toStream(stalled)
  stalled.destroy()
  await expect(writing).rejects.toThrow('closed')
  await expect(large().toStream(new Writable({ write() {} }).end())).rejects.toThrow('write after end')
})

test('a locked stream, a non-stream and an unknown option are refused', async () => {
  const stream = new WritableStream()
  await expect(large().toStream(stream, { singal: 1 })).rejects.toThrow('"signal"')
  stream.getWriter()
  await expect(large().toStream(stream)).rejects.toThrow('locked')
  await expect(large().toStream(null)).rejects.toThrow('a WritableStream or a Node Writable')
})
