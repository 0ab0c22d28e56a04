import { describe, expect, test } from 'vitest'
import { isFirefox } from '../../browsers.js'
import { useDom } from '../support.js'

const { page, run } = useDom()

describe('a custom element', () => {
  const orders = [
    'define bind insert',
    'bind insert wait define',
    'bind wait define wait insert',
    'define bind wait insert',
    'define bind wait shadow',
    'define bind unbind wait insert',
  ]
  const classes = ['setter', 'field', 'self-upgrading', 'built-in', 'override']
  test.each(classes)('with a %s class gets the value whenever it is upgraded', async (kind) => {
    await run(
      ([kind, orders]) => {
        const key = kind === 'override' ? 'title' : 'label'
        globalThis.seen = []
        return Promise.all(
          orders.map(async (order, index) => {
            const name = `x-card${index}`
            const got = []
            class Card extends (kind === 'built-in' ? HTMLParagraphElement : HTMLElement) {
              constructor() {
                super()
                if (kind === 'field') this.label = 'initial'
                if (kind !== 'self-upgrading') return
                const { label } = this
                delete this.label
                this.label = label
              }
            }
            if (kind !== 'field')
              Object.defineProperty(Card.prototype, key, {
                get: () => got.at(-1),
                set(value) {
                  got.push(value)
                },
              })
            const template = document.createElement('template')
            template.innerHTML = kind === 'built-in' ? `<p is="${name}"></p>` : `<${name}></${name}>`
            const element = template.content.firstChild.cloneNode(true)
            const shadow = document.body
              .appendChild(document.createElement('div'))
              .attachShadow({ mode: 'closed' })
            const model = holder(param.string({ default: 'a' }))
            let unbind
            const steps = {
              define: () => customElements.define(name, Card, kind === 'built-in' ? { extends: 'p' } : {}),
              bind: () => ((unbind = bindElementProperty(model, 'value', element, key)), (model.value = 'b')),
              unbind: () => unbind(),
              insert: () => document.body.append(element),
              shadow: () => shadow.append(element),
            }
            for (const step of order.split(' ')) {
              if (step === 'wait') await new Promise((resolve) => setTimeout(resolve, 20 * (index + 1)))
              else steps[step]()
            }
            seen[index] = () => (kind === 'field' ? element.label : got.join())
          }),
        )
      },
      [kind, orders],
    )
    await expect
      .poll(() => run(() => seen.map((read) => read())), { timeout: 5000 })
      .toEqual(orders.map(() => 'b'))
  })

  test('in a row gets a write that follows its insertion at once', async () => {
    const shown = await run(() => {
      customElements.define(
        'x-row',
        class extends HTMLElement {
          set label(text) {
            this.textContent = text
          }
        },
      )
      const template = document.createElement('template')
      template.innerHTML = '<x-row></x-row>'
      const model = holder(param.string())
      bindList(new ListStore(model.constructor, [model]), document.body, (item, signal) => {
        const row = template.content.cloneNode(true).firstChild
        bindElementProperty(item, 'value', row, 'label', { signal })
        return row
      })
      model.value = 'b'
      return document.body.textContent
    })
    expect(shown).toBe('b')
  })
})

test('controls and images may be named after any member of their form or document', async () => {
  const result = await run(() => {
    const named = (tag, node) => {
      const names = []
      for (const name in node) names.push(`<${tag} name="${name}">`)
      return names.join('')
    }
    const box = document.body.appendChild(document.createElement('div'))
    const [parent, ...forms] = Array.from({ length: 5 }, () => document.createElement('form'))
    const images = document.body.appendChild(document.createElement('div'))
    box.append(parent)
    for (const form of [parent, ...forms]) form.innerHTML = named('input', form)
    const [before, label] = [document.createElement('form'), forms.pop()]
    before.innerHTML = named('input', before)
    Element.prototype.append.call(parent, before)
    const field = box.appendChild(document.createElement('input'))
    images.innerHTML = named('img', document)

    const Item = GObject.with({ properties: { name: param.string({ nullable: true }) } })
    const [a, b, c] = ['a', 'b', 'c'].map((name) => new Item({ name }))
    const list = new ListStore(Item, [a, b, c])
    const unbind = bindList(
      list,
      parent,
      (item, signal) => {
        const form = forms.pop()
        bindAttribute(item, 'name', form, 'lang', { signal })
        bindClass(item, 'name', form, 'named', { signal })
        bindElementProperty(item, 'name', form, 'title', { signal })
        return form
      },
      { before },
    )
    bindText(a, 'name', label)
    bindElementProperty(a, 'name', field, 'value')
    list.splice(0, 3, [c, a, b])
    list.remove(0)
    b.name = null
    const tags = () => box.innerHTML.match(/<form[^>]+>/g)
    const rows = tags()
    unbind()
    images.remove()
    box.append(label)
    return [rows, tags(), label.innerHTML, field.value]
  })
  expect(result).toEqual([
    ['<form lang="a" class="named" title="a">', '<form class="" title="">'],
    null,
    'a',
    'a',
  ])
})

