import { expect, test } from 'vitest'
import { useDom } from './support.js'

const { run, type, page } = useDom()

test('one-way bindings follow a function until they end', async () => {
  const seen = await run(() => {
    document.body.innerHTML = '<button></button>'
    const [a, b, button] = [holder(param.int()), holder(param.int()), $('button')]
    const view = new AbortController()
    const { signal } = view
    bindText(() => `<b>${a.value + b.value}`, button, { signal })
    bindAttribute(() => a.value || null, button, 'title', { signal })
    bindClass(() => b.value > 1, button, 'big', { signal })
    bindElementProperty(() => a.value > b.value, button, 'disabled', { signal })
    const steps = [() => (a.value = 1), () => (b.value = 2), () => (view.abort(), (a.value = 9))]
    return steps.map(
      (step) => (step(), [button.textContent, button.title, button.className, button.disabled]),
    )
  })
  expect(seen).toEqual([
    ['<b>1', '1', '', true],
    ['<b>3', '1', 'big', false],
    ['<b>3', '1', 'big', false],
  ])
})

test('a function gets the same guards as a path', async () => {
  const refusals = await run(() => {
    const link = document.createElement('a')
    return [() => bindAttribute(() => 'javascript:1', link, 'href'), () => bindText(async () => 1, link)].map(
      refusal,
    )
  })
  expect(refusals).toEqual([expect.stringMatching(/^invalid-value/), expect.stringMatching(/answer at once/)])
})

test('an effect that makes bindings neither depends on them nor ends them', async () => {
  const result = await run(() => {
    document.body.innerHTML = '<input><p></p><i></i>'
    const model = holder(param.string())
    let runs = 0
    const stop = effect(() => {
      runs++
      bindControl(model, 'value', $('input'))
      bindText(model, 'value', $('p'))
      bindText(() => model.value, $('i'))
    })
    model.value = 'a'
    stop()
    model.value = 'b'
    return [runs, document.body.textContent]
  })
  expect(result).toEqual([1, 'bb'])
})

test('a control on a path moves from object to object, and is disabled between', async () => {
  const state = () => run(() => [$('input').value, $('input').disabled, ...people.map((each) => each.value)])
  await run(() => {
    document.body.innerHTML = '<input value="stale">'
    const Person = GObject.with({ properties: { value: param.string() } })
    globalThis.people = [new Person({ value: 'a' }), new Person({ value: 'b' })]
    globalThis.model = holder(param.object(Person))
    globalThis.unbind = bindControl(model, 'value.value', $('input'))
  })
  expect(await state()).toEqual(['', true, 'a', 'b'])
  for (const index of [0, 1]) {
    await run((at) => void (model.value = people[at]), index)
    await page().click('input')
    await type('!')
  }
  await run(() => void (people[0].value = 'unseen'))
  expect(await state()).toEqual(['b!', false, 'unseen', 'b!'])
  await run(() => ((model.value = null), unbind()))
  expect(await state()).toEqual(['', false, 'unseen', 'b!'])
  expect(await run(() => refusal(() => bindControl(model, 'value.vlaue', $('input'))))).toMatch(
    /^unknown-property/,
  )
})

test('an effect that makes an editor does not depend on the values in it', async () => {
  const result = await run(() => {
    const [text, array] = [holder(param.string()), holder(param.array(param.int()))]
    const link = holder(param.object(GObject))
    let runs = 0
    effect(() => {
      runs++
      for (const model of [text, array, link]) document.body.append(createEditor(model).element)
    })
    text.value = 'a'
    array.value = [1]
    link.value = text
    return [runs, $$('.gobject-control').map((input) => input.value)]
  })
  expect(result).toEqual([1, ['a', '1', 'a']])
})

test("an effect that makes and ends a list's binding does not depend on what its rows read", async () => {
  const result = await run(() => {
    const [probe, item] = [holder(param.int()), holder(param.string())]
    const list = new ListStore(GObject, [item])
    let [runs, aborts] = [0, 0]
    const render = (row, signal) => {
      signal.addEventListener('abort', () => (aborts += probe.value + 1))
      return Object.assign(document.createElement('li'), { textContent: row.value })
    }
    effect(() => {
      runs++
      bindList(list, document.body, render)()
    })
    probe.value = 1
    item.value = 'a'
    list.removeAll()
    return { runs, aborts }
  })
  expect(result).toEqual({ runs: 1, aborts: 1 })
})
