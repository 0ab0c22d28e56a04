import { GObject, ListStore, param } from 'gobject-ts'
import { mount } from 'svelte'
import legacy from './LegacyMembers.svelte'
import runes from './Members.svelte'

class Room extends GObject.with({ properties: { name: param.string() } }) {}

class House extends GObject.with({
  properties: {
    chosen: param.object(Room),
    fixed: param.object(Room, { constructOnly: true }),
    computed: param.array(param.object(Room), { dependsOn: ['chosen'] }),
  },
}) {
  get computed() {
    return [this.chosen]
  }
}

const room = new Room()
const props = { house: new House({ chosen: room, fixed: room }), rooms: new ListStore(Room, [room]) }
const show = (mode) => void mount({ legacy, runes }[mode], { target: document.body, props })
Object.assign(globalThis, { room, show })
