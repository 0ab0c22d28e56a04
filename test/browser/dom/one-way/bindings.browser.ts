import { expect, test } from 'vitest'
import { useDom } from '../support.js'

const { run } = useDom()

test('text stays text', async () => {
  const shown = await run(() => {
    const model = holder(param.string({ default: '<b>a</b>' }))
    const node = new Text()
    document.body.innerHTML = '<i>old</i>'
    bindText(model, 'value', document.body)
    bindText(model, 'value', node, { format: (text) => `${text}!` })
    model.value = '<i>&amp;</i>'
    return [document.body.textContent, document.body.childElementCount, node.data]
  })
  expect(shown).toEqual(['<i>&amp;</i>', 0, '<i>&amp;</i>!'])
})

test('a path follows swapped links, spells a float briefly and ends with its model', async () => {
  const shown = await run(() => {
    const inner = holder(param.float({ default: 0.1 }))
    const Inner = inner.constructor
    const outer = holder(param.object(Inner))
    bindText(outer, 'value.value', document.body)
    const steps = [
      () => {},
      () => (outer.value = inner),
      () => (inner.value = 0.7),
      () => outer.dispose(),
      () => inner.value++,
    ]
    return steps.map((step) => (step(), document.body.textContent))
  })
  expect(shown).toEqual(['', '0.1', '0.7', '0.7', '0.7'])
})

test('booleans switch an attribute or a class, and are spelled out for ARIA', async () => {
  const shown = await run(() => {
    const model = holder(param.boolean())
    const element = document.createElement('button')
    bindClass(model, 'value', element, 'off', { format: (on) => !on })
    bindAttribute(model, 'value', element, 'aria-busy')
    bindAttribute(model, 'value', element, 'hidden')
    bindElementProperty(model, 'value', element, 'disabled')
    return [element.outerHTML, ((model.value = true), element.outerHTML)]
  })
  expect(shown).toEqual([
    '<button class="off" aria-busy="false"></button>',
    '<button class="" aria-busy="true" hidden="" disabled=""></button>',
  ])
})

test('null removes an attribute and empties a string property', async () => {
  const html = await run(() => {
    const model = holder(param.string({ nullable: true, default: 'x' }))
    const element = document.createElement('p')
    bindAttribute(model, 'value', element, 'lang')
    bindElementProperty(model, 'value', element, 'title')
    model.value = null
    return element.outerHTML
  })
  expect(html).toBe('<p title=""></p>')
})

test.each([
  ['bindElementProperty', 'div', 'innerHTML', /as HTML/],
  ['bindElementProperty', 'div', 'outerHTML', /as HTML/],
  ['bindElementProperty', 'iframe', 'srcdoc', /as HTML/],
  ['bindElementProperty', 'div', 'titel', /Did you mean "title"/],
  ['bindElementProperty', 'div', 'tagName', /read-only/],
  ['bindAttribute', 'iframe', 'SrcDoc', /as HTML/],
  ['bindAttribute', 'div', 'ONCLICK', /as code/],
  ['bindAttribute', 'script', 'src', /as code/],
  ['bindAttribute', 'div', 'a b', /name of an attribute/],
  ['bindClass', 'div', 'a b', /one class name/],
  ['bindText', 'script', undefined, /as code/],
  ['bindText', 'style', undefined, /as CSS/],
])('%s refuses <%s> %s and leaves nothing attached', async (bind, tag, name, message) => {
  const [thrown, isWatched] = await run(
    ([bind, tag, name]) => {
      const model = holder(param.string())
      const element = document.createElement(tag)
      return [
        refusal(() => globalThis[bind](model, 'value', element, name)),
        model.hasHandlers('notify::value'),
      ]
    },
    [bind, tag, name],
  )
  expect(thrown).toMatch(message)
  expect(isWatched).toBe(false)
})

test.each([
  ['bindAttribute', 'a', 'href', 'javascript:void 0'],
  ['bindAttribute', 'a', 'HREF', ' \u0001Java\nScript:void 0'],
  ['bindElementProperty', 'button', 'formAction', 'javascript:void 0'],
  ['bindAttribute', 'iframe', 'src', 'data:text/html,a'],
])('%s keeps <%s> %s from %j, and works on', async (...row) => {
  const result = await run(([bind, tag, name, url]) => {
    const model = holder(param.string({ default: '#a' }))
    const element = document.createElement(tag)
    globalThis[bind](model, 'value', element, name)
    const refused = [refusal(() => (model.value = url)), element.getAttribute(name)]
    model.value = '#javascript:'
    return [...refused, element.getAttribute(name)]
  }, row)
  expect(result).toEqual([expect.stringMatching(/^invalid-value.* URL/), '#a', '#javascript:'])
})

test('an <input> and an async format are refused instead of showing nothing useful', async () => {
  const messages = await run(() => {
    const model = holder(param.string())
    const attempts = [
      () => bindText(model, 'value', document.createElement('input')),
      () => bindText(model, 'value', document.body, { format: async (text) => text }),
      () => bindClass(model, 'value', document.body, 'hot', { format: async () => false }),
    ]
    return attempts.map((attempt) => {
      try {
        return attempt()
      } catch (error) {
        return error.message
      }
    })
  })
  expect(messages).toEqual([
    'bindText() cannot show text in an <input>: use bindControl()',
    'bindText() expects format to answer at once, got an instance of Promise',
    'bindClass() expects format to answer at once, got an instance of Promise',
  ])
})
