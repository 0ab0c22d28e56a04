import { createEditor } from 'gobject-ts/dom'
import { loadJsonFile, saveJsonFile } from 'gobject-ts/json/node'
import { useComputed, useList, useModel, usePath } from 'gobject-ts/react'
import { createElement } from 'react'
import { renderToString } from 'react-dom/server'
import { House, Room, start } from './model.js'
import { report } from './report.js'

const { house } = start()

function Summary() {
  const draft = useModel(() => new Room({ target: 10 }))
  const warmth = useComputed(() => draft.fahrenheit, [draft]).toFixed()
  return createElement(
    'p',
    null,
    `${usePath(house, 'selected.name')} of ${useList(house.rooms).length}, ${warmth}`,
  )
}

console.log(report().join('\n'))
console.log(`react: ${renderToString(createElement(Summary))}`)
console.log(`dom without a page: ${typeof createEditor}`)

await saveJsonFile(house, 'house.json', { pretty: true })
console.log(`file: ${(await loadJsonFile(House, 'house.json')).rooms.last?.name}`)
