// A schema does not tell what its values are, so it is asked which reading of a text it accepts.
import type { ParamSpec } from '../../core.js'
import type { Codec } from './codec.js'

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}

/** Null is empty, a string is itself, and other data is JSON. So is a string that would be read as other data. */
export function schemaCodec(spec: ParamSpec): Codec {
  /** What the text means other than a string, if the schema takes that. */
  function dataIn(text: string): unknown {
    const data = text === '' ? null : parseJson(text)
    return spec.isValid(data) && typeof spec.admit(data) !== 'string' ? data : undefined
  }

  function needsQuotes(text: string): boolean {
    const inner = parseJson(text)
    return typeof inner === 'string' ? needsQuotes(inner) : dataIn(text) !== undefined
  }

  return {
    format(value) {
      if (typeof value === 'string') return needsQuotes(value) ? JSON.stringify(value) : value
      if (typeof value === 'number') return String(value)
      return value === null ? '' : JSON.stringify(value)
    },
    parse(text, shown) {
      const data = dataIn(text)
      if (data !== undefined) return data
      const json = parseJson(text)
      if (typeof json === 'string' && needsQuotes(json)) return json
      if (typeof shown === 'string' || spec.isValid(text)) return text
      // It will be refused. The reading that is like the last value gets the more helpful reason.
      if (json === undefined && typeof shown === 'object' && shown !== null) throw new Error('Expected JSON.')
      return json ?? text
    },
  }
}
