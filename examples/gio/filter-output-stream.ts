import { GObjectError, param, type ConstructProps } from 'gobject-ts'
import { OutputStream } from './output-stream.js'

/** A stream that writes into another. */
export abstract class FilterOutputStream extends OutputStream.with({
  properties: {
    baseStream: param.object(OutputStream, { constructOnly: true }),
    closeBaseStream: param.boolean({ default: true, constructOnly: true }),
  },
}) {
  static {
    this.register('GFilterOutputStream', { abstract: true })
  }

  /** `baseStream`, known not to be null. */
  protected readonly base: OutputStream

  constructor(props: ConstructProps<FilterOutputStream>) {
    super(props)
    if (!this.baseStream) throw new GObjectError('invalid-value', `${this.gtype.name} needs a baseStream`)
    this.base = this.baseStream
  }

  /** Gio marks the property construct-only, yet offers this setter. */
  setCloseBaseStream(close: boolean): void {
    this.setOwnProperty('closeBaseStream', close)
  }

  protected override vfuncWrite(bytes: Uint8Array): void {
    this.base.write(bytes)
  }

  protected override vfuncFlush(): void {
    this.base.flush()
  }

  protected override vfuncClose(): void {
    if (this.closeBaseStream) this.base.close()
  }
}
