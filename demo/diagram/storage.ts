// Files and the autosave.
import { GObject, param } from 'gobject-ts'
import { autosave } from 'gobject-ts/graph'
import { find } from '../page.js'
import type { App } from './app.js'
import { read, write } from './format.js'
import sample from './sample-v1.json' with { type: 'json' }

const KEY = 'diagram'
/** Present while the autosave has changes that no file has. */
const DIRTY_KEY = 'diagram.dirty'

/** All that the autosave stores. */
class Session extends GObject.with({
  properties: { diagram: param.object(GObject), isDirty: param.boolean() },
}) {}

/** Shows a message, with a button for each answer. Without a text, it hides it. */
function tell(selector: string, text = '', answers: Record<string, () => void> = {}): void {
  const buttons = Object.entries(answers).map(([textContent, onclick]) =>
    Object.assign(document.createElement('button'), { textContent, onclick }),
  )
  find(`${selector} p`).textContent = text
  find(`${selector} span`).replaceChildren(...buttons)
  find(selector).hidden = !text
}

const reasonOf = (error: unknown): string => (error instanceof Error ? error.message : String(error))

function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/json' }))
  Object.assign(document.createElement('a'), { href, download: name }).click()
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}

export function save({ diagram, history }: App): void {
  download(`${diagram.title || 'Untitled'}.json`, write(diagram))
  history.markSaved()
}

/** Opening is a step like any other, so undo brings back unsaved work. */
export async function open({ diagram, history }: App, file: File): Promise<void> {
  try {
    read(diagram, await file.arrayBuffer())
  } catch (error) {
    const answers = { Dismiss: () => tell('#file-notice') }
    return tell('#file-notice', `${file.name} was not opened. ${reasonOf(error)}`, answers)
  }
  history.markSaved()
  tell('#file-notice')
  find('#canvas').scrollTo(0, 0)
}

/** Restores the autosave, or else opens the sample, and from then on saves whenever the edits pause. */
export function startAutosave({ diagram, history }: App): void {
  let isPaused = false

  function store(): void {
    if (isPaused) return
    try {
      // The mark goes first and leaves last, so that a failure never passes unsaved work for saved.
      if (history.isDirty) localStorage.setItem(DIRTY_KEY, '')
      localStorage.setItem(KEY, write(diagram))
      if (!history.isDirty) localStorage.removeItem(DIRTY_KEY)
      tell('#autosave-notice')
    } catch (error) {
      tell('#autosave-notice', `Autosave failed, so save to a file. ${reasonOf(error)}`)
    }
  }

  /** Leaves what is stored alone until the user gives it up. */
  function pause(reason: string, stored: string): void {
    isPaused = true
    tell('#autosave-notice', `Autosave is paused. ${reason}`, {
      'Download it': () => download('autosave.json', stored),
      'Overwrite it': () => ((isPaused = false), store()),
    })
  }

  let stored: string | null = null
  try {
    stored = localStorage.getItem(KEY)
    read(diagram, stored ?? JSON.stringify(sample))
    if (stored === null || localStorage.getItem(DIRTY_KEY) === null) history.markSaved()
  } catch (error) {
    if (stored === null) tell('#autosave-notice', `This browser allows no autosave. ${reasonOf(error)}`)
    else pause(`The stored diagram is damaged: ${reasonOf(error)}`, stored)
  }
  history.clear()

  // The history is not marked, since `isDirty` is about the user's file.
  const session = new Session({ diagram, isDirty: history.isDirty })
  const saver = autosave(session, store)
  history.watch('isDirty', (isDirty) => (session.isDirty = isDirty))
  document.addEventListener('visibilitychange', () => void saver.flush())
  addEventListener('storage', ({ key, newValue }) => {
    if (key === KEY && newValue !== null) pause('Another tab has stored its diagram.', newValue)
  })
}
