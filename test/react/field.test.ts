import { GObject, param } from 'gobject-ts'
import { Draft } from 'gobject-ts/forms'
import { useField } from 'gobject-ts/react'
import { createElement } from 'react'
import { renderToString } from 'react-dom/server'
import { expect, test } from 'vitest'

class User extends GObject.with({
  properties: { id: param.int({ identifier: true, nullable: true }), name: param.string() },
}) {}
class Issue extends GObject.with({
  properties: { title: param.string(), urgent: param.boolean(), assignee: param.ref(User) },
}) {}

const ann = new User({ id: 0, name: 'Ann' })

function fieldOf(name, options = {}, values = {}) {
  let field
  const draft = new Draft(new Issue(values))
  renderToString(createElement(() => ((field = useField(draft, name, options)), null)))
  return field
}

test('a choice is spelled as its identifier or by format, and null as empty text', () => {
  const spell = (assignee, format?) =>
    fieldOf('assignee', { choices: [ann], format }, { assignee }).props.value
  expect({ id: spell(ann), none: spell(null), name: spell(ann, (user) => user?.name ?? '') }).toEqual({
    id: '0',
    none: '',
    name: 'Ann',
  })
})

test.each([
  ['assignee', { choices: [new User()] }, 'has no identifier'],
  ['assignee', { choices: [ann, new User({ id: 0 })] }, 'are spelled "0"'],
  ['assignee', { choices: [new Issue()] }, 'A choice for Issue'],
  ['assignee', { choices: new Set([ann]) }, 'an array'],
  ['assignee', { choices: [], parse: () => null }, 'not both'],
  ['title', { choices: [] }, 'is for objects'],
  ['title', { type: 'radio' }, 'use radio(value)'],
])('options that cannot work are refused (%#)', (name, options, message) => {
  expect(() => fieldOf(name, options)).toThrow(message)
})

test('radio buttons stand for values of their property, also of a boolean', () => {
  const { radio } = fieldOf('urgent')
  expect([radio(true), radio(false)]).toMatchObject([
    { type: 'radio', name: 'urgent', value: 'true', checked: false },
    { type: 'radio', name: 'urgent', value: 'false', checked: true },
  ])
  expect(() => radio('yes')).toThrow('a value of that property')
})
