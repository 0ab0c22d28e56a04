import { withoutTracking } from '../base/reading.js'
import type { GObject } from '../core.js'
import type { Property } from '../object/instance/property.js'
import { Cell } from './cell.js'

const UNEDITED = Symbol('unedited')

/** One property of a draft. Its getters are tracked. */
export class Field {
  readonly property: Property
  readonly message = new Cell<string | undefined>(undefined)
  /** Whether it has been written since the last reset or commit. */
  readonly isTouched = new Cell(false)
  readonly #edit = new Cell<unknown>(UNEDITED)
  readonly #objectOf: () => GObject | undefined
  /** Made once, so that a new object gets the value that the form has shown. */
  #default: { readonly value: unknown } | undefined

  constructor(property: Property, objectOf: () => GObject | undefined) {
    this.property = property
    this.#objectOf = objectOf
  }

  get isEdited(): boolean {
    return this.#edit.value !== UNEDITED
  }

  get isDirty(): boolean {
    return this.isEdited && !this.#isUnchanged(this.#edit.value)
  }

  get hasMadeDefault(): boolean {
    return this.#default !== undefined && this.property.spec.options.createDefault !== undefined
  }

  get value(): unknown {
    return this.#copy(this.isEdited ? this.#edit.value : this.#base)
  }

  /** An edit back to the object's value is none, so the field follows the object again. */
  edit(value: unknown): void {
    this.#edit.value = this.#isUnchanged(value) ? UNEDITED : this.#copy(value)
    this.isTouched.value = true
  }

  /** The object may have come to hold the edit. */
  dropIfUnchanged(): void {
    if (this.isEdited && !this.isDirty) this.#edit.value = UNEDITED
  }

  reset(): void {
    this.#edit.value = UNEDITED
    this.isTouched.value = false
  }

  /** A date can be changed in place, so it is copied on its way in and out, as the object does. */
  #copy(value: unknown): unknown {
    const { copiesOnRead, spec } = this.property
    return copiesOnRead && this.#isValid(value) ? spec.$own(value) : value
  }

  /** Undefined where there is none to show. */
  get #base(): unknown {
    const { property } = this
    const object = this.#objectOf()
    if (object) return property.isReadable ? property.read(object) : undefined
    if (property.spec.$isRequired || property.spec.$isComputed) return undefined
    return (this.#default ??= { value: withoutTracking(() => property.spec.defaultValue) }).value
  }

  #isUnchanged(value: unknown): boolean {
    const { spec } = this.property
    const base = this.#base
    return (
      Object.is(value, base) ||
      (base !== undefined && this.#isValid(value) && spec.equals(base, spec.$own(value)))
    )
  }

  /** What the property's `check` throws is reported by the review. */
  #isValid(value: unknown): boolean {
    try {
      return this.property.spec.isValid(value)
    } catch {
      return false
    }
  }
}
