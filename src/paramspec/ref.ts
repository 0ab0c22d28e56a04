import { refuseArgument } from '../base/arguments.js'
import { fail } from '../base/errors.js'
import { isPlainObject } from '../base/plain.js'
import type { GObject } from '../object/gobject.js'
import type { Kind } from './kinds.js'
import type { ParamSpec } from './paramspec.js'
import { ParamSpecObject, type ClassOf, type ReferenceOptions } from './references.js'

/** What becomes of a reference whose target leaves an `ObjectGraph`. */
export type OnRemove = 'clear' | 'refuse' | 'remove'

/** The options of `param.ref`. */
export interface RefOptions<T> extends ReferenceOptions<T> {
  /**
   * `clear` writes null, or drops the entry of an array or a record. `refuse` refuses the removal. `remove` takes the
   * referrer out of its list too. The default is `refuse` for a property that cannot be cleared, and else `clear`.
   */
  onRemove?: OnRemove
}

/** An object that the holder refers to, and does not own. */
export class ParamSpecRef<T = unknown> extends ParamSpecObject<T> {
  constructor(type: ClassOf<unknown> | (() => ClassOf<unknown>), options: RefOptions<T> = {}) {
    super(type, options, 'param.ref()', { onRemove: 'string' })
    const { onRemove } = options
    if (onRemove !== undefined && !['clear', 'refuse', 'remove'].includes(onRemove))
      refuseArgument('The option "onRemove"', '"clear", "refuse" or "remove"', onRemove)
    if (onRemove === 'clear' && (this.$isRequired || options.constructOnly))
      fail(
        'invalid-definition',
        'A required or construct-only reference cannot be cleared: choose another onRemove',
      )
  }

  /** @internal */
  override get $kind(): Kind {
    return 'ref'
  }

  /** @internal Also takes an array or a record of references. Giving ids keeps `JSON.stringify` out of cycles. */
  override $printed(value: unknown): unknown {
    if (value === null || value === undefined) return value
    if (Array.isArray(value)) return value.map((item) => this.$printed(item))
    if (isPlainObject(value))
      return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, this.$printed(item)]))
    const target = value as GObject
    const spec = shownIdentifierOf(target)
    if (!spec) return `[${target.gtype.name}]`
    const id: unknown = Reflect.get(target, spec.key)
    return typeof id === 'bigint' ? String(id) : id
  }
}

/** The identifier of an object's class, unless it is write-only. */
export function shownIdentifierOf(object: GObject): ParamSpec | undefined {
  return (object.constructor as typeof GObject)
    .listProperties()
    .find((spec) => spec.$resolved.$isIdentifier && !spec.options.writeOnly)
}
