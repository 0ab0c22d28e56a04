import { SKIP, type ParamSpec } from '../../core.js'
import type { Codec } from '../../forms/text/codec.js'
import type { Control } from './control.js'

/** An option, a radio button or a checkbox. */
type Choice = HTMLOptionElement | HTMLInputElement

const isOn = (choice: Choice): boolean => ('selected' in choice ? choice.selected : choice.checked)

function turn(choice: Choice, on: boolean): void {
  if ('selected' in choice) choice.selected = on
  else choice.checked = on
}

/** What a choice stands for. A placeholder such as "Pick one" stands for nothing. */
function valueOf(choice: Choice, { parse }: Codec): unknown {
  try {
    return parse(choice.value)
  } catch {
    return undefined
  }
}

function matches(spec: ParamSpec, offered: unknown, value: unknown): boolean {
  // An empty choice parses as null, and also has to show the empty string.
  if (offered === null && value === '') return true
  return spec.isValid(offered) && spec.equals(spec.admit(offered), value)
}

/** One checkbox for a boolean. It shows null as neither on nor off. */
export function toggleControl(box: HTMLInputElement, isNullable: boolean): Control {
  return {
    isTyped: false,
    read: () => box.checked,
    show(value) {
      box.checked = Boolean(value)
      if (isNullable) box.indeterminate = value === null
    },
  }
}

/** A select or radio buttons: one choice is the value. */
export function oneOfControl(source: HTMLSelectElement | Choice[], spec: ParamSpec, codec: Codec): Control {
  const choices = (): Choice[] => (Array.isArray(source) ? source : [...source.options])
  return {
    isTyped: false,
    read() {
      const chosen = choices().find(isOn)
      return chosen ? codec.parse(chosen.value) : SKIP
    },
    show(value) {
      const all = choices()
      const fits = (choice: Choice): boolean => matches(spec, valueOf(choice, codec), value)
      // Of two choices with one value, the user's stays.
      const chosen = all.filter(isOn)
      if (chosen.length === 1 && fits(chosen[0]!)) return
      const index = all.findIndex(fits)
      if (Array.isArray(source)) all.forEach((choice, at) => turn(choice, at === index))
      else source.selectedIndex = index
    },
  }
}

/** Checkboxes or a multiple select for flags. Bits that no choice stands for are kept. */
export function flagsControl(choices: () => Choice[], codec: Codec): Control {
  const has = (value: number, bits: unknown): boolean =>
    typeof bits === 'number' && (bits === 0 ? value === 0 : (bits & ~value) === 0)
  return {
    isTyped: false,
    read(current) {
      // Only what the user changed counts: "all" is still ticked just after "read" is unticked.
      const added: number[] = []
      const removed: number[] = []
      for (const choice of choices()) {
        const bits = valueOf(choice, codec)
        if (isOn(choice) === has(current as number, bits)) continue
        if (typeof bits !== 'number') return undefined
        ;(isOn(choice) ? added : removed).push(bits)
      }
      let value = added.includes(0) ? 0 : (current as number)
      for (const bits of removed) {
        const wentWithAPart = removed.some((part) => part !== bits && part !== 0 && has(bits, part))
        if (!wentWithAPart) value &= ~bits
      }
      return added.reduce((all, bits) => all | bits, value) >>> 0
    },
    show(value) {
      for (const choice of choices()) turn(choice, has(value as number, valueOf(choice, codec)))
    },
  }
}

/** Checkboxes or a multiple select for an array. Items keep their order, and those not offered are kept. */
export function arrayControl(
  choices: () => Choice[],
  itemSpec: ParamSpec,
  codec: Codec,
  isNullable: boolean,
): Control {
  return {
    isTyped: false,
    read(current) {
      let items = [...((current ?? []) as unknown[])]
      for (const choice of choices()) {
        const offered = valueOf(choice, codec)
        const isIt = (item: unknown): boolean => matches(itemSpec, offered, item)
        if (!isOn(choice)) items = items.filter((item) => !isIt(item))
        else if (!items.some(isIt)) items.push(offered)
      }
      return isNullable && items.length === 0 ? null : items
    },
    show(value) {
      for (const choice of choices()) {
        const offered = valueOf(choice, codec)
        turn(
          choice,
          ((value ?? []) as unknown[]).some((item) => matches(itemSpec, offered, item)),
        )
      }
    },
  }
}
