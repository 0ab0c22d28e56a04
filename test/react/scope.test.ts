import { FilteredList, ListStore } from 'gobject-ts'
import { ModelScope, useList, useModel } from 'gobject-ts/react'
import { createElement as h, lazy, Suspense } from 'react'
import { renderToReadableStream, renderToString } from 'react-dom/server'
import { expect, test } from 'vitest'
import { people, Person } from './models.js'

test('a model is live for the late parts of a stream, and ends with the signal', async () => {
  const shared = new ListStore(Person, people('a'))
  let arrive
  const Late = lazy(() => new Promise((resolve) => (arrive = resolve)))
  const Page = () => {
    const view = useModel(() => new FilteredList(shared, () => true))
    return h('main', null, h(Suspense, null, h(Late, { view })))
  }
  const end = new AbortController()
  const stream = await renderToReadableStream(h(ModelScope, { signal: end.signal }, h(Page)))
  shared.append(new Person())
  arrive({ default: ({ view }) => `${useList(view).length} rows` })
  expect(await new Response(stream).text()).toContain('2 rows')
  end.abort()
  expect(shared.hasHandlers('items-changed')).toBe(false)
})

test.each([undefined, null, 5, new AbortController()])('a scope refuses %s as its signal', (signal) => {
  expect(() => renderToString(h(ModelScope, { signal }))).toThrow(
    expect.objectContaining({ code: 'invalid-argument', message: expect.stringContaining('signal') }),
  )
})
