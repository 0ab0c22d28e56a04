// Reads the checkout's files, such as samples and recordings, from the server of scripts/engines/firefox.ts.
import { needsNode } from '../needs-node.js'

function read(path) {
  const request = new XMLHttpRequest()
  request.open('GET', `/read?${new URLSearchParams({ url: new URL(path, 'file:///').href })}`, false)
  // A request that blocks can only give text. In this encoding, the low byte of each character is the file's.
  request.overrideMimeType('text/plain; charset=x-user-defined')
  request.send()
  if (request.status !== 200) throw new Error(request.responseText)
  return Buffer.from(request.responseText, 'latin1')
}

export default {
  readFileSync: (path, encoding) => (encoding ? read(path).toString(encoding) : read(path)),
  readdirSync: (path, options) =>
    options ? needsNode('the options of readdirSync') : JSON.parse(read(path).toString()),
}
