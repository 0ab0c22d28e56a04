import { fail } from './errors.js'
import { show } from './show.js'

/** GLib's rule for properties and signals: a letter, then letters, digits, dashes and underscores. */
export function isValidName(name: string): boolean {
  return typeof name === 'string' && /^[A-Za-z][\w-]*$/.test(name)
}

export function checkName(name: string, what: string): void {
  if (isValidName(name)) return
  fail('invalid-name', `${show(name)} is no ${what} name: use a letter, then letters, digits, "-" or "_"`)
}

/** The canonical spelling: `serialNumber` and `serial_number` give `serial-number`. */
export function dashed(name: string): string {
  return name
    .replace(/([a-z\d])(?=[A-Z])|([A-Z])(?=[A-Z][a-z])/g, '$1$2-')
    .replaceAll('_', '-')
    .toLowerCase()
}

/** The JavaScript spelling: `serial-number` gives `serialNumber`. */
export function camelCase(name: string): string {
  return name.replace(/[-_]+(.?)/g, (_, letter: string) => letter.toUpperCase())
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j)
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1]
    for (let j = 0; j < b.length; j++) {
      next.push(Math.min(next[j]! + 1, row[j + 1]! + 1, row[j]! + (a[i] === b[j] ? 0 : 1)))
    }
    row = next
  }
  return row[b.length]!
}

/** The known name that `name` is probably a misspelling of. */
export function nearestName(name: unknown, known: Iterable<string>): string | undefined {
  const wanted = typeof name === 'string' ? name.slice(0, 100).toLowerCase() : ''
  let nearest: string | undefined
  let least = Math.max(2, wanted.length / 2) + 0.5
  for (const candidate of known) {
    const distance = editDistance(wanted, candidate.toLowerCase())
    if (distance < least) [nearest, least] = [candidate, distance]
  }
  return nearest
}

/** The end of a message about an unknown name: `"tagret". Did you mean "target"?` */
export function unknownName(name: unknown, known: Iterable<string>): string {
  const nearest = nearestName(name, known)
  return nearest === undefined ? show(name) : `${show(name)}. Did you mean "${nearest}"?`
}
