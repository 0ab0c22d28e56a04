import * as gobject from 'gobject-ts'
import * as hooks from 'gobject-ts/react'
import * as React from 'react'
import { flushSync } from 'react-dom'
import { createRoot, hydrateRoot } from 'react-dom/client'
import { renderToString } from 'react-dom/server'
import * as models from '../react/models.js'

// React reports an unstable snapshot, like most misuse, on the console alone.
console.error = (...args) => reportError(new Error(args.join(' ')))
Object.assign(globalThis, { IS_REACT_ACT_ENVIRONMENT: true })

const act = (action) => React.act(async () => void action())

/** Mounts a component that shows what `use` returns, and records each render's value. */
async function mount(use, { props = {}, wrap = (element) => element, html } = {}) {
  const container = document.body.appendChild(document.createElement('div'))
  const values = []
  const View = (given) => {
    values.push(use(given))
    return React.createElement('p', null, String(values.at(-1)))
  }
  const element = (given) => wrap(React.createElement(View, given), given)
  let root
  if (html) container.innerHTML = html
  const served = container.firstChild
  await act(() => {
    if (html) root = hydrateRoot(container, element(props))
    else (root = createRoot(container)).render(element(props))
  })
  return {
    values,
    text: () => container.textContent,
    keptMarkup: () => container.firstChild === served,
    render: (given = props) => act(() => root.render(element(given))),
    unmount: () => act(() => root.unmount()),
  }
}

class Boundary extends React.Component {
  state = {}
  static getDerivedStateFromError = (error) => ({ error })
  render() {
    return this.state.error ? `caught ${this.state.error.message}` : this.props.children
  }
}

/** Collects garbage until `isDone`, or gives up. */
async function collect(isDone) {
  for (let tries = 0; tries < 30 && !isDone(); tries++) {
    await gc({ type: 'major', execution: 'async' })
    await new Promise((resolve) => setTimeout(resolve, 10))
  }
  return isDone()
}

const strict = (element) => React.createElement(React.StrictMode, null, element)
const names = (items) => items.map((item) => item.name).join('')

Object.assign(globalThis, gobject, hooks, models, {
  React,
  act,
  Boundary,
  collect,
  createRoot,
  flushSync,
  hydrateRoot,
  mount,
  names,
  renderToString,
  strict,
})
