import { GType } from '../types/gtype.js'
import type { Kind } from './kinds.js'
import type { ParamOptions } from './options.js'
import { ParamSpec } from './paramspec.js'

/** True or false. */
export class ParamSpecBoolean extends ParamSpec<boolean> {
  constructor(options?: ParamOptions<boolean>) {
    super(GType.BOOLEAN, options, { nullable: 'boolean' })
    this.$allowNullIfAsked()
  }

  /** @internal */
  override get $kind(): Kind {
    return 'boolean'
  }

  get expectation(): string {
    return `a boolean${this.$orNull}`
  }

  protected holds(value: unknown): boolean {
    return typeof value === 'boolean'
  }

  protected zero(): boolean {
    return false
  }
}
