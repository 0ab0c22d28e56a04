// The functions given to `evaluate` execute in the page, where react-page.ts provides the globals.
import { describe, expect, test } from 'vitest'
import { REACT_VERSIONS, usePage } from './page.js'

async function hydrate({ keep = true, change = true, lazy = false }) {
  const h = React.createElement
  const createModels = () => [
    new Person({ name: 'a b', address: new Address({ city: 'Oslo' }) }),
    new ListStore(Person, people('c', 'd')),
  ]
  let renders = 0
  const Row = ({ item }) => h('i', null, useProperty(item, 'name'))
  const Details = ({ person, list }) => {
    renders++
    const text = `${useProperty(person, 'words')} ${usePath(person, 'address.city')} `
    return h('p', null, text, ...useList(list).map((item) => h(Row, { item })))
  }
  const Boundary = React.memo(({ Inner, ...props }) => h(React.Suspense, { fallback: '…' }, h(Inner, props)))
  const App = ({ Inner, models: [person, list] }) => {
    React.useEffect(() => {
      if (!change) return
      person.address.city = 'Rome'
      person.set({ name: 'x y', address: null })
      list.first.name = 'z'
      list.remove(1)
    }, [person, list])
    return h(
      'div',
      null,
      h('b', null, `${useProperty(person, 'name')}: `),
      h(Boundary, { Inner, person, list }),
    )
  }

  const container = document.body.appendChild(document.createElement('div'))
  container.innerHTML = renderToString(h(App, { Inner: Details, models: createModels() }))
  const served = container.querySelector('p')
  renders = 0
  let load
  const code = new Promise((resolve) => (load = () => resolve({ default: Details })))
  const models = createModels()
  const app = h(App, { Inner: lazy ? React.lazy(() => code) : Details, models })
  const errors = []
  const onRecoverableError = (error) => errors.push(error.message)
  if (!keep) console.error = () => {}
  const root = keep ? h(keepServerValues(...models), null, app) : app
  await act(() => hydrateRoot(container, root, { onRecoverableError }))
  await act(load)
  return { text: container.textContent, keptMarkup: container.querySelector('p') === served, errors, renders }
}

describe.each(REACT_VERSIONS)('React %i', (react) => {
  const page = usePage(new URL('./react-page.ts', import.meta.url), { react })

  test.each([false, true])(
    'a boundary hydrates with the kept values, then shows the live ones (lazy: %s)',
    async (lazy) => {
      expect(await page().evaluate(hydrate, { lazy })).toMatchObject({
        text: 'x y: x,y undefined z',
        keptMarkup: true,
        errors: [],
      })
    },
  )

  test("without kept values, a change in the parent's effect costs the boundary its markup", async () => {
    const { keptMarkup, errors } = await page().evaluate(hydrate, { keep: false })
    expect(keptMarkup).toBe(false)
    expect(errors.join()).toMatch(/hydrat/i)
  })

  test('unchanged models hydrate in one render', async () => {
    expect(await page().evaluate(hydrate, { change: false })).toEqual({
      text: 'a b: a,b Oslo cd',
      keptMarkup: true,
      errors: [],
      renders: 1,
    })
  })

  test('a component that is mounted, not hydrated, never sees the kept values', async () => {
    const values = await page().evaluate(async () => {
      const person = new Person({ name: 'a' })
      const ServerValues = keepServerValues(person)
      person.name = 'b'
      const wrap = (element) => React.createElement(ServerValues, null, element)
      return (await mount(() => useProperty(person, 'name'), { wrap })).values
    })
    expect(values).toEqual(['b'])
  })
})
