import { batch, bindMany, bindPath, SKIP } from 'gobject-ts'
import { expect, test, vi } from 'vitest'
import { codeOf } from '../../signals/fixtures.js'
import { Address, Label, Rect, sessionIn } from '../../support/derived-models.js'

test("a path binding follows links, converts, and gives the target's default while one is null", () => {
  const [session, label] = [sessionIn('Oslo'), new Label()]
  bindPath(session, 'user.homeAddress.floor', label, 'text')
  const texts = [label.text]
  label.watch('text', (text) => texts.push(text))
  session.user.homeAddress = new Address({ floor: 4 })
  session.user = null
  expect(texts).toEqual(['0', '4', 'none'])
})

test('a transform sees undefined for a null link, and can skip', () => {
  const [session, label] = [sessionIn('Oslo'), new Label()]
  bindPath(session, 'user.homeAddress.city', label, 'text', {
    transformTo: (city) => city?.toUpperCase() ?? SKIP,
  })
  session.user = null
  expect(label.text).toBe('OSLO')
})

test('several sources combine into one target, once per batch', () => {
  const [session, rect, label] = [sessionIn('Oslo'), new Rect(), new Label()]
  const combine = vi.fn((city, area) => `${city} ${area}`)
  bindMany(
    [
      [session, 'user.homeAddress.city'],
      [rect, 'area'],
    ],
    label,
    'text',
    combine,
  )
  batch(() => {
    session.user.homeAddress.city = 'Rome'
    rect.width = 1
  })
  rect.height = 5
  expect(combine.mock.results.map(({ value }) => value)).toEqual(['Oslo 6', 'Rome 3', 'Rome 5'])
  expect(label.text).toBe('Rome 5')
})

test('the result is clamped, and one of the wrong kind leaves no binding behind', () => {
  const [rect, label] = [new Rect(), new Label()]
  expect(codeOf(() => bindMany([[rect, 'width']], label, 'size', String))).toBe('invalid-value')
  expect(rect.hasHandlers('notify::width')).toBe(false)
  bindMany([[rect, 'width']], label, 'size', (width) => width * 100)
  expect(label.size).toBe(10)
})

test.each(['handle', 'signal', 'source', 'target'])('the %s ends the binding', (how) => {
  const [first, second, label] = [new Rect(), new Rect(), new Label()]
  const controller = new AbortController()
  const sources = [
    [first, 'width'],
    [second, 'width'],
  ]
  const handle = bindMany(sources, label, 'size', (a, b) => a + b, { signal: controller.signal })
  const ends = {
    handle,
    signal: () => controller.abort(),
    source: () => first.dispose(),
    target: () => label.dispose(),
  }
  ends[how]()
  second.width = 7
  expect([label.size, second.hasHandlers('notify::width')]).toEqual([4, false])
})

test('unsuitable ends are refused', () => {
  const [session, rect, label] = [sessionIn('Oslo'), new Rect(), new Label()]
  expect(codeOf(() => bindPath(session, 'user.name', label, 'size'))).toBe('inconvertible')
  expect(codeOf(() => bindPath(label, 'size', rect, 'area'))).toBe('read-only')
  expect(codeOf(() => bindMany([rect, 'width'], label, 'size', Number))).toBe('invalid-argument')
})

test('a path binding whose AbortSignal has already fired writes nothing', () => {
  const [session, label] = [sessionIn('Oslo'), new Label()]
  const unbind = bindPath(session, 'user.homeAddress.city', label, 'text', { signal: AbortSignal.abort() })
  session.user.homeAddress.city = 'Rome'
  unbind()
  expect(label.text).toBe('none')
})

test('a path binding that its own transform ends writes nothing more', () => {
  const [session, label] = [sessionIn('Oslo'), new Label()]
  const transformTo = (city) => {
    if (city === 'Rome') unbind()
    return city
  }
  const unbind = bindPath(session, 'user.homeAddress.city', label, 'text', { transformTo })
  session.user.homeAddress.city = 'Rome'
  expect(label.text).toBe('Oslo')
})
