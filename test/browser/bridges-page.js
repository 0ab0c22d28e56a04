import { enableSvelteTracking } from 'gobject-ts/svelte/runes'
import { enableVueTracking } from 'gobject-ts/vue'
import { createPinia, setActivePinia } from 'pinia'
import { flushSync, mount, unmount } from 'svelte'
import { createApp } from 'vue'
import SvelteBoard from './Board.svelte'
import VueBoard from './Board.vue'

const mounters = {
  Vue(target, board) {
    enableVueTracking()
    const pinia = createPinia()
    const app = createApp(VueBoard, { board }).use(pinia)
    app.config.errorHandler = (error) => reportError(error)
    app.mount(target)
    return () => {
      app.unmount()
      setActivePinia(undefined)
    }
  },
  Svelte(target, board) {
    enableSvelteTracking()
    const component = mount(SvelteBoard, { target, props: { board } })
    flushSync()
    return () => void unmount(component)
  },
}

/** Returns the function that takes the component away. */
globalThis.show = (framework, board) => {
  const target = document.body.appendChild(document.createElement('div'))
  const stop = mounters[framework](target, board)
  return () => {
    stop()
    target.remove()
  }
}
