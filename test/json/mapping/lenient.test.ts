import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { GObject, param } from 'gobject-ts'
import { deserialize, fromJson, JsonParser, toJson } from 'gobject-ts/json'
import { loadJsonFile } from 'gobject-ts/json/node'
import { expect, onTestFinished, test } from 'vitest'

class Settings extends GObject.with({
  properties: {
    fontSize: param.int({ default: 12 }),
    theme: param.enum(['light', 'dark', 'high-contrast', 'mb', 'MB', 'v15']),
    style: param.flags({ BOLD: 1, SMALL_CAPS: 2 }),
    wrap: param.boolean(),
    id: param.int64(),
    title: param.string(),
    stops: param.array(param.double()),
    pair: param.variant('(ib)'),
    userName: param.string(),
    username: param.string(),
  },
}) {}

const read = (text, options = {}) => toJson(fromJson(Settings, text, { lenient: true, ...options }))

test.each([
  ['// mine\n{ /* a */ "stops": [1, 2,], } // end', '{"stops":[1,2]}'],
  ['{"fontsize":14}', '{"font-size":14}'],
  ['{"Font Size":" 14 "}', '{"font-size":14}'],
  ['{"fontsize":1,"fontSize":14}', '{"font-size":14}'],
  ['{"_fontSize":14}', '{}'],
  ['{"theme":"ｄａｒｋ"}', '{"theme":"dark"}'],
  ['{"theme":"High Contrast","style":"Bold | smallcaps"}', '{"theme":"high-contrast","style":3}'],
  ['{"theme":"MB","username":"a"}', '{"theme":"MB","username":"a"}'],
  [
    '{"wrap":"True","id":"9007199254740993","title":"14"}',
    '{"wrap":true,"id":9007199254740993,"title":"14"}',
  ],
  ['{"stops":["1.5"],"pair":["1","false"]}', '{"stops":[1.5],"pair":[1,false]}'],
])('lenient reads %s', (text, saved) => {
  expect(read(text)).toBe(saved)
})

test.each([
  ['{"theme":"Mb"}', 'could mean "mb" or "MB"'],
  ['{"theme":"v1.5"}', '$.theme'],
  ['{"user name":"a"}', 'could mean "user-name" or "username"'],
  ['{"fontsize":1,"FONTSIZE":2}', 'given twice'],
  ['{"fontSize":""}', '$.fontSize'],
  ['// a\n{"fontSize":"1,5",}', 'line 2, column 13'],
  ['{"wrap":"yes"}', '$.wrap'],
  ['{,}', 'a member name'],
  ['{} /* open', 'the comment is not closed'],
])('lenient refuses %s', (text, message) => {
  expect(() => read(text)).toThrow(message)
})

test('reset keeps a member that is spelled loosely', () => {
  expect(deserialize(new Settings(), { fontsize: '14' }, { lenient: true, reset: true }).fontSize).toBe(14)
})

test('onUnknown hears each skipped member before anything changes', () => {
  const settings = new Settings()
  const heard = []
  const onUnknown = (path, suggestion) => heard.push([path, suggestion, settings.wrap])
  deserialize(settings, { wrap: true, fontsise: 1, qqqqqq: 1 }, { onUnknown })
  expect(heard).toEqual([
    ['$.fontsise', 'font-size', false],
    ['$.qqqqqq', undefined, false],
  ])
})

test('a file is read leniently unless that is declined', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'json-lenient-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const file = join(folder, 'settings.json')
  writeFileSync(file, '{"fontsize":"14",}')
  for (const options of [{}, { strict: false }, { strict: true, lenient: true }])
    expect((await loadJsonFile(Settings, file, options)).fontSize).toBe(14)
  for (const options of [{ strict: true }, { lenient: false }])
    await expect(loadJsonFile(Settings, file, options)).rejects.toThrow('trailing comma')
  await expect(loadJsonFile(new JsonParser(), file)).rejects.toThrow('trailing comma')
})

test.each(['{}\n{}\n', '[1]\r\n[2]', '1\n2'])('JSON Lines is named as the cause: %j', (text) => {
  expect(() => new JsonParser().load(text)).toThrow(/^line 2, column 1: .*JSON Lines/)
  expect(() => read(text)).toThrow('JSON Lines')
})
