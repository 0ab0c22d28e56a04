import { describe, expect, test } from 'vitest'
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
