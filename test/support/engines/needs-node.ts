// Every test runs in every engine, up to the point where it uses something that only Node has. From there it is
// "left out": it neither passes nor fails. A file that uses such a thing outside its tests is left out whole.
import { getCurrentTest } from '@vitest/runner'

let needed: string | undefined

export function needsNode(what: string): never {
  // One that has failed already stays failed.
  if (!getCurrentTest()?.result?.errors?.length) needed ??= what
  throw Object.assign(new Error(`needs ${what}`), { name: 'NeedsNode' })
}

/** What was asked for since the last call, also if the test caught the error. */
export function takeNeed(): string | undefined {
  const what = needed
  needed = undefined
  return what
}

/** `present`, with each member that it lacks as a function that needs Node. */
export function absent(name: string, present: object) {
  const standIn = (key) =>
    absent(`${name}.${key}`, function () {
      needsNode(`${name}.${key}`)
    })
  return new Proxy(present, {
    get: (target, key) => (key in target || typeof key === 'symbol' ? target[key] : standIn(key)),
  })
}
