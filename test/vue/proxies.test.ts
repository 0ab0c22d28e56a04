import { computed, GObject, GType, param, signal } from 'gobject-ts'
import { Draft } from 'gobject-ts/forms'
import { autosave, ObjectGraph } from 'gobject-ts/graph'
import { Container } from 'gobject-ts/inject'
import { bindYjs } from 'gobject-ts/yjs'
import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { reactive, readonly, ref } from 'vue'
import { Doc } from 'yjs'

class Cell extends GObject.with({ properties: { value: param.int() } }) {}

const root = new URL('../../', import.meta.url)
const read = (path) => readFileSync(new URL(path, root), 'utf8')

/** For the classes that are exported only as types, or that cannot be judged by their prototype. */
const samples = {
  Autosave: () => autosave(new Cell(), () => {}),
  Computed: () => computed(() => 1),
  Draft: () => new Draft(new Cell()),
  Enumeration: () => param.enum(['a', 'b']).enumeration,
  FlagSet: () => param.flags(['a', 'b']).enumeration,
  GObject: () => new Cell(),
  GType: () => GType.OBJECT,
  ObjectGraph: () => new ObjectGraph(new Cell()),
  YjsLink: () => bindYjs(new Cell(), new Doc()),
  Registration: () => new Container().registerSingleton(Cell),
  SignalSpec: () => signal(),
}

/** An instance of each class that an entry exports or its API report declares, or undefined for lack of one. */
async function publicInstances() {
  const instances = new Map()
  for (const file of readdirSync(new URL('api', root))) {
    const classes = read(`api/${file}`).matchAll(
      /^export (?:abstract )?class (\w+)(?:<.*?>)?(?: extends (\w+))?/gm,
    )
    for (const [, name, parent] of classes)
      instances.set(name, parent?.startsWith('ParamSpec') ? param.int() : undefined)
  }
  // In other engines the imports above are of the built files, and so of another copy.
  const { GObject: Base } = await import(new URL('src/index.ts', root).href)
  for (const target of Object.values(JSON.parse(read('package.json')).exports)) {
    if (!target.default?.endsWith('.js')) continue
    const entry = await import(new URL(target.default.replace('dist', 'src').replace(/js$/, 'ts'), root).href)
    for (const [name, value] of Object.entries(entry)) {
      if (typeof value !== 'function' || !/^class\b/.test(Function.prototype.toString.call(value))) continue
      const { prototype } = value
      const base = prototype instanceof Error ? new Error() : prototype instanceof Base ? new Base() : {}
      instances.set(name, Object.setPrototypeOf(base, prototype))
    }
  }
  for (const [name, make] of Object.entries(samples)) instances.set(name, make())
  return instances
}

// A page cannot import the source files by their paths.
test.skipIf(globalThis.window)('Vue wraps no instance of any public class in a proxy', async () => {
  const instances = await publicInstances()
  const namesWhere = (holds) => [...instances].filter(([, each]) => holds(each)).map(([name]) => name)
  const isWrapped = (each) =>
    [ref(each).value, reactive({ each }).each, readonly({ each }).each].some((got) => got !== each)
  expect([...instances.keys()]).toEqual(
    expect.arrayContaining(['Binding', 'JsonParser', 'ParamSpec', 'Scope']),
  )
  expect({ withoutSample: namesWhere((each) => !each), wrapped: namesWhere(isWrapped) }).toEqual({
    withoutSample: [],
    wrapped: [],
  })
})

test('a binding in a ref can be unbound', () => {
  const [source, target] = [new Cell({ value: 1 }), new Cell()]
  ref(source.bindProperty('value', target, 'value')).value.unbind()
  source.value = 2
  expect(target.value).toBe(1)
})
