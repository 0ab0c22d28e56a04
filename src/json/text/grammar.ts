// Builds a value from tokens. It keeps its own stack, so depth costs no call frames.
import { show } from '../../base/show.js'
import { MAX_DEPTH, setMember, type JsonObject, type JsonPath, type JsonValue } from '../value.js'
import type { Token, Tokens } from './tokens.js'

export type Container = JsonObject | JsonValue[]

/** Hears the steps of a parse. */
export interface ParseListener {
  /** At the first token of each value. The path is reused. */
  value?(path: JsonPath): void
  open?(container: Container): void
  added?(container: Container, key: string | number): void
  close?(container: Container): void
}

const closerOf = (container: Container): string => (Array.isArray(container) ? ']' : '}')

function readScalar(tokens: Tokens): JsonValue {
  switch (tokens.kind) {
    case 'string':
      return tokens.string()
    case 'number':
      return tokens.number()
    case 'true':
      return true
    case 'false':
      return false
    case 'null':
      return null
    default:
      return tokens.unexpected('a value')
  }
}

/** Moves to the first token of the container's next value, and returns that value's name or index. */
function readKey(tokens: Tokens, container: Container, path: JsonPath): string | number {
  if (Array.isArray(container)) return container.length
  if (tokens.kind !== 'string') tokens.unexpected('a member name in double quotes')
  const name = tokens.string()
  if (Object.hasOwn(container, name))
    tokens.refuse(`duplicate member ${show(name)}`, { path: [...path, name] })
  if (tokens.next() !== ':') tokens.unexpected('":" after the member name')
  tokens.next()
  return name
}

const VALUE_STARTS: readonly Token[] = ['{', '[', 'string', 'number', 'true', 'false', 'null']

function readEnd(tokens: Tokens): void {
  const { end } = tokens
  if (tokens.next() === 'end') return
  if (VALUE_STARTS.includes(tokens.kind) && tokens.isOnLaterLine(end)) {
    tokens.refuse(
      'a second value starts here, as in JSON Lines; read each line by itself, or put the values in one array',
    )
  }
  tokens.unexpected('the end of the text after the value')
}

/** Reads the one value that the text holds. */
export function readDocument(tokens: Tokens, listener: ParseListener = {}): JsonValue {
  const open: Container[] = []
  const path: (string | number)[] = []
  if (tokens.next() === 'end') tokens.refuse('the document is empty')
  for (;;) {
    listener.value?.(path)
    let value: JsonValue
    if (tokens.kind === '{' || tokens.kind === '[') {
      if (open.length === MAX_DEPTH)
        tokens.refuse(`arrays and objects nest deeper than the limit of ${MAX_DEPTH}`, { code: 'json-limit' })
      value = tokens.kind === '{' ? {} : []
      listener.open?.(value)
      if (tokens.next() !== closerOf(value)) {
        open.push(value)
        path.push(readKey(tokens, value, path))
        continue
      }
      listener.close?.(value)
    } else value = readScalar(tokens)

    // The value is whole. It joins its parent, which may be whole in turn.
    for (;;) {
      const parent = open.at(-1)
      if (!parent) {
        readEnd(tokens)
        return value
      }
      const key = path.pop()!
      if (Array.isArray(parent)) parent.push(value)
      else setMember(parent, key as string, value)
      listener.added?.(parent, key)
      const closer = closerOf(parent)
      const separator = tokens.next()
      if (separator === ',') {
        const offset = tokens.start
        if (tokens.next() !== closer) {
          path.push(readKey(tokens, parent, path))
          break
        }
        if (!tokens.isLenient) tokens.refuse(`trailing comma before "${closer}"`, { offset })
      } else if (separator !== closer) tokens.unexpected(`"," or "${closer}"`)
      listener.close?.(parent)
      value = open.pop()!
    }
  }
}
