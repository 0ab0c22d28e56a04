import type {
  Binding,
  BindingGroup,
  Enumeration,
  GObject,
  GType,
  ParamSpec,
  SignalGroup,
  SignalSpec,
} from '../core.js'
import type { Registration } from '../inject/index.js'

export { enableVueTracking } from './bridge.js'

// Vue's types would make `ref(task).value` a mapped copy, which no longer fits where a Task is wanted.
declare module '@vue/reactivity' {
  interface RefUnwrapBailTypes {
    gobjectBailTypes:
      | GObject
      | Binding
      | BindingGroup
      | SignalGroup
      | Enumeration
      | GType
      | ParamSpec
      | SignalSpec
      | Registration<unknown>
  }
}
