// Files and the autosave.
import { GObject, param } from 'gobject-ts'
import { autosave } from 'gobject-ts/graph'
import { find } from '../page.js'
import type { App } from './app.js'
import { read, write } from './format.js'
import { Diagram } from './model.js'
import { reasonOf, tell } from './notices.js'
import type { Room } from './room.js'
import sample from './sample-v1.json' with { type: 'json' }

const KEY = 'diagram'
/** Present while the autosave has changes that no file has. */
const DIRTY_KEY = 'diagram.dirty'

/** All that the autosave stores. */
class Session extends GObject.with({
  properties: { diagram: param.object(GObject), isDirty: param.boolean(), start: param.string() },
}) {}

function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/json' }))
  Object.assign(document.createElement('a'), { href, download: name }).click()
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}

export function save(app: App): void {
  download(`${app.diagram.title || 'Untitled'}.json`, write(app.diagram))
  app.markSaved()
}

/** Opening is a step like any other, so undo brings back unsaved work. */
export async function open(app: App, file: File): Promise<void> {
  try {
    read(app.diagram, await file.arrayBuffer())
  } catch (error) {
    const answers = { Dismiss: () => tell('#file-notice') }
    return tell('#file-notice', `${file.name} was not opened. ${reasonOf(error)}`, answers)
  }
  app.markSaved()
  tell('#file-notice')
  find('#canvas').scrollTo(0, 0)
}

/** The autosave is a file with one more member: the `start` of the shared diagram that it is a copy of. */
const pack = (file: string, start: string): string =>
  JSON.stringify({ start, ...(JSON.parse(file) as object) })

function unpack(stored: string): { file: string; start?: unknown } {
  try {
    const { start, ...file } = JSON.parse(stored) as Record<string, unknown>
    return start === undefined ? { file: stored } : { file: JSON.stringify(file), start }
  } catch {
    return { file: stored }
  }
}

function isSample(file: string): boolean {
  const diagram = new Diagram()
  read(diagram, JSON.stringify(sample))
  return write(diagram) === file
}

/** Restores the autosave, or else opens the sample, and from then on saves whenever the edits pause. */
export function startAutosave(app: App, room: Room): void {
  const { diagram, history } = app
  let isPaused = false

  function store(): void {
    if (isPaused || !room.start) return
    try {
      // The mark goes first and leaves last, so that a failure never passes unsaved work for saved.
      if (app.isDirty) localStorage.setItem(DIRTY_KEY, '')
      localStorage.setItem(KEY, pack(write(diagram), room.start))
      if (!app.isDirty) localStorage.removeItem(DIRTY_KEY)
      tell('#autosave-notice')
    } catch (error) {
      tell('#autosave-notice', `Autosave failed, so save to a file. ${reasonOf(error)}`)
    }
  }

  /** Leaves what is stored alone until the user gives it up. */
  function pause(reason: string, file: string, answers = {}): void {
    isPaused = true
    tell('#autosave-notice', `Autosave is paused. ${reason}`, {
      ...answers,
      'Download it': () => download('autosave.json', file),
      'Overwrite it': resume,
    })
  }

  function resume(): void {
    isPaused = false
    store()
  }

  let stored: string | null = null
  /** The start that the diagram comes from. */
  let source: unknown
  try {
    stored = localStorage.getItem(KEY)
    const { file, start } = unpack(stored ?? JSON.stringify(sample))
    read(diagram, file)
    source = start
    app.markSaved()
    app.hasOtherChanges = stored !== null && localStorage.getItem(DIRTY_KEY) !== null
  } catch (error) {
    if (stored === null) tell('#autosave-notice', `This browser allows no autosave. ${reasonOf(error)}`)
    else pause(`The stored diagram is damaged: ${reasonOf(error)}`, stored)
  }
  history.clear()

  // The history is not marked, since `isDirty` is about the user's file.
  const session = new Session({ diagram, isDirty: app.isDirty })
  const saver = autosave(session, store)
  app.watch('isDirty', (isDirty) => (session.isDirty = isDirty))
  document.addEventListener('visibilitychange', () => void saver.flush())

  room.connect('joined', (_, own) => {
    const isLost = source !== room.start && own !== write(diagram) && !isSample(own)
    if (isLost && !isPaused) {
      const openIt = (): void => (read(diagram, own), resume())
      pause('The stored diagram is not the shared one.', own, { 'Open it': openIt })
    }
    source = session.start = room.start
    void saver.flush()
  })
  // Tabs that share their diagram store the same one.
  addEventListener('storage', ({ key, newValue }) => {
    if (key === KEY && newValue !== null && unpack(newValue).start === undefined)
      pause('Another tab has stored its diagram.', newValue)
  })
}
