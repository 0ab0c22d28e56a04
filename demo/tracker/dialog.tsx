import type { ListStore } from 'gobject-ts'
import { useComputed, useDraft, useField, useList, useProperty } from 'gobject-ts/react'
import { useEffect, useRef } from 'react'
import { Issue, STATUSES } from './model.js'
import { checkTitle } from './sample.js'
import { graph, project, save } from './store.js'
import { UserOption } from './users.js'

/** An issue of `list`, or else a new one for it. */
export interface Editing {
  list: ListStore<Issue>
  issue?: Issue
  parent?: Issue
}

export function IssueDialog({ list, issue, parent, onClose }: Editing & { onClose: () => void }) {
  const dialog = useRef<HTMLDialogElement>(null)
  useEffect(() => dialog.current?.showModal(), [])
  const close = () => dialog.current?.close()
  const check = (title: string) =>
    parent && !graph.parentOf(parent) ? 'Its parent has been removed' : checkTitle(project, title, issue)
  const draft = useDraft(issue ?? Issue, { checks: { title: check } })
  const problem = useComputed(() => draft.problems.find(({ property }) => !property)?.message, [draft])
  const users = useList(project.users)
  const title = useField(draft, 'title')
  const status = useField(draft, 'status')
  const due = useField(draft, 'due')
  const assignee = useField(draft, 'assignee', { choices: users })
  const submit = async () => (await save(draft, list)) && close()
  return (
    <dialog ref={dialog} aria-labelledby="dialog-title" onClose={onClose}>
      <h2 id="dialog-title">{issue ? 'Edit issue' : parent ? 'New sub-issue' : 'New issue'}</h2>
      <form noValidate onSubmit={(event) => (event.preventDefault(), void submit())}>
        <label htmlFor="issue-title">Title</label>
        <input id="issue-title" aria-describedby="title-error" autoComplete="off" {...title.props} />
        <small id="title-error" className="error" aria-live="polite">
          {title.error}
        </small>
        <fieldset>
          <legend>Status</legend>
          {STATUSES.map((each) => (
            <label key={each}>
              <input {...status.radio(each)} /> {each}
            </label>
          ))}
        </fieldset>
        <label htmlFor="assignee">Assignee</label>
        <select id="assignee" aria-describedby="assignee-error" {...assignee.props}>
          <option value="">Nobody</option>
          {users.map((user) => (
            <UserOption key={user.id} user={user} />
          ))}
        </select>
        <small id="assignee-error" className="error" aria-live="polite">
          {assignee.error}
        </small>
        <label htmlFor="due">Due</label>
        <input id="due" aria-describedby="due-error" {...due.props} />
        <small id="due-error" className="error" aria-live="polite">
          {due.error}
        </small>
        {problem && (
          <p className="error" role="alert">
            {problem}
          </p>
        )}
        <div className="line">
          <span role="status">{useProperty(draft, 'isChecking') && 'Checking the title…'}</span>
          <button type="button" onClick={close}>
            Cancel
          </button>
          <button className="primary">Save</button>
        </div>
      </form>
    </dialog>
  )
}
