// The app's state. Nothing here knows about the page.
import { FilteredList, GObject, ListStore, param, signal } from 'gobject-ts'

export class Network extends GObject.with({
  properties: {
    host: param.string({
      default: 'thermostat',
      blurb: 'Lowercase letters, digits and dashes.',
      check: (host) => /^[a-z\d-]+$/.test(host) || 'This is not a host name.',
    }),
    port: param.uint({ min: 1, max: 65535, default: 5683, blurb: 'From 1 to 65535.' }),
  },
}) {}

export class Thermostat extends GObject.with({
  properties: {
    name: param.string({ minLength: 1, maxLength: 40, default: 'Thermostat' }),
    serialNumber: param.string({ constructOnly: true }),
    target: param.double({ min: 5, max: 30, default: 20, nick: 'Target (°C)', blurb: 'From 5 to 30.' }),
    reading: param.double({ readOnly: true, nick: 'Reading (°C)', blurb: 'Only the sensor writes it.' }),
    mode: param.enum(['auto', 'heat', 'cool', 'off'], { blurb: 'Auto heats and cools.' }),
    status: param.enum(['idle', 'heating', 'cooling', 'off'], {
      dependsOn: ['mode', 'target', 'reading'],
      blurb: 'Follows mode, target and reading.',
    }),
    alerts: param.flags(['frost', 'overheating', 'low battery'], { default: 5 }),
    childLock: param.boolean(),
    network: param.object(Network, { createDefault: () => new Network() }),
  },
  signals: { targetReached: signal({ params: [param.double()] }) },
}) {
  override get status(): 'idle' | 'heating' | 'cooling' | 'off' {
    if (this.mode === 'off') return 'off'
    if (this.reading < this.target && this.mode !== 'cool') return 'heating'
    return this.reading > this.target && this.mode !== 'heat' ? 'cooling' : 'idle'
  }

  measure(celsius: number): void {
    this.setOwnProperty('reading', celsius)
  }

  /** Moves the simulated room up to half a degree towards the target. */
  step(): void {
    if (this.status === 'idle' || this.status === 'off') return
    const gap = this.target - this.reading
    this.measure(Math.abs(gap) <= 0.5 ? this.target : round(this.reading + Math.sign(gap) / 2))
    if (this.reading === this.target) this.emit('target-reached', this.reading)
  }
}

export class App extends GObject.with({
  properties: {
    query: param.string(),
    selected: param.object(Thermostat),
    fahrenheit: param.double({ min: 41, max: 86 }),
  },
}) {
  readonly all = new ListStore(
    Thermostat,
    Array.from({ length: 10_000 }, (_, index) => generate(index)),
  )
  readonly matches = new FilteredList(this.all, () => true)

  constructor() {
    super()
    this.selected = this.all.first ?? null
    this.watch('query', (query) => {
      const words = query.toLowerCase().split(/\s+/)
      this.matches.predicate = ({ name, serialNumber }) => {
        const text = `${name} ${serialNumber}`.toLowerCase()
        return words.every((word) => text.includes(word))
      }
    })
  }
}

export const round = (value: number): number => Math.round(value * 100) / 100

const sites = ['North', 'Harbour', 'Garden', 'South', 'Hilltop', 'Riverside', 'Central']
const rooms = ['studio', 'library', 'workshop', 'kitchen', 'gallery', 'office', 'greenhouse', 'lobby', 'lab']
const modes = ['auto', 'heat', 'auto', 'cool', 'auto', 'auto', 'off', 'heat'] as const

function generate(index: number): Thermostat {
  const pick = <T>(choices: readonly T[]): T => choices[index % choices.length]!
  const thermostat = new Thermostat({
    name: `${pick(sites)} ${pick(rooms)} ${Math.floor(index / (sites.length * rooms.length)) + 1}`,
    serialNumber: `TH-${String(index + 1).padStart(5, '0')}`,
    target: pick([21, 19.5, 18, 22, 20]),
    mode: pick(modes),
    network: new Network({ host: `th-${index + 1}` }),
  })
  thermostat.measure(16 + ((index * 7) % 19) / 2)
  return thermostat
}
