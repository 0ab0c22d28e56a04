import type { GObject } from '../core.js'

export { enableVueTracking } from './bridge.js'

// Vue's types would make `ref(task).value` a mapped copy, which no longer fits where a Task is wanted.
declare module '@vue/reactivity' {
  interface RefUnwrapBailTypes {
    gobjectBailTypes: GObject
  }
}
