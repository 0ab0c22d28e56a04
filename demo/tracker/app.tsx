import { useProperty } from 'gobject-ts/react'
import { useEffect, useState } from 'react'
import { type Editing, IssueDialog } from './dialog.js'
import { Column, Edit, Search } from './issues.js'
import { STATUSES } from './model.js'
import { addSample } from './sample.js'
import { history, link, project, session } from './store.js'
import { Users } from './users.js'

export function App() {
  const [editing, edit] = useState<Editing>()
  return (
    <Edit value={edit}>
      <header>
        <h1>Tracker</h1>
        <Connection />
        <button className="primary" onClick={() => edit({ list: project.issues })}>
          New issue
        </button>
        <UndoButtons />
        <button onClick={() => addSample(project, 10_000)}>Add 10,000 issues</button>
        <a href="../">Thermostats</a>
      </header>
      <main>
        <Problems />
        {STATUSES.map((status) => (
          <Column key={status} status={status} />
        ))}
        <Search />
        <Users />
      </main>
      {editing && <IssueDialog {...editing} onClose={() => edit(undefined)} />}
    </Edit>
  )
}

function Connection() {
  const isOnline = useProperty(session, 'isOnline')
  return (
    <p id="connection" role="status" data-online={isOnline}>
      {isOnline ? 'Online' : 'Offline: edits are kept in this browser'}
    </p>
  )
}

function Problems() {
  const problems = useProperty(link, 'problems')
  return (
    <div id="problems" role="alert">
      {problems.slice(0, 5).map(({ message }, index) => (
        <p key={index}>{message}</p>
      ))}
      {problems.length > 5 && <p>And {problems.length - 5} more</p>}
    </div>
  )
}

function onKeyDown(event: KeyboardEvent): void {
  if (!(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== 'z') return
  // A text field has an undo of its own.
  if (document.querySelector('input:focus, dialog[open]')) return
  event.preventDefault()
  if (event.shiftKey) history.redo()
  else history.undo()
}

function UndoButtons() {
  useEffect(() => {
    addEventListener('keydown', onKeyDown)
    return () => removeEventListener('keydown', onKeyDown)
  }, [])
  // With `disabled`, a button would lose the focus at the last step.
  return (
    <>
      <button aria-disabled={!useProperty(history, 'canUndo')} onClick={() => history.undo()}>
        Undo
      </button>
      <button aria-disabled={!useProperty(history, 'canRedo')} onClick={() => history.redo()}>
        Redo
      </button>
    </>
  )
}
