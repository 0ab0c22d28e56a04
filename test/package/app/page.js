import { bindControl, bindList, bindText, createEditor } from 'gobject-ts/dom'
import 'gobject-ts/dom/editor.css'
import { keepServerValues, useComputed, useProperty } from 'gobject-ts/react'
import { createElement } from 'react'
import { createRoot } from 'react-dom/client'
import { toStore } from 'svelte/store'
import { createApp, h } from 'vue'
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

const section = () => document.body.appendChild(document.createElement('section'))

function Fahrenheit() {
  return createElement('h1', null, `${useProperty(hall, 'fahrenheit').toFixed()} °F`)
}
function Target() {
  return useComputed(() => `React sees ${hall.target}`, [])
}
createRoot(section()).render(createElement(keepServerValues(hall), null, createElement(Fahrenheit)))
createRoot(section()).render(createElement(Target))

createApp(() => h('p', `Vue sees ${hall.target}`)).mount(section())

// Svelte's own `toStore` runs its function in an effect, which spares the page a compile step.
const svelte = section()
toStore(() => hall.target).subscribe((target) => (svelte.textContent = `Svelte sees ${target}`))

document.body.appendChild(document.createElement('pre')).textContent = report().join('\n')
