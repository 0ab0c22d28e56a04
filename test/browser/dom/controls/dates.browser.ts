import { describe, expect, test } from 'vitest'
import { isFirefox } from '../../browsers.js'
import { useDom } from '../support.js'

function useDates(timezoneId) {
  const dom = useDom({ timezoneId })
  return {
    ...dom,
    bind: (attributes, iso, options = '') =>
      dom.run(
        `mount('<input ${attributes}>', param.date({ nullable: true, default: ${iso && `new Date('${iso}')`}, ${options} }))`,
      ),
    fill: (text) => dom.page().fill('input', text),
    seen: () => dom.run(() => [model.value?.toISOString() ?? null, control.value, control.validationMessage]),
  }
}

describe('west of UTC', () => {
  const { page, run, type, bind, fill, seen } = useDates('America/New_York')

  test('a date input shows the local day, and keeps the time of day across a change of the clocks', async () => {
    await bind('type=date', '2021-03-02T03:30:15.250Z')
    expect((await seen())[1]).toBe('2021-03-01')
    await page().focus('input')
    await type('07042022')
    expect(await seen()).toEqual(['2022-07-05T02:30:15.250Z', '2022-07-04', ''])
    await fill('')
    expect(await seen()).toEqual([null, '', ''])
  })

  test('a day or a local time that does not exist is refused', async () => {
    const iso = '2021-03-14T06:30:00.000Z'
    await bind('type=time', iso)
    await fill('02:30')
    expect(await seen()).toEqual([iso, '02:30', expect.stringContaining('02:30 does not exist')])
    await bind('type=date', '2021-03-13T07:30:00.000Z')
    await fill('2021-03-14')
    expect([await run(() => writes), (await seen())[2]]).toEqual([[], expect.stringContaining('02:30')])
    await bind('type=date', null)
    await page().focus('input')
    await type('02302021')
    expect(await seen()).toEqual([null, '', 'Expected a date.'])
    await bind('type=month', '2021-01-31T17:00:00.000Z')
    await fill('2021-02')
    expect((await seen())[2]).toBe('This day does not exist.')
  })

  test('a value in the hour that comes twice stays in its own turn of it', async () => {
    for (const hour of ['05', '06']) {
      await bind('type=datetime-local', `2021-11-07T${hour}:30:15.250Z`)
      await run(() => control.dispatchEvent(new Event('change')))
      expect(await run(() => [writes, control.value, control.checkValidity()])).toEqual([
        [],
        '2021-11-07T01:30',
        true,
      ])
      await fill('2021-11-07T01:45')
      expect((await seen())[0]).toBe(`2021-11-07T${hour}:45:15.250Z`)
    }
  })

  test('min and max are local, and the first day can be picked whatever the time of day', async () => {
    await bind(
      'type=date',
      '2021-06-10T13:00:00Z',
      `min: new Date('2021-06-02T01:00Z'), max: new Date('2021-07-01T01:00Z')`,
    )
    expect(await run(() => [control.min, control.max])).toEqual(['2021-06-01', '2021-06-30'])
    await fill('2021-05-31')
    expect((await seen())[2]).toMatch(/^Expected a date from 6\/1\/2021, 9:00:00\sPM up to/)
    await fill('2021-06-01')
    expect(await seen()).toEqual(['2021-06-02T01:00:00.000Z', '2021-06-01', ''])
    expect(await run(() => (unbind(), control.outerHTML))).toBe('<input type="date">')
  })
})

describe('east of UTC', () => {
  const { run, bind, fill, seen } = useDates('Pacific/Auckland')

  test('a time input keeps the local day, and shows seconds if its step has them', async () => {
    await bind('type=time step=1', '2021-04-03T12:30:15.250Z')
    expect((await seen())[1]).toBe('01:30:15')
    await fill('23:00')
    expect((await seen())[0]).toBe('2021-04-04T11:00:00.250Z')
  })

  test('a day without a time starts at local midnight, also in the first century', async () => {
    await bind('type=date', null)
    await fill('2021-01-01')
    expect((await seen())[0]).toBe('2020-12-31T11:00:00.000Z')
    await fill('0050-01-01')
    expect(await run(() => [model.value.getFullYear(), model.value.getHours()])).toEqual([50, 0])
  })

  test('other text is ISO 8601 with an offset', async () => {
    await bind('', '2021-04-03T12:30:00.000Z')
    expect((await seen())[1]).toBe('2021-04-03T12:30:00.000Z')
    for (const text of ['2021-02-30T00:00Z', '2021-02-03T00:00', 'May 4']) await fill(text)
    expect(await run(() => writes)).toEqual([])
    await fill('2021-02-03T04:00+02:00')
    expect((await seen())[0]).toBe('2021-02-03T02:00:00.000Z')
  })
})

describe('where the clocks skip midnight and a whole day', () => {
  const { bind, fill, seen } = useDates('Pacific/Apia')

  test('a day without midnight starts later, and a skipped day is refused', async () => {
    await bind('type=date', null)
    await fill('2011-12-30')
    expect(await seen()).toEqual([null, '2011-12-30', 'This day does not exist.'])
    await fill('2010-09-26')
    expect(await seen()).toEqual(['2010-09-26T11:00:00.000Z', '2010-09-26', ''])
  })

  test('a midnight that is typed as a time is refused on that day', async () => {
    await bind('type=datetime-local', null)
    await fill('2010-09-26T00:00')
    expect(await seen()).toEqual([null, '2010-09-26T00:00', expect.stringContaining('does not exist')])
  })
})

