// The field of an array or a record of plain values: a row for each item.
import { runThen } from '../../base/failures.js'
import { ValidationError, type ParamSpec } from '../../core.js'
import type { Field } from '../../forms/field.js'
import { offerFocus } from '../../forms/focus.js'
import { expected as expectedInDraft, refusalOf } from '../../paramspec/message.js'
import { InputWriter } from '../controls/input-writer.js'
import { expected } from '../controls/refusals.js'
import { setRefusal } from '../controls/validity.js'
import { itemSpecOf } from './field-kinds.js'
import { ItemRow, type Item } from './item-row.js'
import { addMessage, button, follow, grouped, make, until, type ShownProperty } from './markup.js'
import { labelOf } from './wording.js'

/** How many items get rows at a time. */
const PAGE = 100

/** Undefined if the user has to supply the value. */
function firstValue(spec: ParamSpec): unknown {
  try {
    return spec.$isRequired ? undefined : spec.defaultValue
  } catch (error) {
    if (error instanceof ValidationError) return undefined
    throw error
  }
}

/** Gives each item the key that it wants, unless another has it. Keys are assigned together, so two can swap. */
function assignKeys(items: readonly Item[]): void {
  const renamed = new Set(items.filter(({ key, wantedKey }) => wantedKey !== key || key === undefined))
  const taken = new Set(items.filter((item) => !renamed.has(item)).map(({ key }) => key))
  const refused = new Set<Item>()
  // An item that is refused keeps its old key, which may be one that another wants.
  for (let count = -1; count < refused.size;) {
    count = refused.size
    const granted = new Set<string>()
    for (const item of renamed) {
      const { wantedKey, key } = item
      if (wantedKey && !taken.has(wantedKey) && !granted.has(wantedKey)) granted.add(wantedKey)
      else {
        renamed.delete(item)
        refused.add(item)
        taken.add(key)
      }
    }
  }
  for (const item of renamed) item.key = item.wantedKey
  for (const item of items)
    item.row?.refuseKey(
      !refused.has(item) ? '' : item.wantedKey ? 'This key is already in use.' : 'Enter a key.',
    )
}

