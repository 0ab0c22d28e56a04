import {
  arrayBufferEquality,
  equals,
  iterableEquality,
  sparseArrayEquality,
  typeEquality,
} from '@vitest/expect'

const testers = [iterableEquality, typeEquality, sparseArrayEquality, arrayBufferEquality]

export default { isDeepStrictEqual: (a, b) => equals(a, b, testers, true) }
