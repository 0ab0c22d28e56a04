import { GObject, param } from 'gobject-ts'
import { expect, test } from 'vitest'
import { expectRefusal, watch } from '../types/support.js'

class Base extends GObject.with({
  properties: {
    level: param.int({ min: 0, max: 9, lax: true }),
    tags: param.array(param.string()),
    release: param.enum(['beta', 'alpha']),
  },
}) {}
class Child extends Base.with({
  properties: {
    level: param.override(Base.findProperty('level'), { default: 5 }),
    tags: param.override(Base.findProperty('tags')),
    release: param.override(Base.findProperty('release')),
  },
}) {}

test('an override clamps as the original does, and falls back on its own default', () => {
  const spec = Child.findProperty('level')
  expect(new Child({ level: 20 }).level).toBe(9)
  expect([spec.validate(-3), spec.validate('x')]).toEqual([0, 5])
  expect(spec.expectation).toBe('an integer from 0 to 9')
  expectRefusal(() => new Child({ level: 1.5 }), 'invalid-value')
})

test('an override compares values as the original does', () => {
  const child = new Child({ tags: ['a'] })
  const names = watch(child)
  child.tags = ['a']
  expect(names).toEqual([])
  expect(Child.findProperty('release').compare('beta', 'alpha')).toBe(-1)
})

test('only a declared property can be overridden', () => {
  expectRefusal(() => param.override(param.int()), 'invalid-definition', 'findProperty()')
})
