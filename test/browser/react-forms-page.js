import { batch, GObject, param } from 'gobject-ts'
import { bindControl } from 'gobject-ts/dom'
import { Draft } from 'gobject-ts/forms'
import { UndoHistory } from 'gobject-ts/graph'
import { useDraft, useField } from 'gobject-ts/react'
import { createElement as h, StrictMode, Suspense, useState } from 'react'
import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'

console.error = (...args) => reportError(new Error(args.join(' ')))

class Issue extends GObject.with({
  properties: {
    hours: param.double({ min: 0, nullable: true, message: 'Give the hours' }),
    title: param.string({ required: true, minLength: 1, message: 'Give it a title' }),
    points: param.int({ nullable: true, message: 'Give the points' }),
    status: param.enum(['todo', 'doing']),
    due: param.day({ nullable: true }),
    urgent: param.boolean(),
  },
  rules: {
    planned: ({ status, due }) =>
      status !== 'doing' || due !== null || { property: 'due', reason: 'Pick a day' },
  },
}) {}

const log = { renders: [], saved: [], drafts: new Set() }

function Field({ draft, name }) {
  const { props, error } = useField(draft, name, name === 'points' ? { type: 'number' } : {})
  log.renders.push(name)
  const options = ['todo', 'doing'].map((key) => h('option', { key }, key))
  const control = name === 'status' ? h('select', props, options) : h('input', props)
  return h('label', null, name, control, error && h('small', { id: `${name}-error` }, error))
}

function Dialog({
  target,
  names = ['title', 'hours', 'points', 'status', 'due', 'urgent'],
  check,
  suspends,
}) {
  const [, setSaved] = useState()
  const draft = useDraft(target, { checks: check && { title: (title) => (setSaved(), check(title)) } })
  log.drafts.add((globalThis.draft = draft))
  if (suspends) throw new Promise(() => {})
  const onSubmit = (event) => {
    event.preventDefault()
    void draft.commit().then((saved) => log.saved.push(saved))
  }
  return h(
    'form',
    { onSubmit, noValidate: true },
    names.map((name) => h(Field, { key: name, draft, name })),
    h('button', { id: 'save' }, 'Save'),
    h('button', { id: 'cancel', type: 'button', onClick: () => draft.reset() }, 'Cancel'),
  )
}

class User extends GObject.with({ properties: { id: param.int({ identifier: true }) } }) {}
class Task extends GObject.with({
  properties: {
    owner: param.ref(User, { message: 'Choose again' }),
    size: param.enum(['small', 'large'], { required: true }),
  },
}) {}
const users = [1, 2].map((id) => new User({ id }))

function Choices({ choices }) {
  const draft = (globalThis.draft = useDraft(Task))
  const [owner, size] = [useField(draft, 'owner', { choices }), useField(draft, 'size')]
  const options = ['', ...choices.map(({ id }) => id)].map((key) => h('option', { key }, key))
  return h(
    'form',
    null,
    h('select', owner.props, options),
    owner.error && h('small', null, owner.error),
    ['small', 'large'].map((key) => h('input', { key, ...size.radio(key) })),
  )
}

function Input({ draft, name, options, hidesWhileValid }) {
  const { props, error } = useField(draft, name, options)
  return h('p', { hidden: hidesWhileValid && !error }, h('input', props), error && h('small', null, error))
}

const root = createRoot(document.body.appendChild(document.createElement('main')))
const show = (props) =>
  flushSync(() => root.render(h(StrictMode, null, h(Suspense, null, props && h(Dialog, props)))))

const offer = (choices) => flushSync(() => root.render(h(StrictMode, null, h(Choices, { choices }))))

/** Makes a draft of a class with these properties, and shows an `Input` for each of `inputs`. */
function showInputs(properties, ...inputs) {
  const draft = (globalThis.draft = new Draft(GObject.with({ properties })))
  flushSync(() => root.render(h(StrictMode, null, ...inputs.map((props) => h(Input, { draft, ...props })))))
}

function open(values, props) {
  const issue = new Issue({ title: 'Old', ...values })
  const heard = []
  issue.connect('notify', (_, { key }) => heard.push(key))
  Object.assign(globalThis, { issue, heard, undo: new UndoHistory(issue) })
  show({ target: issue, ...props })
}

Object.assign(globalThis, {
  batch,
  bindControl,
  GObject,
  Issue,
  log,
  offer,
  openIssue: open,
  param,
  show,
  showInputs,
  users,
})
