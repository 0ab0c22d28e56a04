// The functions given to `run` execute in the page, where react-page.ts provides the globals.
import { describe, expect, test } from 'vitest'
import { REACT_VERSIONS, usePage } from './page.js'

describe.each(REACT_VERSIONS)('React %i', (react) => {
  const page = usePage(new URL('./react-page.ts', import.meta.url), { react })

  test.each(['after', 'before'])('a request whose signal aborts %s its render is let go', async (moment) => {
    const result = await page().evaluate(async (when) => {
      const h = React.createElement
      const shared = (globalThis.kept = new ListStore(Person, people('a', 'b')))
      const requests = []
      const Page = ({ request }) =>
        names(useList(useModel(() => new FilteredList(shared, (each) => each.name === request.name))))
      const serve = (name) => {
        const [request, end] = [{ name }, new AbortController()]
        requests.push(new WeakRef(request))
        if (when === 'before') end.abort()
        const html = renderToString(h(ModelScope, { signal: end.signal }, h(Page, { request })))
        end.abort()
        return html
      }
      const pages = ['a', 'b'].map(serve)
      await Promise.resolve()
      const isListening = shared.hasHandlers('items-changed')
      return { pages, isListening, isFreed: await collect(() => !requests[0].deref()) }
    }, moment)
    expect(result).toEqual({ pages: ['a', 'b'], isListening: false, isFreed: true })
  })
})
