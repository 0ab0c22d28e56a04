import { asOneChange } from '../base/settling.js'
import { Phase, Task } from '../tracking/scheduler.js'

/** A function that has `action` run when the present change has settled: once, however often it is called. */
export function onceSettled(label: string, action: () => void): () => void {
  const task = new Task(Phase.react, label, action)
  return () => asOneChange(() => task.request())
}
