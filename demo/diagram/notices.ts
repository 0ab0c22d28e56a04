import { find } from '../page.js'

/** Shows a message, with a button for each answer. Without a text, it hides it. */
export function tell(selector: string, text = '', answers: Record<string, () => void> = {}): void {
  const buttons = Object.entries(answers).map(([textContent, onclick]) =>
    Object.assign(document.createElement('button'), { textContent, onclick }),
  )
  find(`${selector} p`).textContent = text
  find(`${selector} span`).replaceChildren(...buttons)
  find(selector).hidden = !text
}

export const reasonOf = (error: unknown): string => (error instanceof Error ? error.message : String(error))