test.each(['a', 'area'])('no part of a javascript: URL of <%s> takes text', async (tag) => {
  const parts = ['username', 'password', 'host', 'hostname', 'port', 'pathname', 'search', 'hash']
  const results = await run(
    ([tag, parts]) =>
      parts.map((part) => {
        const model = holder(param.string())
        const link = Object.assign(document.createElement(tag), { href: 'http://127.0.0.1/' })
        bindElementProperty(model, 'value', link, part)
        model.value = '8'
        const isTaken = link[part].includes('8')
        link.href = 'javascript:void(0)'
        return [isTaken, refusal(() => (model.value = '1:2')), link.href]
      }),
    [tag, parts],
  )
  expect(results).toEqual(
    parts.map((part) => [
      true,
      expect.stringMatching(`^invalid-value.*"${part}".*as code`),
      'javascript:void(0)',
    ]),
  )
})

test('xlink: and xml: attributes of SVG get their namespace', async () => {
  const result = await run(() => {
    document.body.innerHTML = '<svg><rect id="r" width="7" height="7"/><use/></svg>'
    const model = holder(param.string({ nullable: true, default: '#r' }))
    const use = $('use')
    bindAttribute(model, 'value', use, 'xlink:href')
    bindAttribute(model, 'value', use, 'xml:lang', { format: (id) => id && 'fr' })
    const shown = [
      use.getBBox().width,
      use.matches(':lang(fr)'),
      refusal(() => (model.value = 'javascript:0')),
    ]
    model.value = null
    return [...shown, use.attributes.length]
  })
  expect(result).toEqual([7, true, expect.stringMatching(/^invalid-value/), 0])
})

test.each([
  ['translate', 'translate', false, true],
  ['writingsuggestions', 'writingSuggestions', 'false', isFirefox ? '' : 'true'],
  ['autocomplete', 'autocomplete', 'off', 'on'],
  ['autocapitalize', 'autocapitalize', 'none', ''],
])('a boolean turns %s off and on', async (name, key, off, on) => {
  const states = await run(
    ([name, key]) => {
      const model = holder(param.boolean())
      const input = document.body.appendChild(document.createElement('input'))
      bindAttribute(model, 'value', input, name)
      // Firefox has no `writingSuggestions`, so the attribute is read.
      const read = () => (key in input ? input[key] : input.getAttribute(name))
      return [read(), ((model.value = true), read())]
    },
    [name, key],
  )
  expect(states).toEqual([off, on])
})

test('a textarea follows its text after it is typed in, and after a reset', async () => {
  await run(() => {
    document.body.innerHTML = '<form><textarea></textarea></form>'
    globalThis.model = holder(param.string({ default: 'a' }))
    bindText(model, 'value', $('textarea'))
  })
  await page().fill('textarea', 'typed')
  expect(await run(() => ((model.value = 'b'), $('textarea').value))).toBe('b')
  await page().fill('textarea', 'typed')
  expect(await run(() => ($('form').reset(), $('textarea').value))).toBe('b')
})

test.each(['click', 'call'])(
  'one-way properties show the model after a reset by %s, unless ended',
  async (how) => {
    await run(() => {
      document.body.innerHTML = `<form><input id=a><input id=b type=checkbox><input id=c type=number><output id=d></output>
      <select id=e><option>0<option>1</select><select id=f><option>0<option id=g>1</select><input id=h>
      <button type=reset>Reset</button></form>`
      const model = holder(param.int({ default: 1 }))
      const keys = {
        a: 'value',
        b: 'checked',
        c: 'valueAsNumber',
        d: 'value',
        e: 'selectedIndex',
        g: 'selected',
        h: 'value',
      }
      const ends = Object.entries(keys).map(([id, key]) =>
        bindElementProperty(model, 'value', $(`#${id}`), key),
      )
      $('form').addEventListener('reset', ends.at(-1))
      globalThis.shown = () => Object.entries(keys).map(([id, key]) => $(`#${id}`)[key])
    })
    await (how === 'click' ? page().click('button') : run(() => $('form').reset()))
    await expect.poll(() => run(() => shown())).toEqual(['1', true, 1, '1', 1, true, ''])
  },
)
