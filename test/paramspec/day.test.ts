import { readFileSync } from 'node:fs'
import { GObject, param } from 'gobject-ts'
import { deserialize, fromJson, toJson } from 'gobject-ts/json'
import { expect, test } from 'vitest'
import { codeOf } from '../robustness/support.js'

const holding = (value) => new (GObject.with({ properties: { value } }))()
const range = { min: '2027-01-05', max: '2027-02-01' }

test('the valid days are those of the calendar', () => {
  const spec = param.day()
  const two = (number) => String(number).padStart(2, '0')
  for (const year of [1900, 2000, 2023, 2024])
    for (let month = 0; month <= 13; month++)
      for (let day = 0; day <= 32; day++) {
        const text = `${year}-${two(month)}-${two(day)}`
        const exists = new Date(Date.UTC(year, month - 1, day)).toISOString().startsWith(text)
        expect([text, spec.isValid(text)]).toEqual([text, exists])
      }
})

test('a day has one spelling', () => {
  const others = [
    '',
    '2027-1-5',
    '0000-01-01',
    '12027-01-05',
    '2027-01-05\n',
    '2027-01-05T00:00Z',
    new Date(0),
    null,
  ]
  expect(others.filter((each) => param.day().isValid(each))).toEqual([])
})

test('bounds are inclusive, and lax clamps only real days', () => {
  const days = ['2027-01-04', '2027-01-05', '2027-02-01', '2027-02-02']
  expect(days.map((day) => param.day(range).isValid(day))).toEqual([false, true, true, false])
  const lax = param.day({ ...range, lax: true })
  expect(days.map((day) => lax.admit(day))).toEqual([range.min, range.min, range.max, range.max])
  expect(() => lax.admit('2027-02-30')).toThrow(
    'a calendar day (YYYY-MM-DD) from 2027-01-05 up to 2027-02-01',
  )
})

test('a definition needs sound bounds, and a default, required or nullable', () => {
  for (const options of [{ min: '' }, { max: new Date() }, { min: range.max, max: range.min }])
    expect(codeOf(() => param.day(options))).toBe('invalid-definition')
  expect(() => holding(param.day())).toThrow('give it a default')
  expect(holding(param.day({ nullable: true })).value).toBe(null)
})

test('a day binds to text both ways, with null as empty text, and not to a moment', () => {
  const [day, text] = [holding(param.day({ nullable: true })), holding(param.string({ default: 'x' }))]
  day.bindProperty('value', text, 'value', { bidirectional: true })
  expect(text.value).toBe('')
  text.value = '2027-01-05'
  expect(day.value).toBe('2027-01-05')
  text.value = ''
  expect(day.value).toBe(null)
  const moment = holding(param.date({ nullable: true }))
  expect(codeOf(() => day.bindProperty('value', moment, 'value'))).toBe('inconvertible')
})

class Person extends GObject.with({
  properties: {
    born: param.day({ required: true }),
    due: param.day({ nullable: true, default: '2027-01-05' }),
    holidays: param.array(param.day()),
  },
}) {}

test('the stored file of days still loads, and is what a save writes', () => {
  const text = readFileSync(new URL('../json/samples/days.json', import.meta.url), 'utf8')
  const person = fromJson(Person, text, { strict: true })
  const holidays = ['0001-01-01', '2000-02-29', '9999-12-31']
  expect(person.toJSON()).toEqual({ born: '1990-03-01', due: null, holidays })
  expect(toJson(person, { pretty: true })).toBe(text.trimEnd())
})

test('a load refuses a day that does not exist, at its path', () => {
  expect(() => deserialize(Person, { born: '1990-02-29' })).toThrow(/\$\.born.*calendar day/)
})
