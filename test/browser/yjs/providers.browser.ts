import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { fileURLToPath } from 'node:url'
import { expect, onTestFinished, test } from 'vitest'
import { freePort, openTab, usePage } from '../page.js'

const page = usePage(new URL('entry.js', import.meta.url))
const SERVER = new URL('../../../node_modules/@y/websocket-server/src/server.js', import.meta.url)

const stateOf = (tab) => tab.evaluate(() => state())

/** Returns a function that kills it. It stores nothing, so a new one knows nothing. */
async function startServer(port) {
  const server = spawn(process.execPath, [fileURLToPath(SERVER)], {
    env: { HOST: '127.0.0.1', PORT: String(port) },
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  const exit = once(server, 'exit')
  const kill = () => (server.kill('SIGKILL'), exit)
  onTestFinished(kill)
  await Promise.race([once(server.stdout, 'data'), exit])
  expect(server.exitCode).toBe(null)
  return kill
}

test('two pages lose nothing when their server is killed and started again', async () => {
  const port = await freePort()
  const kill = await startServer(port)
  const [ann, bob] = [page(), await openTab(page())]
  const join = (tab) => tab.evaluate((url) => useServer(url), `ws://127.0.0.1:${port}`)
  await Promise.all([ann, bob].map(join))
  await ann.evaluate(() => ['Plan', 'Build', 'Drop'].forEach(add))
  await expect.poll(() => stateOf(bob)).toMatchObject({ tasks: ['Plan', 'Build', 'Drop'] })

  await kill()
  await ann.evaluate(() => {
    globalThis.plan = task('Plan')
    board.title = 'Release'
    task('Build').done = true
    board.tasks.append(new Bug({ text: 'Crash', cause: task('Build') }))
  })
  await bob.evaluate(() => {
    task('Build').text = 'Compile'
    board.tasks.splice(0, 3, [task('Compile'), task('Plan')])
    task('Plan').done = true
  })
  expect({ ann: await stateOf(ann), bob: await stateOf(bob) }).toEqual({
    ann: { title: 'Release', tasks: ['Plan', 'Build, done', 'Drop', 'Crash, from Build'], problems: [] },
    bob: { title: '', tasks: ['Compile', 'Plan, done'], problems: [] },
  })

  await startServer(port)
  await expect.poll(() => stateOf(bob)).toMatchObject({ title: 'Release' })
  const merged = await stateOf(bob)
  expect(merged).toEqual({
    title: 'Release',
    tasks: ['Compile, done', 'Plan, done', 'Crash, from Compile'],
    problems: [],
  })
  await expect.poll(() => stateOf(ann)).toEqual(merged)
  expect(await ann.evaluate(() => plan === task('Plan'))).toBe(true)

  // A page that starts with nothing gets it all from the new server.
  await bob.reload()
  await join(bob)
  await expect.poll(() => stateOf(bob)).toEqual(merged)
})

test('two tabs share a model with no server', async () => {
  const first = page()
  await first.evaluate(() => (useTabs(), add('Plan')))
  const second = await openTab(first)
  await second.evaluate(() => ((board.title = 'Release'), useTabs()))
  await expect.poll(() => stateOf(second)).toMatchObject({ tasks: ['Plan'] })
  await second.evaluate(() => (task('Plan').done = true))
  await first.evaluate(() => add('Build'))
  for (const tab of [first, second])
    await expect
      .poll(() => stateOf(tab))
      .toEqual({ title: 'Release', tasks: ['Plan, done', 'Build'], problems: [] })
})

test('a reload brings the model back from IndexedDB, and its first content comes only once', async () => {
  async function reload() {
    // A read waits for the writes before it.
    await page().evaluate(
      () =>
        new Promise((onsuccess) =>
          Object.assign(storage.db.transaction('updates').objectStore('updates').count(), { onsuccess }),
        ),
    )
    await page().reload()
    expect((await stateOf(page())).tasks).toEqual([])
    await page().evaluate(() => useStorage())
  }
  await page().evaluate(() => useStorage())
  await page().evaluate(() => board.tasks.append(new Bug({ text: 'Crash', cause: task('Welcome') })))
  await reload()
  expect((await stateOf(page())).tasks).toEqual(['Welcome', 'Crash, from Welcome'])
  await page().evaluate(() => (task('Welcome').text = 'Hello'))
  await reload()
  expect(await stateOf(page())).toEqual({ title: '', tasks: ['Hello', 'Crash, from Hello'], problems: [] })
})
