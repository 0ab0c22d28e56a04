// Measures the peak memory of loading one large file of small records, each way in a process of its own.
// Usage: node bench/load-memory.js [MIB] [HEAP_MIB]: the size of the file (96), and a limit on the heap (Node's own).
// It prints { fileMib, records, peaks: { [way]: MiB } } as JSON. A peak is the most resident memory that reading and
// loading the file add to the process, or null if it ran out of heap. The way 'JSON.parse' is the yardstick.
import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { appendFileSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { GObject, ListStore, param } from '../dist/index.js'
import { fromJson, JsonParser } from '../dist/json/index.js'
import { loadJsonFile } from '../dist/json/node/index.js'

const MIB = 2 ** 20

class Row extends GObject.with({
  properties: { id: param.int(), name: param.string(), done: param.boolean() },
}) {}

const textOf = (file) => readFileSync(file, 'utf8')
const rowsOf = async (file, options) => (await loadJsonFile(new ListStore(Row), file, options)).nItems

/** Each gives the number of records that it loaded. A file for a way "with a comment" ends in one. */
const ways = {
  'JSON.parse': (file) => JSON.parse(textOf(file)).length,
  fromJson: (file) => fromJson(new ListStore(Row), textOf(file)).nItems,
  'fromJson, lenient, with a comment': (file) =>
    fromJson(new ListStore(Row), textOf(file), { lenient: true }).nItems,
  'loadJsonFile, strict': (file) => rowsOf(file, { strict: true }),
  'loadJsonFile, lenient': (file) => rowsOf(file),
  'loadJsonFile, lenient, with a comment': (file) => rowsOf(file),
  JsonParser: async (file) => (await loadJsonFile(new JsonParser(), file)).length,
  'JsonParser, immutable': async (file) =>
    (await loadJsonFile(new JsonParser({ immutable: true }), file)).length,
}

/** In pieces: a child process starts with the peak of its parent. */
function writeRecords(file, bytes, ending) {
  let records = 0
  for (let written = 0; written < bytes;) {
    let piece = ''
    for (let i = 0; i < 1000; i++, records++)
      piece += `${records ? ',' : '['}{"id":${records},"name":"Row ${records}","done":${records % 2 === 0}}`
    appendFileSync(file, piece)
    written += piece.length
  }
  appendFileSync(file, ending)
  return records
}

function measureAll(fileMib, heapMib) {
  const folder = mkdtempSync(join(tmpdir(), 'load-memory-'))
  try {
    const [plain, commented] = [join(folder, 'plain.json'), join(folder, 'commented.json')]
    const records = writeRecords(plain, fileMib * MIB, ']')
    writeRecords(commented, fileMib * MIB, '] // The end')
    const flags = heapMib ? [`--max-old-space-size=${heapMib}`] : []
    const peakOf = (way) => {
      const args = [...flags, process.argv[1], '--way', way, way.endsWith('comment') ? commented : plain]
      const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' })
      if (status !== 0 && stderr.includes('heap out of memory')) return null
      assert.equal(status, 0, stderr)
      const { loaded, peak } = JSON.parse(stdout)
      assert.equal(loaded, records)
      return peak
    }
    return { fileMib, records, peaks: Object.fromEntries(Object.keys(ways).map((way) => [way, peakOf(way)])) }
  } finally {
    rmSync(folder, { recursive: true })
  }
}

async function measureOne(way, file) {
  const before = process.memoryUsage.rss()
  const loaded = await ways[way](file)
  return { loaded, peak: Math.round((process.resourceUsage().maxRSS * 1024 - before) / MIB) }
}

const [first = 96, second, third] = process.argv.slice(2)
console.log(
  JSON.stringify(first === '--way' ? await measureOne(second, third) : measureAll(Number(first), second)),
)
