import { usePage } from '../page.js'

/** A page with the library in its globals, and shorthands for driving it. */
export function useDom(options = {}) {
  const page = usePage(new URL('entry.ts', import.meta.url), options)
  return {
    page,
    run: (code, argument?) => page().evaluate(code, argument),
    type: (text) => page().keyboard.type(text),
    press: (key) => page().keyboard.press(key),
    /** Focuses the control and selects its text, so that typing replaces it. */
    enter: () => page().evaluate(() => (control.focus(), control.select())),
    /** The model's value, the control's text and its validation message. */
    state: () => page().evaluate(() => [model.value, control.value, control.validationMessage]),
  }
}
