import { emissions, GObject, nextEmission } from 'gobject-ts'
import { expect, test } from 'vitest'
import { Session } from '../../support/derived-models.js'

async function readAll(iterator) {
  const values = []
  for await (const [value] of iterator) values.push(value)
  return values
}

test('nextEmission resolves with the arguments and disconnects', async () => {
  const session = new Session()
  const next = nextEmission(session, 'ticked')
  session.emit('ticked', 1)
  expect(session.hasHandlers('ticked')).toBe(false)
  expect(await next).toEqual([1])
})

test("waiting has no say in a signal's result", async () => {
  const session = new Session()
  const next = nextEmission(session, 'asked')
  expect([session.emit('asked'), await next]).toEqual([7, []])
})

test('nextEmission rejects on an abort, a disposal or a wrong name', async () => {
  const [session, owner, controller] = [new Session(), new GObject(), new AbortController()]
  const all = [
    nextEmission(session, 'ticked', { signal: AbortSignal.abort('early') }),
    nextEmission(session, 'ticked', { signal: controller.signal }),
    nextEmission(session, 'ticked', { owner }),
    nextEmission(session, 'ticked'),
    nextEmission(session, 'tocked'),
  ]
  controller.abort('late')
  owner.dispose()
  session.dispose()
  const reasons = (await Promise.allSettled(all)).map(({ reason }) => reason.code ?? reason)
  expect(reasons).toEqual(['early', 'late', 'disposed', 'disposed', 'unknown-signal'])
})

test('a loop gets every emission in order, and ends after the last at disposal', async () => {
  const session = new Session()
  const iterator = emissions(session, 'ticked')
  session.emit('ticked', 1)
  session.emit('ticked', 2)
  const reading = readAll(iterator)
  session.emit('ticked', 3)
  await new Promise((resolve) => setTimeout(resolve))
  session.emit('ticked', 4)
  session.emit('ticked', 5)
  session.dispose()
  expect(await reading).toEqual([1, 2, 3, 4, 5])
})

test('an abort ends the loop and drops what waits', async () => {
  const [session, controller] = [new Session(), new AbortController()]
  const [busy, idle] = [0, 1].map(() => emissions(session, 'ticked', { signal: controller.signal }))
  const waiting = readAll(idle)
  session.emit('ticked', 1)
  controller.abort()
  expect([await readAll(busy), await waiting]).toEqual([[], [1]])
})

test('leaving the loop disconnects', async () => {
  const session = new Session()
  const iterator = emissions(session, 'ticked')
  session.emit('ticked', 1)
  for await (const [tick] of iterator) if (tick === 1) break
  expect(session.hasHandlers('ticked')).toBe(false)
})
