// What the server and the page have in common.
import { GObject, param, ValidationError } from 'gobject-ts'
import { describeType, toGir, toJsonSchema, toMermaid, toStandardSchema } from 'gobject-ts/inspect'
import { fromJson, toJson } from 'gobject-ts/json'
import { toStore } from 'gobject-ts/svelte'
import { enableSvelteTracking } from 'gobject-ts/svelte/runes'
import { enableVueTracking } from 'gobject-ts/vue'
import { derived, get } from 'svelte/store'
import { number, tuple } from 'valibot'
import { computed } from 'vue'
import { edit } from './drawing.js'
import { House, Room, start } from './model.js'

enableVueTracking()
enableSvelteTracking()

export class Pin extends GObject.with({
  properties: { place: param.schema(tuple([number(), number()]), { default: [1, 2] }) },
}) {}

export function report() {
  const { container, dashboard, house, hall } = start()
  const lines = [`level: ${dashboard.level}`]
  hall.connect('boosted', (room, target) => lines.push(`boosted: ${room.name} to ${target.toFixed(1)}`))
  hall.boost()
  lines.push(`level: ${dashboard.level}, heated: ${dashboard.heated.nItems}`)
  try {
    hall.target = 99
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error
    lines.push(String(error))
  }

  const target = toStore(house, 'selected.target')
  const warmer = computed(() => hall.target + 1)
  lines.push(`vue: ${warmer.value}`)
  target.set(10)
  lines.push(`vue: ${warmer.value}`)
  lines.push(`svelte: ${get(derived(target, (celsius) => `${celsius} °C`))}`)

  lines.push(`json: ${toJson(fromJson(House, toJson(house)).rooms)}`)

  const { issues } = toStandardSchema(Room)['~standard'].validate({ mode: 'cool' })
  lines.push(
    `ancestry: ${describeType(Room).ancestry.join(' ')}`,
    `schema: ${JSON.stringify(toJsonSchema(House).title)}`,
    `place: ${new Pin().place[1].toFixed()}`,
    `issues: ${issues?.map(({ path }) => path.join('.')).join()}`,
    `gir: ${toGir('Home', '1.0', [House]).includes('<class name="Room"')}`,
    `mermaid: ${toMermaid([House]).split('\n')[0]}`,
  )

  container.dispose()
  lines.push(`disposed: ${house.isDisposed}`)
  return [...lines, ...edit()]
}
