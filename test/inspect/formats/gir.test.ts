import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { GObject, GType } from 'gobject-ts'
import { toGir } from 'gobject-ts/inspect'
import { expect, onTestFinished, test } from 'vitest'
import { Booking } from '../booking-fixture.js'
import { Item } from './fixture.js'

const gir = toGir('Shop', '1.0', [Item])
const entries = (xml) =>
  Array.from(xml.matchAll(/^ {4}<(\w+) name="(\w+)"/gm), ([, tag, name]) => `${tag} ${name}`).sort()
const typeOf = (xml, name) => new RegExp(`<property name="${name}".*?<type name="(.*?)"`, 's').exec(xml)[1]

test('every type that is referred to is pulled in, once', () => {
  expect(entries(gir)).toEqual([
    'bitfield Access',
    'bitfield ItemBits',
    'class Base',
    'class GListModel',
    'class GListStore',
    'class Item',
    'class Part',
    'enumeration BaseMode',
    'enumeration Gr__e_',
    'enumeration Size',
    'enumeration utf8_',
    'interface Named',
    'interface Titled',
    'record Stamp',
  ])
})

test('properties and signals carry their access, type and blurb', () => {
  expect(gir).toContain('name="secret" readable="0" writable="1"')
  expect(gir).toContain('name="label" writable="1" construct-only="1" deprecated="1"')
  expect(gir).toContain('<property name="size" transfer')
  expect(gir).toContain('<glib:signal name="sold" when="first" detailed="1">')
  expect(gir).toContain('>How many</doc>')
  expect(['mode', 'label', 'next', 'wide'].map((name) => typeOf(gir, name))).toEqual([
    'BaseMode',
    'utf8',
    'Item',
    'utf8_',
  ])
})

const booking = toGir('Shop', '1.0', [Booking])

test("dates and records have GLib's types, beside a program's type of the same name", () => {
  expect(entries(booking)).toEqual([
    'class Booking',
    'class Guest',
    'class Stay',
    'enumeration BookingMeals',
    'record GDateTime',
  ])
  const types = ['start', 'guests', 'place', 'stamp'].map((name) => typeOf(booking, name))
  expect(types).toEqual(['GLib.DateTime', 'GLib.HashTable', 'gpointer', 'GDateTime'])
  expect(booking).toMatch(/"GLib.HashTable">\s*<type name="utf8"\/>\s*<type name="Guest"\/>/)
})

test('required, transient, nullable and the rules that a type adds are attributes', () => {
  for (const [name, mark] of [
    ['id', 'required'],
    ['is-open', 'transient'],
    ['floor', 'nullable'],
  ])
    expect(booking).toMatch(
      new RegExp(`<property name="${name}".*\\s*<attribute name="gobject-ts.${mark}" value="1"`),
    )
  const rules = Array.from(booking.matchAll(/"gobject-ts.rules" value="(.*)"/g), ([, value]) => value)
  expect(rules).toEqual(['[&quot;&lt;b&gt;\\n}&quot;]', '[&quot;ordered&quot;]'])
  expect(booking).toContain('<parameter name="arg0" transfer-ownership="none" nullable="1">')
})

test('hostile text stays text', () => {
  expect(gir).toContain('>&lt;/doc&gt;&lt;b x="1"&gt;&amp;amp; ]]&gt; \\u001b[31m\\u009b\\u0000\\ud800</doc>')
  expect(gir.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u)
})

test('what C cannot spell is kept in an attribute', () => {
  expect(gir).toContain('<attribute name="gobject-ts.name" value="Größe$"/>')
  expect(gir).toContain(`<attribute name="gobject-ts.value" value="${2 ** 40}"/>`)
})

test.each([
  ['a b', '1.0', []],
  ['GObject', '1.0', []],
  ['Shop', 1, []],
  ['Shop', '1.0', Item],
  ['Shop', '1.0', [null]],
  ['Shop', '1.0', [Date]],
])('bad arguments are refused: %# %s %s', (...args) => {
  expect(() => toGir(...args)).toThrow(expect.objectContaining({ code: 'invalid-argument' }))
})

function roundTrip(xml) {
  const cwd = mkdtempSync(join(tmpdir(), 'gobject-ts-'))
  onTestFinished(() => rmSync(cwd, { recursive: true }))
  const options = { cwd, encoding: 'utf8', env: { ...process.env, G_DEBUG: 'fatal-warnings' } }
  writeFileSync(join(cwd, 'Shop-1.0.gir'), xml)
  execFileSync('g-ir-compiler', ['Shop-1.0.gir', '-o', 'Shop-1.0.typelib'], options)
  return execFileSync('g-ir-generate', ['Shop-1.0.typelib'], options)
}

const live = process.env.GLIB === 'live'

test.runIf(live)('g-ir-compiler accepts it, and g-ir-generate reads the same types back', () => {
  const back = roundTrip(gir)
  expect(entries(back)).toEqual(entries(gir))
  expect(back.match(/<property /g)).toHaveLength(gir.match(/<property /g).length)
  const types = ['my-uint64', 'grid', 'extra', 'my-param', 'wide', 'mode'].map((name) => typeOf(back, name))
  expect(types).toEqual(['guint64', 'gdouble', 'GLib.Variant', 'GObject.ParamSpec', 'utf8_', 'BaseMode'])
  expect(back).toMatch(/<class name="Item" parent="Base"/)
  expect(back).toContain('<member name="small" value="-1"')
  expect(back).toContain('<member name="top" value="2147483648"')
  expect(back).toMatch(/<glib:signal name="sold" when="FIRST" detailed="1"/i)
})

test.runIf(live)('g-ir-generate reads dates, records and rules back', () => {
  const back = roundTrip(booking)
  expect(typeOf(back, 'start')).toBe('GLib.DateTime')
  expect(back).toMatch(/"GLib.HashTable">\s*<type name="utf8"\/>\s*<type name="Guest"\/>/)
  expect(back).toContain('name="gobject-ts.rules" value="[&quot;ordered&quot;]"')
})

test.runIf(live)('the GIR schema and gi-docgen accept it', { timeout: 60_000 }, () => {
  const cwd = mkdtempSync(join(tmpdir(), 'gobject-ts-'))
  onTestFinished(() => rmSync(cwd, { recursive: true }))
  writeFileSync(join(cwd, 'Shop-1.0.gir'), toGir('Shop', '1.0', [Item, Booking]))
  const run = (command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' })
  expect(run('jing', '-c', '/usr/share/gir-1.0/gir-1.2.rnc', 'Shop-1.0.gir')).toBe('')
  run('gi-docgen', 'generate', '--no-namespace-dir', '--output-dir', 'out', 'Shop-1.0.gir')
  expect(readFileSync(join(cwd, 'out/signal.Item.sold.html'), 'utf8')).toMatch(/How( |&nbsp;)many/)
})

test.runIf(live)('g-ir-compiler accepts the whole registry, with names that collide', () => {
  for (const name of ['Aé', 'Aè', 'Item', 'none', 'A'.repeat(3000)]) (class extends GObject {}).register(name)
  const all = toGir('Shop', '1.0', GType.all())
  expect(entries(roundTrip(all))).toEqual(entries(all))
  expect(new Set(entries(all)).size).toBe(entries(all).length)
})
