import { enableSvelteTracking } from 'gobject-ts/svelte/runes'
import { flushSync, mount } from 'svelte'
import Reactions from './Reactions.svelte'

enableSvelteTracking()
mount(Reactions, { target: document.body })
flushSync()
