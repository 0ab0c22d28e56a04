// The functions given to `run` execute in the page, where react-page.ts provides the globals.
import { describe, expect, test } from 'vitest'
import { REACT_VERSIONS, usePage } from './page.js'

describe.each(REACT_VERSIONS)('React %i', (react) => {
  const page = usePage(new URL('./react-page.ts', import.meta.url), { react })
  const run = (scenario, argument?) => page().evaluate(scenario, argument)

  test.each(['resolves', 'rejects', 'is no longer needed'])(
    'a thrown promise shows the fallback until it %s',
    async (ending) => {
      const texts = await run(async (how) => {
        if (how === 'rejects') {
          console.error = () => {}
          addEventListener('error', (event) => event.preventDefault())
        }
        const [person, loaded] = people('a', 'b')
        const { promise, resolve, reject } = Promise.withResolvers()
        let [state, runs] = ['pending', 0]
        const read = () => {
          if (person.age === 0) return person.name
          if (state === 'pending') throw promise
          if (state === 'rejects') throw new Error('offline')
          return loaded.name
        }
        const use = () => (++runs > 50 ? 'looping' : useComputed(read, []))
        const h = React.createElement
        const wrap = (element) => strict(h(Boundary, null, h(React.Suspense, { fallback: 'wait' }, element)))
        await mount(use, { wrap })
        const container = document.body.lastChild
        const shown = []
        const step = async (action) => (await act(action), shown.push(container.innerText.trim()))
        await step(() => (person.age = 1))
        await step(() => {
          if (how === 'is no longer needed') return (person.age = 0)
          state = how
          return how === 'resolves' ? resolve() : reject(new Error('offline'))
        })
        await step(() => (loaded.name = 'c'))
        return shown
      }, ending)
      const expected = {
        resolves: ['wait', 'b', 'c'],
        rejects: ['wait', 'caught offline', 'caught offline'],
        'is no longer needed': ['wait', 'a', 'a'],
      }
      expect(texts).toEqual(expected[ending])
    },
  )

  describe.each(['head', 'leader.name', 'counted.name'])('a getter that throws on %s', (path) => {
    test.each([
      ['is no error if the parent unmounts the child', true, ['a', 'b', 'empty', 'c']],
      ['reaches a boundary, and not the writer', false, ['a', 'b', 'caught none', 'caught none']],
    ])('%s', async (_, isGuarded, expected) => {
      const texts = await run(
        async ([name, hasGuard]) => {
          if (!hasGuard) {
            console.error = () => {}
            addEventListener('error', (event) => event.preventDefault())
          }
          const list = new ListStore(Person, people('a'))
          const first = () => {
            if (list.first) return list.first
            throw new Error('none')
          }
          class Store extends GObject.with({
            properties: {
              head: param.string({ computed: true }),
              leader: param.object(Person, { computed: true }),
              counted: param.object(Person, { readOnly: true }),
            },
          }) {
            get head() {
              return first().name
            }
            get leader() {
              return first()
            }
            get counted() {
              return first()
            }
          }
          const store = new Store()
          list.connect('items-changed', () => store.notify('counted'))
          const h = React.createElement
          const Child = () => (name === 'head' ? useProperty(store, name) : usePath(store, name))
          const Parent = () => (useList(list).length === 0 && hasGuard ? 'empty' : h(Child))
          const container = document.createElement('div')
          const shown = []
          const step = async (action) => (await act(action), shown.push(container.textContent))
          await step(() => createRoot(container).render(strict(h(Boundary, null, h(Parent)))))
          await step(() => (list.first.name = 'b'))
          await step(() => list.removeAll())
          await step(() => list.append(new Person({ name: 'c' })))
          return shown
        },
        [path, isGuarded],
      )
      expect(texts).toEqual(expected)
    })
  })
})
