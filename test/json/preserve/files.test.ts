import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { loadJsonFile, saveJsonFile } from 'gobject-ts/json/node'
import { expect, onTestFinished, test } from 'vitest'
import { Board } from './models.js'

const encoders = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-16LE': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(text, 'utf16le').swap16(),
}

test.each(Object.keys(encoders))('a file in %s keeps its bytes, with or without a mark', async (name) => {
  const folder = await mkdtemp(join(tmpdir(), 'preserve-'))
  onTestFinished(() => rm(folder, { recursive: true }))
  const path = join(folder, 'board.json')
  for (const mark of ['', '\ufeff', '\ufeff\ufeff']) {
    const bytes = (value) => encoders[name](`${mark}// é\r\n{ "name": "${value}" }\r\n`)
    await writeFile(path, bytes('a'))
    const board = await loadJsonFile(Board, path, { preserve: true })
    await saveJsonFile(board, path, { preserve: true })
    expect(await readFile(path)).toEqual(bytes('a'))
    board.name = '😀'
    await saveJsonFile(board, path, { preserve: true })
    expect(await readFile(path)).toEqual(bytes('😀'))
  }
})
