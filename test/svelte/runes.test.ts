// Svelte's reactivity runs only in a browser: see test/browser/bridges.browser.ts.
import { GObject, ListStore, param } from 'gobject-ts'
import { enableSvelteTracking } from 'gobject-ts/svelte/runes'
import { compile } from 'svelte/compiler'
import { render } from 'svelte/server'
import * as runtime from 'svelte/internal/server'
import { expect, test } from 'vitest'

test('the server renders the values of each request', () => {
  enableSvelteTracking()
  class Cell extends GObject.with({ properties: { value: param.int() } }) {}
  const source = '<script>const { list } = $props()</script>{#each list as cell}{cell.value};{/each}'
  const { code } = compile(source, { generate: 'server' }).js
  const body = code.replace(/^import .*/gm, '').replace('export default', 'return')
  // oxlint-disable-next-line no-implied-eval, no-new-func
  const component = new Function('$', body)(runtime)
  const list = new ListStore(Cell, [new Cell({ value: 1 })])
  const text = () => render(component, { props: { list } }).body.replace(/<!--.*?-->/g, '')
  expect(text()).toBe('1;')
  list.append(new Cell({ value: 2 }))
  expect(text()).toBe('1;2;')
})
