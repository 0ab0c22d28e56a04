import { removeWhere } from 'gobject-ts'
import { useDraft, useField, useList, useProperty } from 'gobject-ts/react'
import { useState } from 'react'
import { User } from './model.js'
import { project, save } from './store.js'

export const UserOption = ({ user }: { user: User }) => (
  <option value={user.id}>{useProperty(user, 'name')}</option>
)

function Chip({ user }: { user: User }) {
  const name = useProperty(user, 'name')
  return (
    <li>
      {name}
      <button
        className="icon"
        aria-label={`Remove ${name}`}
        onClick={() => removeWhere(project.users, (each) => each === user)}
      >
        ×
      </button>
    </li>
  )
}

function NewUser({ autoFocus, onAdded }: { autoFocus: boolean; onAdded: () => void }) {
  const draft = useDraft(User)
  const name = useField(draft, 'name')
  const submit = async () => (await save(draft, project.users)) && onAdded()
  return (
    <form className="line" noValidate onSubmit={(event) => (event.preventDefault(), void submit())}>
      <input
        aria-label="Name"
        aria-describedby="name-error"
        placeholder="Name"
        autoFocus={autoFocus}
        {...name.props}
      />
      <button>Add user</button>
      <small id="name-error" className="error">
        {name.error}
      </small>
    </form>
  )
}

export function Users() {
  // After its commit, a draft edits the user that it made. A new key gives the next user a new form.
  const [added, setAdded] = useState(0)
  return (
    <section id="users" className="card" aria-label="Users">
      <h2>Users</h2>
      <ul>
        {useList(project.users).map((user) => (
          <Chip key={user.id} user={user} />
        ))}
      </ul>
      <NewUser key={added} autoFocus={added > 0} onAdded={() => setAdded(added + 1)} />
    </section>
  )
}
