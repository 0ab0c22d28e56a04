import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vite'
import { shareServer } from './share-server.js'

const src = fileURLToPath(new URL('../src', import.meta.url))
const pages = ['index.html', 'diagram/index.html', 'tracker/index.html'].map((page) =>
  fileURLToPath(new URL(page, import.meta.url)),
)

// The demo runs on the sources, so it needs no build. An app that installs gobject-ts needs no aliases.
export default defineConfig({
  plugins: [shareServer()],
  server: { host: '127.0.0.1' },
  build: { rolldownOptions: { input: pages } },
  resolve: {
    alias: [
      { find: /^gobject-ts$/, replacement: `${src}/index.ts` },
      { find: /^gobject-ts\/(.+\.css)$/, replacement: `${src}/$1` },
      { find: /^gobject-ts\/(.+)$/, replacement: `${src}/$1/index.ts` },
    ],
  },
})