describe.each([
  ['America/Santiago', 'skip midnight', '2027-09-05', '2027-09-05T04:00', '2027-09-06', '2027-09-06T03:00'],
  ['America/Havana', 'repeat midnight', '2027-11-07', '2027-11-07T04:00', '2027-11-08', '2027-11-08T05:00'],
  [
    'America/Toronto',
    'skip from 23:30 to 00:30',
    '1919-03-31',
    '1919-03-31T04:30',
    '1919-04-01',
    '1919-04-01T04:00',
  ],
  ['Africa/Khartoum', 'skip noon', '2000-01-15', '2000-01-14T22:00', '2000-01-16', '2000-01-15T21:00'],
])('in %s, where the clocks %s', (zone, _, day, start, nextDay, nextStart) => {
  const { bind, fill, seen } = useDates(zone)

  test('a whole day stays a whole day, whether it was picked or loaded', async () => {
    await bind('type=date', null)
    for (const [text, moment] of [
      [day, start],
      [nextDay, nextStart],
      [day, start],
    ]) {
      await fill(text)
      expect(await seen()).toEqual([`${moment}:00.000Z`, text, ''])
    }
    await bind('type=date', `${start}Z`)
    await fill(nextDay)
    expect((await seen())[0]).toBe(`${nextStart}:00.000Z`)
  })
})

describe('across a day that starts at 01:00', () => {
  const { bind, fill, seen } = useDates('America/Santiago')

  test('a time of 01:00 is kept', async () => {
    await bind('type=date', '2027-09-04T05:00Z')
    await fill('2027-09-05')
    await fill('2027-09-06')
    expect((await seen())[0]).toBe('2027-09-06T04:00:00.000Z')
  })

  test.each([
    ['month', '2027-10', '2027-10-05T03:00:00.000Z'],
    ['week', '2027-W36', '2027-09-12T03:00:00.000Z'],
  ])('a %s input moves from its start to midnight', async (kind, text, moment) => {
    await bind(`type=${kind}`, '2027-09-05T04:00Z')
    await fill(text)
    expect(await seen()).toEqual([moment, text, ''])
  })
})

describe('spellings', () => {
  const { run, bind, fill, seen, enter, type } = useDates('UTC')

  test('a month input shows and takes a month, also where it is a text field', async () => {
    await bind('type=MONTH', '2021-03-04T10:30Z')
    expect((await seen())[1]).toBe('2021-03')
    await fill('2024-05')
    expect(await seen()).toEqual(['2024-05-04T10:30:00.000Z', '2024-05', ''])
  })

  test('a week input counts ISO weeks, keeps the weekday and starts from Monday', async () => {
    await bind('type=week', '2021-01-03T10:30Z')
    expect((await seen())[1]).toBe('2020-W53')
    await fill('2025-W01')
    expect(await seen()).toEqual(['2025-01-05T10:30:00.000Z', '2025-W01', ''])
    await bind('type=week', null)
    await fill('2025-W01')
    expect(await seen()).toEqual(['2024-12-30T00:00:00.000Z', '2025-W01', ''])
  })

  test('the first week can be picked whatever the weekday', async () => {
    await bind('type=week', '2024-06-03T00:00Z', `min: new Date('2024-05-01T12:00Z')`)
    await fill('2024-W18')
    expect(await seen()).toEqual(['2024-05-01T12:00:00.000Z', '2024-W18', ''])
  })

  test.runIf(isFirefox).each([
    ['month', '2024-13', 'Expected a month, such as 2024-05.'],
    ['week', 'May', 'Expected a week, such as 2024-W05.'],
    ['week', '2024-W53', 'This week does not exist.'],
    ['week', '2024-W00', 'This week does not exist.'],
  ])('a text field that stands in for a %s input refuses %s', async (kind, text, message) => {
    await bind(`type=${kind}`, null)
    await enter()
    await type(text)
    expect(await seen()).toEqual([null, text, message])
  })

  test('ISO 8601 is read alike by every engine', async () => {
    const moments = {
      '2021-02-03T04:05:06.5Z': '2021-02-03T04:05:06.500Z',
      '2021-02-03T04:05:06.05-00:30': '2021-02-03T04:35:06.050Z',
      '2021-02-03T24:00Z': '2021-02-04T00:00:00.000Z',
      '-000001-02-03T04:05Z': '-000001-02-03T04:05:00.000Z',
    }
    await bind('', null)
    for (const text of ['T24:01Z', 'T04:60Z', 'T04:05:60Z', 'T04:05+24:00', 'T04:05+01:60'])
      await fill(`2021-02-03${text}`)
    for (const text of ['2021-13-03T04:05Z', '-000000-02-03T04:05Z', '+275760-09-13T00:01Z']) await fill(text)
    for (const text of Object.keys(moments)) await fill(text)
    expect(await run(() => writes.map((date) => date.toISOString()))).toEqual(Object.values(moments))
  })
})
