import { html } from 'lit'
import { TrackingElement } from 'recipe:Lit'
import { track } from 'recipe:Solid'
import { For } from 'solid-js'
import h from 'solid-js/h'
import { render } from 'solid-js/web'
import { board, log } from './board.js'

function readTotal() {
  log.push(board.total)
  return board.total
}

class BoardView extends TrackingElement {
  render() {
    const rows = board.tasks.toArray().map((task) => html`<li>${task.title}</li>`)
    return html`<output>${readTotal()}</output>${rows}`
  }
}
customElements.define('board-view', BoardView)
const element = new BoardView()

function SolidBoard() {
  const tasks = track(() => board.tasks.toArray())
  // Called at once, as JSX is, so that the element belongs to its row.
  const row = (task) =>
    h(
      'li',
      track(() => task.title),
    )()
  return h('div', h('output', track(readTotal)), h(For, { each: tasks }, row))
}

globalThis.show = {
  Lit() {
    document.body.append(element)
    return () => element.remove()
  },
  Solid: () => render(h(SolidBoard), document.body),
}
