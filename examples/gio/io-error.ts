/** A failed stream operation. The codes are the nicks of Gio's `GIOErrorEnum`. */
export class IOError extends Error {
  override name = 'IOError'
  readonly code: 'closed' | 'invalid-argument' | 'no-space' | 'not-supported'

  constructor(code: IOError['code'], message: string, options?: ErrorOptions) {
    super(message, options)
    this.code = code
  }
}
