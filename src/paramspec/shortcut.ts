/**
 * Recognises the common values that a spec would store as they are and compare with `===`.
 * A spec's own methods differ from kind to kind, so V8 cannot inline them in code that all properties share.
 * This class has one shape, so it can. A value that does not pass takes the full path.
 */
export class Shortcut {
  private readonly kind: 'none' | 'int32' | 'number' | 'string' | 'boolean'
  private readonly min: number
  private readonly max: number

  constructor(kind: 'none' | 'int32' | 'number' | 'string' | 'boolean', min = 0, max = 0) {
    this.kind = kind
    this.min = min
    this.max = max
  }

  passes(value: unknown): boolean {
    const kind = this.kind
    if (typeof value !== 'number') {
      return kind === 'string' ? typeof value === 'string' : kind === 'boolean' && typeof value === 'boolean'
    }
    if (!(value >= this.min && value <= this.max)) return false
    // An integer has no negative zero.
    return kind === 'int32' ? value === (value | 0) && (value !== 0 || 1 / value > 0) : kind === 'number'
  }
}

export const noShortcut = new Shortcut('none')
