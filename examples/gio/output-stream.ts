import { GObject } from 'gobject-ts'
import { IOError } from './io-error.js'

/** Somewhere to write bytes. The public methods keep the rules; subclasses fill in the `vfunc` ones. */
export abstract class OutputStream extends GObject {
  static {
    this.register('GOutputStream', { abstract: true })
  }

  #isClosed = false

  get isClosed(): boolean {
    return this.#isClosed
  }

  /** Writes all the bytes. Writing none always succeeds, even on a closed stream. */
  write(bytes: Uint8Array): void {
    if (bytes.length === 0) return
    this.#requireOpen()
    this.vfuncWrite(bytes)
  }

  /** Passes on whatever is held back. */
  flush(): void {
    this.#requireOpen()
    this.vfuncFlush()
  }

  /** Flushes and closes. The stream ends up closed even if this throws, and closing again does nothing. */
  close(): void {
    if (this.#isClosed) return
    try {
      this.vfuncFlush()
    } finally {
      this.#isClosed = true
      this.vfuncClose()
    }
  }

  /** Closes the stream too, so `using` works. As in Gio, only `close` reports an I/O error. */
  override dispose(): void {
    try {
      this.close()
    } catch (error) {
      if (!(error instanceof IOError)) throw error
    } finally {
      super.dispose()
    }
  }

  protected abstract vfuncWrite(bytes: Uint8Array): void
  protected vfuncFlush(): void {}
  protected vfuncClose(): void {}

  #requireOpen(): void {
    if (this.#isClosed) throw new IOError('closed', `${this.gtype.name} is closed`)
  }
}
