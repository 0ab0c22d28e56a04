// Edits a settings file that a person wrote, and leaves the rest of it as it was.
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { GObject, param } from 'gobject-ts'
import { loadJsonFile, saveJsonFile } from 'gobject-ts/json/node'

class Settings extends GObject.with({
  properties: {
    tabSize: param.int({ default: 4, json: { name: 'editor.tabSize' } }),
    rulers: param.array(param.int(), { json: { name: 'editor.rulers' } }),
    autoSave: param.boolean({ json: { name: 'files.autoSave' } }),
  },
}) {}

const folder = await mkdtemp(join(tmpdir(), 'settings-'))
const path = join(folder, 'settings.json')
await writeFile(
  path,
  `{
    // The team agreed on this.
    "editor.tabSize": 2,
    "editor.rulers": [72 /* commits */, 100],

    "window.zoom": 1.50, // for the projector
}
`,
)

const settings = await loadJsonFile(Settings, path, { preserve: true })
settings.tabSize = 4
settings.rulers = [...settings.rulers, 120]
settings.autoSave = true
await saveJsonFile(settings, path, { preserve: true })

console.log(await readFile(path, 'utf8'))
await rm(folder, { recursive: true })
