// The functions given to `run` execute in the page, where react-page.ts provides the globals.
import { describe, expect, test } from 'vitest'
import { REACT_VERSIONS, usePage } from './page.js'

describe.each(REACT_VERSIONS)('React %i', (react) => {
  const page = usePage(new URL('./react-page.ts', import.meta.url), { react })
  const run = (scenario, argument?) => page().evaluate(scenario, argument)

  test('an expression runs once for each change, and renders only for a new result', async () => {
    const result = await run(async () => {
      const list = new ListStore(Person, people('a'))
      let runs = 0
      const total = () => (runs++, list.toArray().reduce((sum, each) => sum + each.age, 0))
      const view = await mount(() => useComputed(total, []))
      await act(() => (list.first.age = 2))
      await act(() => list.append(new Person()))
      await act(() => (list.last.age = 3))
      await act(() => (list.last.name = 'unread'))
      await view.render()
      return [view.values, runs]
    })
    expect(result).toEqual([[0, 2, 5, 5], 4])
  })

  test.each([true, false])('a fresh array follows props and models in StrictMode (deps: %s)', async (has) => {
    const texts = await run(async (hasDeps) => {
      const [a, b] = people('a', 'b')
      const use = ({ person }) => useComputed(() => [person.name], hasDeps ? [person] : undefined)
      const view = await mount(use, { props: { person: a }, wrap: strict })
      await act(() => (a.name = 'c'))
      const first = view.text()
      await view.render({ person: b })
      await act(() => (b.name += 'd'))
      return [first, view.text()]
    }, has)
    expect(texts).toEqual(['c', 'bd'])
  })

  test('what the function throws reaches an error boundary, and not the writer', async () => {
    const text = await run(async () => {
      console.error = () => {}
      addEventListener('error', (event) => event.preventDefault())
      const person = new Person()
      const check = () => {
        if (person.age > 0) throw new Error('too old')
      }
      const wrap = (element) => React.createElement(Boundary, null, element)
      const view = await mount(() => useComputed(check, []), { wrap })
      await act(() => (person.age = 1))
      return view.text()
    })
    expect(text).toBe('caught too old')
  })

  test.each(['unmounted', 'abandoned'])('an %s component is neither run nor kept alive', async (kind) => {
    const result = await run(async (how) => {
      const person = (globalThis.kept = new Person())
      const results = []
      const use = () => {
        useComputed(() => {
          const value = [person.age]
          results.push(new WeakRef(value))
          return value
        }, [])
        if (how === 'abandoned') throw new Promise(() => {})
      }
      const wrap = (element) => strict(React.createElement(React.Suspense, null, element))
      const view = await mount(use, { wrap })
      if (how === 'unmounted') await view.unmount()
      const runs = results.length
      await act(() => (person.age = 1))
      const isFreed = await collect(() => results.every((each) => !each.deref()))
      return [runs > 0, results.length - runs, isFreed]
    }, kind)
    expect(result).toEqual([true, 0, true])
  })

  test('a write in the middle of a concurrent render never commits two values', async () => {
    const result = await run(async () => {
      globalThis.IS_REACT_ACT_ENVIRONMENT = false
      const h = React.createElement
      const person = new Person()
      const rendered = new Set()
      const Cell = () => {
        const age = useComputed(() => person.age, [])
        if (rendered.size === 0) setTimeout(() => (person.age = 1))
        rendered.add(age)
        // Long enough for React to yield.
        for (const end = performance.now() + 10; performance.now() < end;);
        return age
      }
      const container = document.createElement('div')
      const committed = await new Promise((resolve) => {
        const App = () => {
          React.useLayoutEffect(() => resolve(container.textContent))
          return Array.from({ length: 8 }, (_, key) => h(Cell, { key }))
        }
        React.startTransition(() => createRoot(container).render(h(App)))
      })
      return [[...rendered], committed]
    })
    expect(result).toEqual([[0, 1], '11111111'])
  })

  test.each(['useComputed', 'useProperty'])('%s corrects what a failed transaction showed', async (name) => {
    const values = await run(async (hook) => {
      const person = new Person({ age: 1 })
      let renderAgain
      const view = await mount(() => {
        renderAgain = React.useReducer((count) => count + 1, 0)[1]
        return hook === 'useComputed' ? useComputed(() => person.age, []) : useProperty(person, 'age')
      })
      await act(() => {
        try {
          transaction(() => {
            person.age = 2
            flushSync(renderAgain)
            throw new Error('Undo')
          })
        } catch {}
      })
      return view.values
    }, name)
    expect(values).toEqual([1, 2, 1])
  })

  test('a component that an effect mounts is no part of that effect', async () => {
    const result = await run(async () => {
      const person = new Person()
      const container = document.createElement('div')
      const element = React.createElement(() => useComputed(() => person.age, []))
      const root = createRoot(container)
      let runs = 0
      let stop
      await act(() => (stop = effect(() => void (runs++, flushSync(() => root.render(element))))))
      await act(() => (person.age = 1))
      stop()
      await act(() => (person.age = 2))
      return [runs, container.textContent]
    })
    expect(result).toEqual([1, '2'])
  })

  test('a model and its expression hydrate, and then are live', async () => {
    const result = await run(async () => {
      let person
      const use = () => {
        const own = (person = useModel(() => new Person({ name: 'a b' })))
        return useComputed(() => own.words, [own])
      }
      const html = renderToString(React.createElement(() => React.createElement('p', null, String(use()))))
      const view = await mount(use, { html, wrap: strict })
      await act(() => (person.name = 'c'))
      return [html, view.text(), view.keptMarkup()]
    })
    expect(result).toEqual(['<p>a,b</p>', 'c', true])
  })

  test('useProperty is stable and live for dates, records and computed properties', async () => {
    const result = await run(async () => {
      const team = new Team()
      const view = await mount(() => ['founded', 'roles', 'ages'].map((key) => useProperty(team, key)))
      await view.render()
      await act(() => team.set({ founded: new Date(0), roles: {} }))
      await act(() => (team.founded = new Date(5)))
      await act(() => (team.roles = { a: 'lead' }))
      await act(() => team.members.append(new Person()))
      await act(() => (team.members.first.age = 4))
      const [date, roles, ages] = view.values.at(-1)
      const isStable = view.values[0].every((each, index) => each === view.values[1][index])
      return [isStable, view.values.length, +date, roles, ages]
    })
    expect(result).toEqual([true, 6, 5, { a: 'lead' }, [4]])
  })

  test("useList reads a subclass's own toArray at each render", async () => {
    const values = await run(async () => {
      let count = 1
      class Head extends ListStore {
        toArray() {
          return super.toArray().slice(0, count)
        }
      }
      const list = new Head(Person, people('a', 'b'))
      const view = await mount(() => names(useList(list)))
      count = 2
      await view.render()
      return view.values
    })
    expect(values).toEqual(['a', 'ab'])
  })
})
