import { isContainer } from '../base/plain.js'
import { GType } from '../types/gtype.js'
import { matchesVariant, parseVariantType, showNesting, type VariantType } from '../types/variant-type.js'
import type { Kind } from './kinds.js'
import { ParamSpecReference, type ReferenceOptions } from './references.js'
import { sameInOrder } from './same-in-order.js'

function frozenCopy(value: unknown): unknown {
  if (!isContainer(value)) return value
  if (Array.isArray(value)) return Object.freeze(value.map(frozenCopy))
  return Object.freeze(
    Object.fromEntries(Object.entries(value).map(([key, item]) => [key, frozenCopy(item)])),
  )
}

/** Plain data that matches a GVariant type string, stored as a deeply frozen copy. */
export class ParamSpecVariant<T = unknown> extends ParamSpecReference<T> {
  readonly variantType: VariantType

  constructor(type: string, options?: ReferenceOptions<T>) {
    super(GType.VARIANT, options)
    this.variantType = parseVariantType(type)
  }

  /** @internal */
  override get $kind(): Kind {
    return 'variant'
  }

  protected get noun(): string {
    return `a variant of type ${this.variantType.text}`
  }

  protected refersTo(value: unknown): boolean {
    return matchesVariant(this.variantType, value)
  }

  /** @internal */
  override $show(value: unknown): string {
    return showNesting(value) ?? super.$show(value)
  }

  protected override own(value: T): T {
    return frozenCopy(value) as T
  }

  protected override same(a: T, b: T): boolean {
    return sameInOrder(a, b)
  }
}
