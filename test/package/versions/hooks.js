// Renders a component with each hook of gobject-ts/react, and prints what becomes of it.
import { GObject, ListStore, param } from 'gobject-ts'
import { Draft } from 'gobject-ts/forms'
import * as hooks from 'gobject-ts/react'
import { createElement } from 'react'
import server from 'react-dom/server.js'

class Lamp extends GObject.with({ properties: { watts: param.int() } }) {}

const ARGUMENTS = {
  useComputed: [() => 1, []],
  useDraft: [new Lamp()],
  useField: [new Draft(new Lamp()), 'watts'],
  useList: [new ListStore(Lamp)],
  useModel: [() => new Lamp()],
  usePath: [new Lamp(), 'watts'],
  useProperty: [new Lamp(), 'watts'],
}

for (const [name, hook] of Object.entries(hooks)) {
  if (!name.startsWith('use')) continue
  function Component() {
    hook(...ARGUMENTS[name])
    return 'rendered'
  }
  try {
    console.log(`${name}: ${server.renderToString(createElement(Component))}`)
  } catch (error) {
    console.log(`${name}: ${error.code}: ${error.message}`)
  }
}
