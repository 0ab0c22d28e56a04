import { bindControl, bindList, bindText, createEditor } from 'gobject-ts/dom'
import { useProperty } from 'gobject-ts/react'
import { createElement } from 'react'
import { createRoot } from 'react-dom/client'
import { start } from './model.js'
import { report } from './report.js'

const { dashboard, hall } = start()

const input = document.body.appendChild(document.createElement('input'))
input.id = 'target'
bindControl(hall, 'target', input)

bindList(dashboard.heated, document.body.appendChild(document.createElement('ul')), (room, signal) => {
  const row = document.createElement('li')
  bindText(room, 'name', row, { signal, format: (name) => name.toUpperCase() })
  return row
})

document.body.append(createEditor(hall).element)

function Fahrenheit() {
  return createElement('h1', null, `${useProperty(hall, 'fahrenheit').toFixed()} °F`)
}
createRoot(document.body.appendChild(document.createElement('header'))).render(createElement(Fahrenheit))

document.body.appendChild(document.createElement('pre')).textContent = report().join('\n')
