// What the server and the page have in common.
import { ValidationError } from 'gobject-ts'
import { describeType, toGir, toJsonSchema, toMermaid, toStandardSchema } from 'gobject-ts/inspect'
import { fromJson, toJson } from 'gobject-ts/json'
import { toStore } from 'gobject-ts/svelte'
import { derived, get } from 'svelte/store'
import { House, Room, start } from './model.js'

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
  target.set(10)
  lines.push(`svelte: ${get(derived(target, (celsius) => `${celsius} °C`))}`)

  lines.push(`json: ${toJson(fromJson(House, toJson(house)).rooms)}`)

  const { issues } = toStandardSchema(Room)['~standard'].validate({ mode: 'cool' })
  lines.push(
    `ancestry: ${describeType(Room).ancestry.join(' ')}`,
    `schema: ${JSON.stringify(toJsonSchema(House).title)}`,
    `issues: ${issues?.map(({ path }) => path.join('.')).join()}`,
    `gir: ${toGir('Home', '1.0', [House]).includes('<class name="Room"')}`,
    `mermaid: ${toMermaid([House]).split('\n')[0]}`,
  )

  container.dispose()
  lines.push(`disposed: ${house.isDisposed}`)
  return lines
}
