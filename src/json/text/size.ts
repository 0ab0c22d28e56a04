// The limit on the size of a document.
import { refuseArgument } from '../../base/arguments.js'
import { JsonError } from '../error.js'

const MIB = 2 ** 20
/** The most bytes, or characters of a string: half of the longest string that V8 holds. */
const MAX_SIZE = 256 * MIB

export function checkMaxSize(maxSize: number | undefined): void {
  if (maxSize !== undefined && !(Number.isInteger(maxSize) && maxSize >= 1 && maxSize <= MAX_SIZE))
    refuseArgument('The option "maxSize"', `a number of bytes from 1 to ${MAX_SIZE}`, maxSize)
}

export function checkSize(size: number, maxSize = MAX_SIZE): void {
  if (size <= maxSize) return
  const limit = maxSize % MIB === 0 ? `${maxSize / MIB} MiB` : `${maxSize} bytes`
  const source = maxSize < MAX_SIZE ? ' that "maxSize" sets' : ''
  throw new JsonError('json-limit', `the document is larger than the limit of ${limit}${source}`)
}
