import { enableSvelteTracking } from 'gobject-ts/svelte/runes'
import { mount } from 'svelte'
import Pending from './Pending.async.svelte'

enableSvelteTracking()
mount(Pending, { target: document.body })
