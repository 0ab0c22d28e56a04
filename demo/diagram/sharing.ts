// Connects the room to the server, to the other tabs and to IndexedDB, and shows how that goes.
import { effect } from 'gobject-ts'
import { bindAttribute } from 'gobject-ts/dom'
import { IndexeddbPersistence } from 'y-indexeddb'
import { find } from '../page.js'
import { connect } from '../share.js'
import type { Room } from './room.js'

/** How many milliseconds to wait for a server or a database that does not answer. */
const PATIENCE = 3000

export async function share(room: Room): Promise<void> {
  // With it, edits made without the server outlast a reload, and still merge.
  const storage = new IndexeddbPersistence('diagram', room.ydoc)
  const provider = connect('diagram', room.ydoc)

  const connection = find('#connection')
  function showConnection(): void {
    connection.textContent = provider.synced ? 'Shared' : 'Offline'
    connection.classList.toggle('online', provider.synced)
  }
  provider.on('sync', showConnection)
  provider.on('connection-close', showConnection)

  // An edit made before the room's diagram comes would be replaced by it.
  bindAttribute(() => !room.start, find('main'), 'inert')
  effect(() => {
    const { problems } = room
    find('#problems').hidden = problems.length === 0
    find('#problems summary').textContent = `${problems.length} problem${problems.length === 1 ? '' : 's'}`
    find('#problems ul').replaceChildren(
      ...problems
        .slice(0, 100)
        .map((textContent) => Object.assign(document.createElement('li'), { textContent })),
    )
  })

  const answer = new Promise((resolve) => {
    provider.once('sync', resolve)
    provider.once('connection-close', resolve)
  })
  const timeout = new Promise((resolve) => setTimeout(resolve, PATIENCE))
  await Promise.race([Promise.all([storage.whenSynced, answer]), timeout])
  room.begin()
}
