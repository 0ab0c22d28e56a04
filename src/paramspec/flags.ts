import type { ParamOptions } from './options.js'

/** The bits of `ParamSpec.flags`, with GLib's values. */
export const ParamFlags = Object.freeze({
  READABLE: 1,
  WRITABLE: 2,
  READWRITE: 3,
  CONSTRUCT_ONLY: 8,
  LAX_VALIDATION: 16,
  /** Set unless the spec has `alwaysNotify`. */
  EXPLICIT_NOTIFY: 0x40000000,
  DEPRECATED: 0x80000000,
} as const)

export function flagsOf<T>(options: ParamOptions<T>): number {
  const { readOnly, writeOnly, constructOnly, lax, alwaysNotify, deprecated } = options
  return (
    (writeOnly ? 0 : ParamFlags.READABLE) +
    (readOnly ? 0 : ParamFlags.WRITABLE) +
    (constructOnly ? ParamFlags.CONSTRUCT_ONLY : 0) +
    (lax ? ParamFlags.LAX_VALIDATION : 0) +
    (alwaysNotify ? 0 : ParamFlags.EXPLICIT_NOTIFY) +
    (deprecated ? ParamFlags.DEPRECATED : 0)
  )
}
