// Usage: share.js WRITER PROVIDER, each the name of a copy of Yjs. Prints the library's errors and a peer's edit.
import { GObject, GObjectError, param } from 'gobject-ts'
import { bindYjs } from 'gobject-ts/yjs'

const writer = await import(process.argv[2])
const provider = await import(process.argv[3])

console.error = (error) => console.log(`${error.code}: ${error.message}`)

class Lamp extends GObject.with({ properties: { watts: param.int() } }) {}

try {
  const [lamp, doc] = [new Lamp(), new writer.Doc()]
  bindYjs(lamp, doc)
  lamp.watts = 40

  const [peerLamp, peerDoc] = [new Lamp(), new provider.Doc()]
  provider.applyUpdate(peerDoc, writer.encodeStateAsUpdate(doc))
  bindYjs(peerLamp, peerDoc)
  peerDoc.on('update', (update) => provider.applyUpdate(doc, update))
  peerLamp.watts = 50
  peerLamp.watts = 60
  console.log(`watts: ${lamp.watts}`)
} catch (error) {
  if (!(error instanceof GObjectError)) throw error
  console.error(error)
}
