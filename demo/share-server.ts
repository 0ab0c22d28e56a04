// A y-websocket server on Vite's own HTTP server, at /share/ROOM. It keeps the rooms in memory.
import type { IncomingMessage } from 'node:http'
import type { Duplex } from 'node:stream'
import { docs, setupWSConnection } from '@y/websocket-server/utils'
import type { HttpServer, Plugin } from 'vite'
import { WebSocketServer } from 'ws'

/** A browser lets any site open a WebSocket to this machine, and says in `origin` which one asks. */
const isOwnPage = ({ headers: { origin, host = '' } }: IncomingMessage): boolean =>
  /^(127\.0\.0\.1|localhost):\d+$/.test(host) && origin === `http://${host}`

function attach({ httpServer }: { httpServer: HttpServer | null }): void {
  const sockets = new WebSocketServer({ noServer: true })
  const rooms = new Set<string>()

  httpServer?.on('upgrade', (request: IncomingMessage, socket: Duplex, head: Buffer) => {
    const docName = /^\/share\/([^?]+)/.exec(request.url ?? '')?.[1]
    if (docName === undefined) return
    if (!isOwnPage(request)) {
      socket.on('error', () => socket.destroy()).end('HTTP/1.1 403 Forbidden\r\n\r\n')
      return
    }
    sockets.handleUpgrade(request, socket, head, (connection) => {
      // Unheard, an error would end the process.
      connection.on('error', () => connection.terminate())
      rooms.add(docName)
      setupWSConnection(connection, request, { docName })
    })
  })

  // Each document has a timer, which would keep the process alive.
  httpServer?.on('close', () => {
    for (const room of rooms) {
      docs.get(room)?.destroy()
      docs.delete(room)
    }
  })
}

export const shareServer = (): Plugin => ({
  name: 'share-server',
  configureServer: attach,
  configurePreviewServer: attach,
})
