import { GObject, ListStore, param } from 'gobject-ts'
import { mount, unmount } from 'svelte'
import Panel from './Panel.svelte'

class Room extends GObject.with({
  properties: {
    name: param.string(),
    target: param.double({ min: 5, max: 30, default: 20 }),
    neighbour: param.object(() => Room),
  },
}) {}

const room = new Room()
const rooms = new ListStore(Room)
const panel = mount(Panel, { target: document.body, props: { room, rooms } })
Object.assign(globalThis, { Room, room, rooms, remove: () => unmount(panel) })
