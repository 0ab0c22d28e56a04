import { expect, onTestFinished, test } from 'vitest'
import { compilers, createProject } from '../support/project.js'

const PROGRAM = `
import { GObject, ListStore, param } from 'gobject-ts'
import type { Binding, BindingGroup, Enumeration, GType, ParamSpec, SignalGroup, SignalSpec } from 'gobject-ts'
import type { Registration } from 'gobject-ts/inject'
import { enableVueTracking } from 'gobject-ts/vue'
import { reactive, ref } from 'vue'

enableVueTracking()
class Task extends GObject.with({ properties: { title: param.string() } }) {}

export const task: Task = ref(new Task()).value
export const list: ListStore<Task> = reactive({ list: new ListStore(Task) }).list
declare const handles: {
  binding: Binding
  bindings: BindingGroup<Task>
  signals: SignalGroup<Task>
  enumeration: Enumeration<'a'>
  type: GType
  spec: ParamSpec<number>
  signal: SignalSpec<[number], void>
  registration: Registration<Task>
}
export const kept: typeof handles = reactive(handles)
export const unwrapped: number = ref({ count: ref(1) }).value.count
`

test.each(compilers)(
  'an object keeps its type in ref() and reactive() in TypeScript $version',
  ({ path }) => {
    const project = createProject(['vue', '@vue/reactivity'])
    onTestFinished(project.remove)
    project.write('vue/program.ts', PROGRAM)
    expect(project.compile(path, ['vue'], { skipLibCheck: true })).toMatchObject({ stdout: '', status: 0 })
  },
)
