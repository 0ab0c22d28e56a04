// The functions given to `run` execute in the page, where react-page.ts provides the globals.
import { describe, expect, test } from 'vitest'
import { REACT_VERSIONS, usePage } from './page.js'

/** Takes an owner, and a child that connects to its model, through `steps`. */
async function live(steps) {
  const h = React.createElement
  const log = []
  const never = new Promise(() => {})
  let model
  const Child = ({ person, step }) => {
    React.useEffect(() => {
      const id = person.connect('notify::age', () => log.push(`heard ${person.age}`))
      return () => {
        if (person.isDisposed) log.push('cleaned up too late')
        person.disconnect(id)
      }
    }, [person])
    if (step === 'suspend') throw never
    return useComputed(() => person.age, [person])
  }
  const Owner = ({ step }) => {
    const person = useModel(() => new Person())
    React.useInsertionEffect(() => {
      model = person
      person.onDispose(() => log.push('disposed'))
    }, [person])
    return h(Child, { person, step })
  }
  const container = document.createElement('div')
  const root = createRoot(container)
  for (const step of steps) {
    const tree = h(React.Suspense, null, step === 'remove' ? null : h(Owner, { step }))
    const mode = step === 'hide' ? 'hidden' : 'visible'
    if (step === 'write') await act(() => model.age++)
    else if (step === 'read') log.push(`shows ${container.textContent}`)
    else if (step === 'unmount') await act(() => root.unmount())
    else await act(() => root.render(strict(React.Activity ? h(React.Activity, { mode }, tree) : tree)))
  }
  return log
}

describe.each(REACT_VERSIONS)('React %i', (react) => {
  const page = usePage(new URL('./react-page.ts', import.meta.url), { react })
  const run = (scenario, argument?) => page().evaluate(scenario, argument)

  test("a model outlives StrictMode's rehearsal, and its children's clean-up", async () => {
    const log = await run(live, ['show', 'write', 'show', 'read', 'remove'])
    expect(log).toEqual(['heard 1', 'shows 1', 'disposed'])
  })

  test('a model outlives a fallback, and is disposed if it unmounts behind one', async () => {
    const log = await run(live, ['show', 'suspend', 'show', 'write', 'suspend', 'unmount'])
    expect(log).toEqual(['heard 1', 'disposed'])
  })

  test.runIf(react >= 19)('a hidden <Activity> keeps its model until it unmounts', async () => {
    const log = await run(live, ['show', 'hide', 'write', 'show', 'read', 'write', 'hide', 'unmount'])
    expect(log).toEqual(['shows 1', 'heard 2', 'disposed'])
  })

  test.runIf(react >= 19)('a model that was never shown is disposed too', async () => {
    expect(await run(live, ['hide', 'unmount'])).toEqual(['disposed'])
  })

  test.each([false, true])(
    "a discarded render's model is disposed at collection (suspends: %s)",
    async (does) => {
      const result = await run(async (suspends) => {
        const made = []
        const use = () => {
          const person = useModel(() => made[made.push(new Person()) - 1])
          if (suspends) throw new Promise(() => {})
          return person
        }
        const wrap = (element) => strict(React.createElement(React.Suspense, null, element))
        const view = (globalThis.kept = await mount(use, { wrap }))
        const shown = view.values.at(-1)
        const isClean = await collect(() => made.every((each) => each.isDisposed === (each !== shown)))
        return [made.length > 0, isClean]
      }, does)
      expect(result).toEqual([true, true])
    },
  )
})
