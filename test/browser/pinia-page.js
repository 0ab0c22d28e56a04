import { GObject, ListStore, param } from 'gobject-ts'
import { enableVueTracking } from 'gobject-ts/vue'
import { createPinia, defineStore } from 'pinia'
import { modelRef, stateToJson } from 'recipe:Pinia'
import { createSSRApp, h, nextTick } from 'vue'
import { renderToString } from 'vue/server-renderer'

enableVueTracking()
// Vue reports a mismatch in hydration on the console alone.
console.error = (...args) => reportError(new Error(args.join(' ')))

class Tag extends GObject.with({ properties: { name: param.string() } }) {}
class Task extends GObject.with({
  properties: {
    n: param.int({ min: 0 }),
    title: param.string(),
    due: param.date({ default: new Date(0) }),
    tags: ListStore.param(Tag),
  },
}) {}
const useTasks = defineStore('tasks', () => ({ task: modelRef(new Task({ n: 1, title: 'new' })) }))

const Page = {
  setup() {
    const { task } = useTasks()
    return () => h('p', [task.n, task.due.getTime(), ...task.tags.toArray().map((tag) => tag.name)].join())
  },
}
const createPage = (pinia) => createSSRApp(Page).use(pinia)

Object.assign(globalThis, {
  createPage,
  createPinia,
  defineStore,
  nextTick,
  renderToString,
  stateToJson,
  Tag,
  Task,
  useTasks,
})
