// A subject and the workloads are imported once per class, as `module.js?class=7`, so that each class has code
// of its own, as in a real program, while all share the library. Class 0 is the one measured.

const kinds = ['int', 'double', 'string', 'boolean']

/** The kind of value that this copy's properties hold, and a value that differs from round to round. */
export function variantOf(url) {
  const index = Number(new URL(url).searchParams.get('class'))
  const kind = kinds[index % kinds.length]
  const valueAt = {
    int: (round) => (round & 0xffff) + 1,
    double: (round) => round + 0.5,
    string: (round) => (round & 1 ? 'odd' : 'even'),
    boolean: (round) => (round & 1) === 1,
  }[kind]
  return { index, kind, valueAt, initial: { int: 0, double: 0, string: '', boolean: false }[kind] }
}

/** The numbers of the classes that run ahead of the measured one: 40, or those of them that hold the given kinds. */
export const otherClasses = (wanted = kinds) =>
  Array.from({ length: 40 }, (_, index) => index + 1).filter((index) =>
    wanted.includes(kinds[index % kinds.length]),
  )
