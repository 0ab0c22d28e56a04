import { WebsocketProvider } from 'y-websocket'
import type { Doc } from 'yjs'

/** Connects a document to a room of the server that the page came from: see share-server.ts. */
export const connect = (room: string, ydoc: Doc): WebsocketProvider =>
  new WebsocketProvider(`${location.origin.replace('http', 'ws')}/share`, room, ydoc)
