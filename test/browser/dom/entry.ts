// Runs in the page, and gives the tests' `evaluate` calls their vocabulary.
import * as core from 'gobject-ts'
import * as dom from 'gobject-ts/dom'
import * as graph from 'gobject-ts/graph'
import * as v from 'valibot'

const $ = (selector) => document.querySelector(selector)
const $$ = (selector) => [...document.querySelectorAll(selector)]

/** An object with one property, `value`. */
const holder = (spec) => new (core.GObject.with({ properties: { value: spec } }))()

/** Fills the page, and binds its controls to the `value` of a new global `model`. */
function mount(html, spec, options) {
  document.body.innerHTML = html
  const model = holder(spec)
  const controls = $$('input, select, textarea')
  const writes = []
  model.connect('notify::value', () => writes.push(model.value))
  const unbind = dom.bindControl(model, 'value', controls, options)
  Object.assign(globalThis, { model, control: controls[0], writes, unbind })
}

/** The code and message of what `action` throws. */
function refusal(action) {
  try {
    action()
    return 'nothing thrown'
  } catch (error) {
    return `${error.code}: ${error.message}`
  }
}

Object.assign(globalThis, core, dom, graph, { v, $, $$, holder, mount, refusal })
