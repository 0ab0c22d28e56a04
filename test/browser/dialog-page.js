import axe from 'axe-core'
import { GObject, ListStore, param } from 'gobject-ts'
import { bindControl, createEditor } from 'gobject-ts/dom'
import { Draft } from 'gobject-ts/forms'
import { ObjectGraph } from 'gobject-ts/graph'
import { enableSvelteTracking } from 'gobject-ts/svelte/runes'
import { enableVueTracking } from 'gobject-ts/vue'
import { flushSync, mount } from 'svelte'
import { createApp } from 'vue'
import SvelteDialog from './Dialog.svelte'
import VueDialog from './Dialog.vue'

const made = []

class Product extends GObject.with({
  properties: {
    title: param.string({ required: true, minLength: 1, message: 'Name it.' }),
    price: param.double({ min: 0, default: 5 }),
    stock: param.int({ required: true, min: 0, max: 9 }),
  },
}) {
  constructor(values) {
    super(values)
    made.push(this)
  }
}

const views = {
  editor(target, draft, options) {
    const { element } = createEditor(draft, options)
    element.insertAdjacentHTML('beforeend', '<button>Save</button> <button type="button">Cancel</button>')
    element.addEventListener('submit', () => draft.commit())
    element.lastChild.addEventListener('click', () => draft.reset())
    target.append(element)
  },
  Vue(target, draft) {
    enableVueTracking()
    createApp(VueDialog, { draft }).mount(target)
  },
  Svelte(target, draft) {
    enableSvelteTracking()
    mount(SvelteDialog, { target, props: { draft, onSaved() {} } })
    flushSync()
  },
}

function show(view, draft, options) {
  document.body.innerHTML = `<style>input:not([aria-invalid]) + .error { display: none }</style>
    <dialog aria-label="Product"></dialog>`
  views[view](document.querySelector('dialog'), (globalThis.draft = draft), options)
  document.querySelector('dialog').showModal()
}

/** The text of each input, and the error that can be seen beside it. */
const fields = () =>
  [...document.querySelectorAll('input')].map(({ value, nextElementSibling: error }) =>
    error?.checkVisibility() && error.textContent ? [value, error.textContent] : value,
  )

Object.assign(globalThis, {
  axe,
  GObject,
  ListStore,
  ObjectGraph,
  param,
  bindControl,
  Draft,
  Product,
  made,
  show,
  fields,
})
