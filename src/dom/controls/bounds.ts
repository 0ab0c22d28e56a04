// The `min`, `max` and `step` that a number, range or date input borrows while it is bound.
import { GType, type ParamSpec } from '../../core.js'
import { codecOf, type TextHolder } from '../../forms/text/codec.js'
import { asKind } from '../../paramspec/kinds.js'
import type { FormControl } from './control.js'

const NAMES = ['step', 'min', 'max'] as const
type Name = (typeof NAMES)[number]
type Attributes = { [N in Name]?: string | undefined }

/** HTML gives a slider without bounds the range from 0 to this. */
const SLIDER_SPAN = 100

/** What a number or range input needs so that the browser neither rounds, clamps nor flags a valid value. */
export function numericAttributes(spec: ParamSpec): Attributes {
  const numeric = asKind('numeric', spec)
  if (!numeric) return {}
  const { format } = codecOf(numeric)!
  const attributes: Attributes = {}
  if (numeric.valueType === GType.FLOAT || numeric.valueType === GType.DOUBLE) attributes.step = 'any'
  const isByte = Number(numeric.max) - Number(numeric.min) <= 0xff
  for (const bound of ['min', 'max'] as const) {
    const isDeclared = isByte || numeric[bound] === 0 || numeric[bound] === 0n || bound in numeric.options
    if (isDeclared && Number.isFinite(Number(numeric[bound]))) attributes[bound] = format(numeric[bound])
  }
  return attributes
}

/** The bounds of a date or a day, for an input that shows the year. */
export function dateAttributes(spec: ParamSpec, input: TextHolder): Attributes {
  const date = asKind('date', spec) ?? asKind('day', spec)
  if (!date || !['date', 'datetime-local', 'month', 'week'].includes(input.type)) return {}
  const { format } = codecOf(date, input)!
  const { min, max } = date
  // HTML counts steps from `min`, which must not move those of the page.
  const hasWideSteps = Number(input.step) > 1 && !(input.type === 'datetime-local' && input.step === '60')
  return { ...(min && !hasWideSteps && { min: format(min) }), ...(max && { max: format(max) }) }
}

/** The number that HTML reads in an attribute, if any. */
function numberIn(text: string | null | undefined): number | undefined {
  const isNumber = /^-?(\d+(\.\d+)?|\.\d+)(e[+-]?\d+)?$/i.test(text ?? '') && Number.isFinite(Number(text))
  return isNumber ? Number(text) : undefined
}

/** The nearest `base + n * step` from `bound` upwards (1) or downwards (-1). */
function snap(bound: string, base: number, step: number, direction: 1 | -1): string {
  if (/^-?\d+$/.test(bound) && Number.isInteger(base) && Number.isInteger(step)) {
    const stride = BigInt(step * direction)
    const gap = (((BigInt(base) - BigInt(bound)) % stride) + stride) % stride
    return String(BigInt(bound) + gap)
  }
  // Browsers count steps in decimal, where 3 * 0.1 is 0.3.
  const steps = Number(((Number(bound) - base) / step).toPrecision(15))
  const snapped = base + direction * Math.ceil(direction * steps) * step
  const size = Math.max(Math.abs(base), Math.abs(snapped), step)
  return String(Number(snapped.toFixed(Math.min(100, Math.max(0, 14 - Math.floor(Math.log10(size)))))))
}

/** Fills in what the page left out of a number or range input. The page's own attributes always win. */
export class Bounds {
  readonly #input: FormControl
  readonly #wanted: Attributes
  readonly #lent: Attributes = {}
  // The extremes shown so far. A slider never shrinks, or its scale would change under a drag.
  #least = Infinity
  #most = -Infinity

  constructor(input: FormControl, wanted: Attributes) {
    this.#input = input
    this.#wanted = wanted
  }

  /** Brings the attributes up to date, with room for the text that is about to be shown. */
  fit(text?: string): void {
    this.#least = Math.min(this.#least, numberIn(text) ?? Infinity)
    this.#most = Math.max(this.#most, numberIn(text) ?? -Infinity)
    const wanted = this.#wanted
    const step = this.#own('step') ?? wanted.step
    // HTML counts steps from `min`, so a lent one has to lie on the steps that there are without it.
    const onStep = (bound: string, direction: 1 | -1): string => {
      if (step?.toLowerCase() === 'any') return bound
      const base = numberIn(this.#input.getAttribute('value')) ?? 0
      return snap(bound, base, Math.max(0, numberIn(step) ?? 0) || 1, direction)
    }
    let min = this.#own('min') ?? (wanted.min && onStep(wanted.min, 1))
    let max = this.#own('max') ?? wanted.max
    if (this.#input.type === 'range') {
      const top = numberIn(max) ?? SLIDER_SPAN
      const least = Math.min(this.#least, top > 0 ? 0 : top - SLIDER_SPAN)
      if (least < 0) min ??= onStep(String(least), -1)
      const bottom = numberIn(min) ?? 0
      const most = Math.max(this.#most, bottom < SLIDER_SPAN ? SLIDER_SPAN : bottom + SLIDER_SPAN)
      if (most > SLIDER_SPAN) max ??= String(most)
    }
    this.#lend({ step, min, max })
  }

  /** Follows the page's later changes and then calls `show`. Returns a function that takes back what was lent. */
  watch(show: () => void): () => void {
    const observer = new MutationObserver(() => {
      this.fit()
      show()
      observer.takeRecords()
    })
    observer.observe(this.#input, { attributeFilter: [...NAMES, 'value'] })
    return () => {
      observer.disconnect()
      this.#lend({})
    }
  }

  #own(name: Name): string | undefined {
    const text = this.#input.getAttribute(name) ?? undefined
    return text === this.#lent[name] ? undefined : text
  }

  #lend(attributes: Attributes): void {
    for (const name of NAMES) {
      const isOwn = this.#own(name) !== undefined
      const text = (this.#lent[name] = isOwn ? undefined : attributes[name])
      if (isOwn) continue
      if (text === undefined) this.#input.removeAttribute(name)
      else if (text !== this.#input.getAttribute(name)) this.#input.setAttribute(name, text)
    }
  }
}
