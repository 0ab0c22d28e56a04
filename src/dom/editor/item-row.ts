// The controls for one item of an array or a record.
import { runThen } from '../../base/failures.js'
import { SKIP, type ParamSpec } from '../../core.js'
import { messageFor } from '../../paramspec/message.js'
import type { Control, FormControl } from '../controls/control.js'
import { editListeners } from '../controls/edit-events.js'
import { pickControl } from '../controls/pick-control.js'
import { readInput } from '../controls/refusals.js'
import { setRefusal } from '../controls/validity.js'
import { fieldKindOf } from './field-kinds.js'
import { controlFor, hasLines, input } from './inputs.js'
import { addMessage, button, make } from './markup.js'

export interface Item {
  /** The last valid value. Undefined while a new item has none. */
  value: unknown
  /** In a record, the last key that was free. Undefined while a new item has none. */
  key?: string | undefined
  /** The key that the user has asked for. */
  wantedKey?: string | undefined
  /** Only the items in view have one. */
  row?: ItemRow | undefined
}

interface RowOwner {
  readonly itemSpec: ParamSpec
  readonly hasKeys: boolean
  readonly signal: AbortSignal
  readonly words: (spec: ParamSpec, value?: unknown) => string
  commit(): void
  /** The user is done with a row's value. */
  finish(): void
  /** Called after input that leaves the item's value as it was, such as refused text. */
  readonly onRefusal: (() => void) | undefined
  remove(item: Item): void
}

export class ItemRow {
  readonly element = make('div', 'item')
  readonly removeButton = button('remove', 'Remove')
  readonly #item: Item
  readonly #owner: RowOwner
  readonly #keyInput: HTMLInputElement | undefined
  readonly #showMessage: (text: string) => void
  readonly #showKeyMessage: ((text: string) => void) | undefined
  readonly #input: FormControl
  readonly #control: Control
  #message = ''
  #keyMessage = ''
  /** While the user types: the item's value before they began. */
  #before: [value: unknown] | undefined

  constructor(item: Item, owner: RowOwner) {
    const { itemSpec, hasKeys } = owner
    this.#item = item
    this.#owner = owner
    this.#input = hasLines(item.value)
      ? make('textarea', 'control')
      : controlFor(itemSpec, fieldKindOf(itemSpec))
    this.#control = pickControl([this.#input], itemSpec, itemSpec.$label, {}, undefined)
    this.element.append(this.#input, this.removeButton)
    if (hasKeys) {
      const keyInput = (this.#keyInput = input('text'))
      keyInput.classList.add('gobject-key')
      this.element.prepend(keyInput)
      this.#showKeyMessage = addMessage(this.element, [keyInput])
      // Were the message to go only at `change`, the buttons would move under the click that causes it.
      this.#listen(keyInput, 'input', () => this.refuseKey(''))
      this.#listen(keyInput, 'blur', () => item.key === keyInput.value || owner.commit())
      // A key counts when it is finished, or a refused one would leave its first letters in the record.
      this.#listen(keyInput, 'change', () => {
        item.wantedKey = keyInput.value
        owner.commit()
        owner.finish()
      })
    }
    this.#showMessage = addMessage(this.element, [this.#input])
    const listeners = editListeners(this.#input, (isFinal) =>
      runThen(
        () => this.#edit(isFinal),
        () => isFinal && this.#finish(),
      ),
    )
    for (const [type, listener] of Object.entries(listeners)) this.#listen(this.#input, type, listener)
    this.#listen(this.#input, 'blur', () => this.#finish())
    this.#listen(this.removeButton, 'click', () => owner.remove(item))
    this.show()
  }

  /** Whether its control can hold the item's value. */
  get fits(): boolean {
    return !hasLines(this.#item.value) || this.#input.localName === 'textarea'
  }

  /** The first of its controls whose input is refused. */
  get refusedControl(): FormControl | undefined {
    return this.#keyMessage ? this.#keyInput : this.#message ? this.#input : undefined
  }

  /** Shows the item, in place of any input. */
  show(): void {
    const { key = '', value } = this.#item
    this.#before = undefined
    if (this.#keyInput && this.#keyInput.value !== key) this.#keyInput.value = key
    this.refuseKey('')
    if (value !== undefined) this.#control.show(value)
    else if (this.#input.type === 'checkbox') Object.assign(this.#input, { indeterminate: true })
    else this.#input.value = ''
    const { itemSpec, words } = this.#owner
    this.#refuse(value === undefined ? (messageFor(itemSpec, '') ?? words(itemSpec)) : '')
  }

  /** Names its controls for screen readers. */
  label(name: string): void {
    this.#keyInput?.setAttribute('aria-label', `Key of ${name}`)
    this.#input.setAttribute('aria-label', name)
    this.removeButton.setAttribute('aria-label', `Remove ${name}`)
  }

  focus(): void {
    ;(this.#keyInput ?? this.#input).focus()
  }

  refuseKey(message: string): void {
    this.#keyMessage = message
    if (this.#keyInput) setRefusal(this.#keyInput, message)
    this.#showKeyMessage?.(message)
  }

  #refuse(message: string): void {
    this.#message = message
    setRefusal(this.#input, message)
    this.#showMessage(message)
  }

  #edit(isFinal: boolean): void {
    const { itemSpec, words } = this.#owner
    const { value, message } = readInput(this.#control, itemSpec, this.#item.value, isFinal, words)
    this.#refuse(message)
    if (message || value === SKIP) return this.#owner.onRefusal?.()
    this.#before ??= [this.#item.value]
    this.#item.value = itemSpec.admit(value)
    if (isFinal) this.#control.show(this.#item.value)
    this.#owner.commit()
  }

  /** If the input is refused, the item gets its earlier value back, and does not keep 7000 of 70000. */
  #finish(): void {
    const before = this.#before
    this.#before = undefined
    if (before && this.#message) {
      ;[this.#item.value] = before
      this.#owner.commit()
    }
    this.#owner.finish()
  }

  // The signal would keep a listener, and so its row, for as long as the editor lasts.
  #listen(target: Element, type: string, listener: (event: Event) => void): void {
    target.addEventListener(type, (event) => {
      // Removing a focused control fires events at it.
      if (!this.#owner.signal.aborted && this.#item.row === this) listener(event)
    })
  }
}
