// The functions given to `run` execute in the page, where react-page.ts provides the globals.
import { describe, expect, test } from 'vitest'
import { REACT_VERSIONS, usePage } from './page.js'

describe.each(REACT_VERSIONS)('React %i', (react) => {
  const page = usePage(new URL('./react-page.ts', import.meta.url), { react })
  const run = (scenario, argument?) => page().evaluate(scenario, argument)

  test('the page runs the version that it asked for', async () => {
    expect(await run(() => parseInt(React.version))).toBe(react)
  })

  test('a component renders once for each change of its property, and for nothing else', async () => {
    const values = await run(async () => {
      const person = new Person({ age: 1 })
      const view = await mount(() => useProperty(person, 'age'))
      await act(() => (person.age = 2))
      await act(() => (person.name = 'other'))
      await act(() => person.notify('age'))
      return view.values
    })
    expect(values).toEqual([1, 2])
  })

  test('an object that changes in place renders again, and an array comes as a new one', async () => {
    const result = await run(async () => {
      class Log extends GObject.with({
        properties: {
          lines: param.array(param.string(), { readOnly: true }),
          data: param.pointer({ alwaysNotify: true }),
        },
      }) {
        #lines = []
        get lines() {
          return this.#lines
        }
        add(line) {
          this.#lines.push(line)
          this.notify('lines')
          this.data.push(line)
          this.setProperty('data', this.data)
        }
      }
      const log = new Log({ data: [] })
      const memoized = (lines) => React.useMemo(() => lines.join(''), [lines])
      const views = []
      for (const use of [
        () => memoized(useProperty(log, 'lines')),
        () => memoized(usePath(log, 'lines')),
        () => useComputed(() => log.lines, []).join(''),
        () => useProperty(log, 'data').join(''),
      ])
        views.push(await mount(use))
      for (const line of 'ab') await act(() => log.add(line))
      return views.map(({ values }) => values.join())
    })
    expect(result).toEqual([',a,ab', ',a,ab', ',a,ab', ',a,ab'])
  })

  test('the hooks follow a list of your own, and the item that is selected in it', async () => {
    const values = await run(async () => {
      const rows = people('a')
      class Rows extends ListModel {
        get nItems() {
          return rows.length
        }
        getItem(position) {
          return rows[position]
        }
      }
      const list = new Rows(Person)
      const selection = new ListSelection(list)
      const view = await mount(() => `${names(useList(list))} ${usePath(selection, 'item.name')}`)
      await act(() => list.emit('items-changed', rows.push(...people('b')) - 1, 0, 1))
      await act(() => selection.select(1))
      return view.values
    })
    expect(values).toEqual(['a undefined', 'ab undefined', 'ab b'])
  })

  test('a path follows swapped and null links, and lets go of the old one', async () => {
    const result = await run(async () => {
      const old = new Address({ city: 'Oslo' })
      const person = new Person({ address: old })
      const view = await mount(() => usePath(person, 'address.city'))
      await act(() => (person.address = new Address({ city: 'Oslo' })))
      await act(() => (person.address.city = 'Rome'))
      await act(() => (person.address = null))
      return [view.values, old.hasHandlers('notify::city')]
    })
    expect(result).toEqual([['Oslo', 'Rome', undefined], false])
  })

  test('a swapped object, name or list shows in the very next render', async () => {
    const result = await run(async () => {
      const [a, b] = people('a', 'b')
      const [first, second] = [new ListStore(Person, [a]), new ListStore(Person, [b])]
      const view = await mount(
        ({ object, name, list }) => `${useProperty(object, name)} ${names(useList(list))}`,
        {
          props: { object: a, name: 'name', list: first },
        },
      )
      await view.render({ object: b, name: 'name', list: second })
      await view.render({ object: b, name: 'age', list: second })
      await act(() => (b.age = 7))
      await view.render({ object: null, name: 'age', list: null })
      return [view.values, a.hasHandlers('notify::name'), first.hasHandlers('items-changed')]
    })
    expect(result).toEqual([['a a', 'b b', '0 b', '7 b', 'undefined '], false, false])
  })

  test.each(['words', 'birthday', 'card'])(
    'a getter that makes a fresh value is stable: %s',
    async (name) => {
      const result = await run(async (key) => {
        const person = new Person({ name: 'a' })
        const view = await mount(() => useProperty(person, key))
        const before = view.values.at(-1)
        await view.render()
        const kept = view.values.at(-1) === before
        await act(() => {
          person.set({ name: 'b', age: 9 })
          person.notify(key)
        })
        return { kept, shown: view.values.at(-1), actual: person[key] }
      }, name)
      expect(result.kept).toBe(true)
      expect(result.shown).toEqual(result.actual)
    },
  )

  test('an equal array or boxed value causes no render', async () => {
    const renders = await run(async () => {
      const person = new Person({ name: 'a b' })
      const view = await mount(() => [useProperty(person, 'words'), useProperty(person, 'birthday')])
      await act(() => (person.name = 'a  b'))
      await act(() => person.notify('birthday'))
      return view.values.length
    })
    expect(renders).toBe(1)
  })

  test('a value that was rendered while frozen, and then changed back, is corrected', async () => {
    const values = await run(async () => {
      const person = new Person({ age: 1 })
      const view = await mount(() => useProperty(person, 'age'))
      person.freezeNotify()
      person.age = 2
      await view.render()
      person.age = 1
      await act(() => person.thawNotify())
      return view.values
    })
    expect(values).toEqual([1, 2, 1])
  })

  test('a list is not copied for each splice of one change', async () => {
    const result = await run(async () => {
      let copies = 0
      class Counted extends ListStore {
        toArray() {
          copies++
          return super.toArray()
        }
      }
      const list = new Counted(Person)
      const view = await mount(() => useList(list).length)
      copies = 0
      await act(() => batch(() => Array.from({ length: 500 }, () => list.append(new Person()))))
      return { text: view.text(), copies }
    })
    expect(result.text).toBe('500')
    expect(result.copies).toBeLessThan(10)
  })

  test("a list's array is the same until its items change", async () => {
    const result = await run(async () => {
      const list = new ListStore(Person, people('a', 'b'))
      const view = await mount(() => useList(list))
      await view.render()
      await act(() => (list.first.age = 3))
      await act(() => list.splice(0, 1, [list.first]))
      await act(() => list.splice(1, 1, people('c')))
      return [view.values.map(names), view.values[0] === view.values[1]]
    })
    expect(result).toEqual([['ab', 'ab', 'ac'], true])
  })

  test.each(['name', 'card', 'list'])('a change between render and subscription shows: %s', async (kind) => {
    const text = await run(async (key) => {
      const person = new Person({ name: 'a' })
      const list = new ListStore(Person, people('a'))
      const use = {
        name: () => useProperty(person, 'name'),
        card: () => useProperty(person, 'card').name,
        list: () => names(useList(list)),
      }[key]
      const view = await mount(() => {
        React.useLayoutEffect(() => {
          person.name = 'b'
          list.splice(0, 1, people('b'))
        }, [])
        return use()
      })
      return view.text()
    }, kind)
    expect(text).toBe('b')
  })

  // React 18 has no <Activity>.
  test.runIf(react >= 19)('a hidden component is unsubscribed, and catches up when it is shown', async () => {
    const result = await run(async () => {
      const person = new Person({ name: 'a' })
      const list = new ListStore(Person, people('a'))
      const view = await mount(() => useProperty(person, 'name') + names(useList(list)), {
        wrap: (element, { mode }) => React.createElement(React.Activity, { mode }, element),
      })
      await view.render({ mode: 'hidden' })
      const connected = list.hasHandlers('items-changed')
      person.name = 'b'
      list.splice(0, 1, people('c'))
      await view.render({ mode: 'visible' })
      return [connected, view.text()]
    })
    expect(result).toEqual([false, 'bc'])
  })

  test('StrictMode keeps the view live and leaves no handler behind', async () => {
    const result = await run(async () => {
      const person = new Person({ address: new Address() })
      const list = new ListStore(Person)
      const connected = () => [
        person.hasHandlers('notify::address'),
        person.address.hasHandlers('notify::city'),
        list.hasHandlers('items-changed'),
      ]
      const view = await mount(() => usePath(person, 'address.city') + useList(list).length, { wrap: strict })
      const renders = view.values.length
      await act(() => (person.address.city = 'Oslo'))
      await act(() => list.append(person))
      const mounted = [renders, view.text(), connected()]
      await view.unmount()
      return [...mounted, connected()]
    })
    expect(result).toEqual([2, 'Oslo1', [true, true, true], [false, false, false]])
  })

  test.each(['before', 'after'])('objects disposed %s mounting are read but not followed', async (moment) => {
    const result = await run(async (when) => {
      const person = new Person({ address: new Address({ city: 'Oslo' }) })
      const list = new ListStore(Person)
      const dispose = () => [person, list].forEach((each) => each.dispose())
      if (when === 'before') dispose()
      const view = await mount(() => usePath(person, 'address.city') + useList(list).length, { wrap: strict })
      await act(dispose)
      await act(() => (person.address.city = 'Rome'))
      const texts = [view.text()]
      await view.render()
      texts.push(view.text())
      const connected = person.address.hasHandlers('notify::city')
      await view.unmount()
      return [texts, connected]
    }, moment)
    expect(result).toEqual([['Oslo0', 'Rome0'], false])
  })

  test('a path reads through a disposed link and follows its replacement', async () => {
    const values = await run(async () => {
      const person = new Person({ address: new Address({ city: 'Oslo' }) })
      person.address.dispose()
      const view = await mount(() => usePath(person, 'address.city'))
      await act(() => (person.address = new Address({ city: 'Rome' })))
      return view.values
    })
    expect(values).toEqual(['Oslo', 'Rome'])
  })

  test("hydration keeps the server's markup and makes it live", async () => {
    const result = await run(async () => {
      const createModel = () => [new Person({ name: 'a b' }), new ListStore(Person, people('c'))]
      const use = ([person, list]) => `${useProperty(person, 'words')} ${names(useList(list))}`
      const html = renderToString(
        React.createElement(() => React.createElement('p', null, use(createModel()))),
      )
      const [person, list] = createModel()
      const view = await mount(() => use([person, list]), { html, wrap: strict })
      await act(() => (person.name = 'd'))
      await act(() => list.append(person))
      return [html, view.text(), view.keptMarkup()]
    })
    expect(result).toEqual(['<p>a,b c</p>', 'd cd', true])
  })

  test.each(['append', 'replace', 'stop'])(
    'flushSync in an earlier handler renders the present items: %s',
    async (kind) => {
      const seen = await run(async (how) => {
        const list = new ListStore(Person, people('a'))
        const texts = []
        let renderAgain
        list.connect('items-changed', () => {
          if (how === 'stop') list.stopEmission('items-changed')
          flushSync(renderAgain)
          texts.push(view.text())
        })
        const view = await mount(() => {
          renderAgain = React.useReducer((count) => count + 1, 0)[1]
          return `${names(useList(list))} ${useProperty(list, 'nItems')}`
        })
        await act(() => list.splice(0, how === 'append' ? 0 : 1, people('b')))
        return [...texts, view.text()]
      }, kind)
      expect(seen).toEqual(Array(2).fill(kind === 'append' ? 'ba 2' : 'b 1'))
    },
  )

  test('flushSync in an earlier handler renders the present value of a path', async () => {
    const seen = await run(async () => {
      const person = new Person({ address: new Address({ city: 'Oslo' }) })
      let renderAgain, text
      person.connect('notify::address', () => {
        flushSync(renderAgain)
        text = view.text()
      })
      const view = await mount(() => {
        renderAgain = React.useReducer((count) => count + 1, 0)[1]
        return usePath(person, 'address.city')
      })
      await act(() => (person.address = new Address({ city: 'Rome' })))
      return text
    })
    expect(seen).toBe('Rome')
  })
})
