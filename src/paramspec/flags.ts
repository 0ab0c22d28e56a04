import type { ParamOptions } from './options.js'

// Apart from the table, so that a bundler can inline them and drop it.
const READABLE = 1
const WRITABLE = 2
const CONSTRUCT_ONLY = 8
const LAX_VALIDATION = 16
const EXPLICIT_NOTIFY = 0x40000000
const DEPRECATED = 0x80000000

/** The bits of `ParamSpec.flags`, with GLib's values. */
export const ParamFlags = /* @__PURE__ */ Object.freeze({
  READABLE,
  WRITABLE,
  READWRITE: 3,
  CONSTRUCT_ONLY,
  LAX_VALIDATION,
  /** Set unless the spec has `alwaysNotify`. */
  EXPLICIT_NOTIFY,
  DEPRECATED,
} as const)

export function flagsOf<T>(options: ParamOptions<T>): number {
  const { readOnly, writeOnly, constructOnly, lax, alwaysNotify, deprecated } = options
  return (
    (writeOnly ? 0 : READABLE) +
    (readOnly ? 0 : WRITABLE) +
    (constructOnly ? CONSTRUCT_ONLY : 0) +
    (lax ? LAX_VALIDATION : 0) +
    (alwaysNotify ? 0 : EXPLICIT_NOTIFY) +
    (deprecated ? DEPRECATED : 0)
  )
}
