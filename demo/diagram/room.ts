// Shares the diagram through a Yjs document. It touches no DOM.
//
// A window opens with a diagram of its own, and two windows that both find the room empty would each add theirs. So each
// puts it under a new name, a "start", and all windows bind to the oldest start that they know.
import { GObject, param, signal } from 'gobject-ts'
import { observeChanges } from 'gobject-ts/graph'
import { bindYjs } from 'gobject-ts/yjs'
import { Doc } from 'yjs'
import type { App } from './app.js'
import { read, write } from './format.js'
import { Diagram } from './model.js'

export class Room extends GObject.with({
  properties: {
    /** The start that the diagram is bound to, or an empty string. */
    start: param.string(),
    /** Why the room's diagram could not be bound, as when it has another version. */
    refusal: param.string(),
    problems: param.array(param.string(), { computed: true }),
  },
  signals: {
    /** The diagram is bound to another start. The parameter is the file of what it held before. */
    joined: signal({ params: [param.string()] }),
  },
}) {
  readonly ydoc = new Doc()
  /** When each start was made. */
  readonly #starts = this.ydoc.getMap<number>('starts')
  readonly #app: App
  #link: ReturnType<typeof bindYjs> | undefined

  constructor(app: App) {
    super()
    this.#app = app
    // Once the update that brought the start has ended.
    this.#starts.observe(() => queueMicrotask(() => this.#follow()))
    observeChanges(app.diagram, (changes) => {
      const isRemote = changes.some(({ origin }) => origin !== undefined && origin === this.#link)
      if (isRemote) app.hasOtherChanges = true
    })
  }

  override get problems(): string[] {
    const problems = this.start ? this.#link?.problems : undefined
    return this.refusal ? [this.refusal] : (problems?.map(({ message }) => message) ?? [])
  }

  /** Gives the room this window's diagram, unless it has one. */
  begin(): void {
    if (this.#starts.size > 0) return this.#follow()
    const start = crypto.randomUUID()
    this.#bind(start)
    this.#starts.set(start, Date.now())
    this.emit('joined', write(this.#app.diagram))
  }

  #bind(start: string): void {
    this.#link = bindYjs(this.#app.diagram, this.ydoc, { name: start })
    this.start = start
  }

  #follow(): void {
    const [oldest] = [...this.#starts].toSorted(([a, aTime], [b, bTime]) => aTime - bTime || (a < b ? -1 : 1))
    if (!oldest || oldest[0] === this.start || this.refusal) return
    const { diagram, history } = this.#app
    const own = write(diagram)
    const wasDirty = this.#app.isDirty
    this.#link?.dispose()
    this.#link = undefined
    this.start = ''
    // A start without content would get the diagram's.
    read(diagram, write(new Diagram()))
    try {
      this.#bind(oldest[0])
    } catch (error) {
      // The window goes on alone.
      read(diagram, own)
      this.set({ refusal: `This window is not shared. ${String(error)}`, start: crypto.randomUUID() })
    }
    history.markSaved()
    history.clear()
    this.#app.hasOtherChanges = wasDirty || write(diagram) !== own
    this.emit('joined', own)
  }
}
