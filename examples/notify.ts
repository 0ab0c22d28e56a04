// A download reports its progress to listeners that it knows nothing about.
import { GObject, param } from 'gobject-ts'

class Download extends GObject.with({
  properties: {
    size: param.uint({ constructOnly: true }),
    received: param.uint({ readOnly: true }),
    state: param.enum(['waiting', 'running', 'done'], { readOnly: true }),
  },
}) {
  static {
    this.register('Download')
  }

  receive(bytes: number): void {
    // Frozen, so that no listener sees a complete download that is still running.
    this.withFrozenNotify(() => {
      this.setOwnProperty('received', Math.min(this.received + bytes, this.size))
      this.setOwnProperty('state', this.received === this.size ? 'done' : 'running')
    })
  }
}

const download = new Download({ size: 4000 })
download.connect('notify::state', ({ state }) => console.log(`The download is ${state}`))
download.connect('notify::received', ({ received, size }) => {
  const bar = '#'.repeat(Math.round((received / size) * 20))
  console.log(`[${bar.padEnd(20)}] ${received} of ${size} bytes`)
})

// The empty chunk changes nothing, so it prints nothing.
for (const chunk of [1000, 0, 1800, 1200]) download.receive(chunk)
