import { bindYjs } from 'gobject-ts/yjs'
import * as Y from 'yjs'

/** The manual's recipe, which both threads call. */
export function mirror(root, port) {
  const ydoc = new Y.Doc()
  ydoc.on('update', (update, origin) => origin !== port && port.postMessage(update))
  port.on('message', (update) => Y.applyUpdate(ydoc, update, port))
  return bindYjs(root, ydoc)
}
