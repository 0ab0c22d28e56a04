import * as core from 'gobject-ts'
import { createEditor } from 'gobject-ts/dom'
import * as v from 'valibot'

/** Shows an editor for a new object with these properties, and leaves both in `model` and `editor`. */
function edit(properties, options) {
  const model = new (core.GObject.with({ properties }))()
  return show(model, options)
}

function show(model, options) {
  const editor = createEditor(model, options)
  document.body.append(editor.element)
  Object.assign(window, { model, editor })
  return model
}

class Link extends core.GObject.with({
  properties: { title: core.param.string(), next: core.param.object(() => Link) },
}) {
  static {
    this.register('Link')
  }
}

Object.assign(window, core, { v, createEditor, edit, show, Link })
