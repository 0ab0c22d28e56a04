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
