// The functions given to `run` execute in the page, where pinia-page.js provides the globals.
import { expect, test } from 'vitest'
import { usePage } from './page.js'

const page = usePage(new URL('./pinia-page.js', import.meta.url))
const run = (scenario) => page().evaluate(scenario)

test("a patch replaces an object in a store's own state, as the manual warns", async () => {
  const result = await run(() => {
    const store = defineStore('plain', { state: () => ({ task: new Task() }) })(createPinia())
    store.$patch({ task: { n: -1 } })
    return { isTask: store.task instanceof Task, n: store.task.n }
  })
  expect(result).toEqual({ isTask: false, n: -1 })
})

test('a patch loads into the object of a modelRef, and a bad one changes nothing', async () => {
  const result = await run(() => {
    const store = useTasks(createPinia())
    const { task } = store
    const errors = [{ n: 2 }, { title: 'x', n: -1 }, { title: 'x', m: 1 }, null].map((patch) => {
      try {
        store.$patch({ task: patch })
        return 'none'
      } catch (error) {
        return error.name
      }
    })
    return { errors, isSame: store.task === task, n: task.n, title: task.title }
  })
  const errors = ['none', 'JsonError', 'JsonError', 'JsonError']
  expect(result).toEqual({ errors, isSame: true, n: 2, title: 'new' })
})

test("the client hydrates with the server's state, and then is live", async () => {
  const result = await run(async () => {
    const server = createPinia()
    const app = createPage(server)
    useTasks(server).task.set({ n: 0, due: new Date(5), title: '</script>' })
    useTasks(server).task.tags.append(new Tag({ name: 'a' }))
    const html = (document.body.innerHTML = await renderToString(app))
    const sent = stateToJson(server)
    const served = document.body.firstChild

    const client = createPinia()
    client.state.value = JSON.parse(sent)
    createPage(client).mount(document.body)
    const { task } = useTasks(client)
    task.tags.first.name = 'b'
    await nextTick()
    return {
      html,
      isEscaped: !sent.includes('<'),
      title: task.title,
      isKept: served.isConnected,
      text: served.textContent,
    }
  })
  expect(result).toEqual({
    html: '<p>0,5,a</p>',
    isEscaped: true,
    title: '</script>',
    isKept: true,
    text: '0,5,b',
  })
})