export function collectionField(property: ShownProperty, kind: 'array' | 'record'): HTMLElement {
  const { object, spec, signal, draftField } = property
  const itemSpec = itemSpecOf(spec)!
  const hasKeys = kind === 'record'
  const rows = make('div', 'items')
  const field = grouped(spec, kind, rows)
  const addButton = button('add', 'Add')
  const moreButton = button('more', 'Show more')
  addButton.setAttribute('aria-label', `Add to ${labelOf(spec)}`)
  // A fieldset and a plain button take no part in validation, and there may be no row to carry a refusal.
  const validity = Object.assign(make('input'), { hidden: true })
  field.append(moreButton, addButton, validity)
  const showMessage = addMessage(field, [])
  const owner = {
    itemSpec,
    hasKeys,
    signal,
    commit,
    finish,
    remove,
    words: draftField ? expectedInDraft : expected,
    onRefusal: draftField && commit,
  }
  const writer = new InputWriter(object, spec, (reason) => (reason ? report(reason) : refresh()))
  let items: Item[] = []
  let shownCount = PAGE
  /** The value that the items stand for. Undefined if the property would refuse it. */
  let shownValue: unknown

  function report(message: string): void {
    setRefusal(validity, message)
    showMessage(message)
  }

  /** Gives rows to the items in view. Rows that exist stay where they are, and so keep the focus. */
  function render(): void {
    let previous: Element | undefined
    let hiddenCount = 0
    for (const [index, item] of items.entries()) {
      if (!item.row && index >= shownCount) {
        hiddenCount++
        continue
      }
      if (!item.row?.fits) {
        const old = item.row?.element
        const hadFocus = old?.matches(':focus-within')
        item.row = new ItemRow(item, owner)
        if (previous) previous.after(item.row.element)
        else rows.prepend(item.row.element)
        if (hadFocus) item.row.focus()
        old?.remove()
      }
      item.row.label(`${labelOf(spec)} ${index + 1}`)
      previous = item.row.element
    }
    if (hiddenCount === 0 && moreButton.matches(':focus')) addButton.focus()
    moreButton.hidden = hiddenCount === 0
    moreButton.textContent = `Show more (${hiddenCount} hidden)`
  }

  /** Makes `next` the items. If the row with the focus goes, the one that takes its place gets the focus. */
  function replaceItems(next: Item[]): void {
    const staying = new Set(next)
    const focused = items.findIndex(
      (item) => !staying.has(item) && item.row?.element.matches(':focus-within'),
    )
    const wasOnButton = items[focused]?.row?.removeButton.matches(':focus')
    for (const item of items) {
      if (staying.has(item)) continue
      const { row } = item
      item.row = undefined
      row?.element.remove()
    }
    items = next
    render()
    if (focused < 0) return
    const successor = (items[focused] ?? items.at(-1))?.row
    ;(successor ? (wasOnButton ? successor.removeButton : successor) : addButton).focus()
  }

  function itemsFor(value: unknown): Item[] {
    if (!hasKeys)
      return ((value ?? []) as unknown[]).map((each, at) => Object.assign(items[at] ?? {}, { value: each }))
    const entries = new Map<string, unknown>(Object.entries(value ?? {}))
    const known = items.filter(({ key }) => key !== undefined && entries.has(key))
    for (const item of known) {
      Object.assign(item, { value: entries.get(item.key!), wantedKey: item.key })
      entries.delete(item.key!)
    }
    return [...known, ...Array.from(entries, ([key, each]) => ({ key, wantedKey: key, value: each }))]
  }

  /** Shows the property's value, unless the rows stand for it already. */
  function refresh(): void {
    const value = object.getProperty(spec.name)
    writer.noteChange()
    if (writer.isReverting) return
    writer.withdraw()
    report('')
    if (signal.aborted || spec.equals(value, shownValue)) return
    // The class may go on to change its own array or record in place.
    shownValue = spec.isValid(value) ? spec.$own(value) : value
    replaceItems(itemsFor(value))
    for (const { row } of items) row?.show()
  }

  function collect(): unknown {
    const complete = items.filter(({ key, value }) => value !== undefined && (!hasKeys || key !== undefined))
    if (complete.length === 0 && spec.$holds(null) && (items.length === 0 || shownValue === null)) return null
    return hasKeys
      ? Object.fromEntries(complete.map(({ key, value }) => [key!, value]))
      : complete.map(({ value }) => value)
  }

  function commit(): void {
    writer.withdraw()
    if (hasKeys) assignKeys(items)
    if (draftField) return editDraft(draftField)
    const value = collect()
    const refusal = refusalOf(spec, value, expected)
    shownValue = refusal === undefined ? value : undefined
    report(refusal ?? '')
    if (refusal !== undefined || spec.equals(object.getProperty(spec.name), value)) return
    runThen(
      () => writer.type(value),
      () => writer.isWaiting || refresh(),
    )
  }

  function finish(): void {
    writer.finish(shownValue === undefined || writer.isWaiting)
  }

  const refusedControl = () => items.find(({ row }) => row?.refusedControl)?.row?.refusedControl

  /** A row with refused input makes the whole value invalid, or a commit would save what the form does not show. */
  function editDraft(target: Field): void {
    target.enter({ control: rows, text: '' }, () => {
      if (refusedControl()) throw new Error('Correct the marked items.')
      return collect()
    })
  }

  function followDraft(target: Field): void {
    follow(property, (value) => {
      if (target.inputOf(rows)) return
      const hasItems = hasKeys ? typeof value === 'object' : Array.isArray(value)
      const next = itemsFor(hasItems ? value : null)
      for (const item of next) if (!itemSpec.isValid(item.value)) item.value = undefined
      replaceItems(next)
      for (const { row } of items) row?.show()
    })
    until(signal, target.watchError(report))
    until(
      signal,
      offerFocus(target.draft, () => (target.error ? (refusedControl() ?? addButton) : undefined)),
    )
  }

  function remove(item: Item): void {
    replaceItems(items.filter((each) => each !== item))
    commit()
    finish()
  }

  function add(): void {
    const item: Item = { value: firstValue(itemSpec) }
    item.row = new ItemRow(item, owner)
    rows.append(item.row.element)
    replaceItems([...items, item])
    item.row.focus()
    commit()
    finish()
  }

  function showMore(): void {
    const first = items.find(({ row }) => !row)
    shownCount += PAGE
    render()
    first?.row?.focus()
  }

  addButton.addEventListener('click', add, { signal })
  moreButton.addEventListener('click', showMore, { signal })
  signal.addEventListener('abort', () => writer.withdraw())
  if (draftField) followDraft(draftField)
  else follow(property, refresh)
  return field
}
