/**
 * Recognises the common values that a spec would store as they are and compare with `===`.
 * A spec's own methods differ from kind to kind, so V8 cannot inline them in code that all properties share.
 * This class has one shape, so it can. A value that does not pass takes the full path.
 */
export class Shortcut {
  // Declared, since V8 takes a field for a constant only if it is written once.
  declare private readonly kind: 'none' | 'int32' | 'number' | 'string' | 'boolean'
  declare private readonly min: number
  declare private readonly max: number

  /** The range is empty unless one is given. */
  constructor(kind: 'none' | 'int32' | 'number' | 'string' | 'boolean', min = 1, max = 0) {
    this.kind = kind
    this.min = min
    this.max = max
  }

  passes(value: unknown): boolean {
    if (typeof value === 'number') {
      if (!(value >= this.min && value <= this.max)) return false
      // An integer has no negative zero.
      return (value === (value | 0) && value !== 0) || this.kind === 'number' || Object.is(value, 0)
    }
    return this.kind === 'string'
      ? typeof value === 'string'
      : this.kind === 'boolean' && typeof value === 'boolean'
  }
}

export const noShortcut = new Shortcut('none')
