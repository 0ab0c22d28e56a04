// A load, one edit and a save, with and without `preserve`. Run it with --expose-gc after a build.
import { GObject, ListStore, param } from 'gobject-ts'
import { deserialize, fromJson, serialize, toJson } from 'gobject-ts/json'

class Row extends GObject.with({
  properties: { title: param.string(), size: param.int(), done: param.boolean() },
}) {}
class Sheet extends GObject.with({ properties: { rows: ListStore.param(Row) } }) {}

function measure(load, save, input, options) {
  let [time, bytes] = [Infinity, 0]
  for (let round = 0; round < 3; round++) {
    globalThis.gc()
    const heap = process.memoryUsage().heapUsed
    const before = process.cpuUsage()
    const sheet = load(Sheet, input, options)
    sheet.rows.first.size++
    save(sheet, options)
    const { user, system } = process.cpuUsage(before)
    time = Math.min(time, (user + system) / 1000)
    globalThis.gc()
    bytes = Math.max(bytes, (process.memoryUsage().heapUsed - heap) / sheet.rows.nItems)
  }
  return `${time.toFixed(0)} ms, ${bytes.toFixed(0)} B per row`
}

for (const length of [10_000, 100_000]) {
  const rows = Array.from({ length }, (_, size) => ({ title: `Row ${size}`, size, done: false, other: 1 }))
  const text = JSON.stringify({ rows }, null, 2)
  for (const options of [{}, { preserve: true }]) {
    console.log(length, options, 'text:', measure(fromJson, toJson, text, { ...options, pretty: true }))
    console.log(length, options, 'value:', measure(deserialize, serialize, { rows }, options))
  }
}
