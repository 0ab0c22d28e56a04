import { FilteredList, type ListModel, ListSelection, type ListStore, removeWhere } from 'gobject-ts'
import { useList, useModel, usePath, useProperty } from 'gobject-ts/react'
import { createContext, memo, use, useState } from 'react'
import type { Editing } from './dialog.js'
import type { Issue } from './model.js'
import { project, session } from './store.js'
import { UserOption } from './users.js'

const PAGE = 25

/** Opens the dialog. */
export const Edit = createContext<(editing: Editing) => void>(() => {})

const Card = memo(function Card({ issue, list }: { issue: Issue; list: ListStore<Issue> }) {
  const edit = use(Edit)
  const title = useProperty(issue, 'title')
  const status = useProperty(issue, 'status')
  const due = useProperty(issue, 'due')
  const assignee = usePath(issue, 'assignee.name')
  return (
    <li data-status={status}>
      <div className="line">
        <button className="title" onClick={() => edit({ issue, list })}>
          {title}
        </button>
        <button
          className="icon"
          aria-label={`Add a sub-issue to ${title}`}
          title="Add a sub-issue"
          onClick={() => edit({ list: issue.subIssues, parent: issue })}
        >
          +
        </button>
        <button
          className="icon"
          aria-label={`Remove ${title}`}
          title="Remove"
          onClick={() => removeWhere(list, (each) => each === issue)}
        >
          ×
        </button>
      </div>
      <p className="facts">
        <span className="status">{status}</span> {assignee ?? 'Nobody'}
        {due && ` · due ${due}`}
      </p>
      <Cards shown={issue.subIssues} list={issue.subIssues} />
    </li>
  )
})

/** The first rows of `shown`, which is `list` or a view of it. */
function Cards({ shown, list }: { shown: ListModel<Issue>; list: ListStore<Issue> }) {
  const [limit, setLimit] = useState(PAGE)
  const issues = useList(shown)
  if (issues.length === 0) return null
  return (
    <ul className="cards">
      {issues.slice(0, limit).map((issue) => (
        <Card key={issue.id} issue={issue} list={list} />
      ))}
      {issues.length > limit && (
        <li>
          <button onClick={() => setLimit(limit + PAGE)}>Show more</button>
        </li>
      )}
    </ul>
  )
}

function Heading({ title, list }: { title: string; list: ListModel<Issue> }) {
  return (
    <h2>
      {title} <span className="count">{useProperty(list, 'nItems').toLocaleString('en')}</span>
    </h2>
  )
}

export function Column({ status }: { status: Issue['status'] }) {
  const issues = useModel(() => new FilteredList(project.issues, (issue) => issue.status === status))
  return (
    <section className="card" aria-label={status} data-status={status}>
      <Heading title={status} list={issues} />
      <Cards shown={issues} list={project.issues} />
    </section>
  )
}

export function Search() {
  // A selection lets go of a user who is removed.
  const chosen = useModel(() => new ListSelection(project.users))
  const matches = ({ title, assignee }: Issue) =>
    title.toLowerCase().includes(session.search.toLowerCase()) && (!chosen.item || assignee === chosen.item)
  const found = useModel(() => new FilteredList(project.issues, (top) => top.some(matches), { track: true }))
  return (
    <section id="search-results" className="card" aria-label="List">
      <Heading title="List" list={found} />
      <div className="line">
        <input
          type="search"
          aria-label="Filter by text"
          placeholder="Filter"
          value={useProperty(session, 'search')}
          onChange={({ target }) => (session.search = target.value)}
        />
        <select
          aria-label="Filter by assignee"
          value={useProperty(chosen, 'item')?.id ?? ''}
          onChange={({ target }) => (chosen.position = target.selectedIndex - 1)}
        >
          <option value="">Anyone</option>
          {useList(project.users).map((user) => (
            <UserOption key={user.id} user={user} />
          ))}
        </select>
      </div>
      <Cards shown={found} list={project.issues} />
    </section>
  )
}
