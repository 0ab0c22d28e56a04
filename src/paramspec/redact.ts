import { isContainer } from '../base/plain.js'
import { show } from '../base/show.js'

/** Takes a write-only value, and each value inside it, out of a text that a check, a schema or a rule wrote. */
export function redact(text: string, secret: unknown): string {
  const parts = new Set([secret])
  const words: string[] = []
  for (const part of parts) {
    if (part instanceof Date) words.push(show(part))
    else if (isContainer(part)) for (const item of Object.values(part)) parts.add(item)
    else words.push(String(part).trim(), JSON.stringify(String(part)).slice(1, -1))
  }
  // The longest goes first, since it may contain another.
  for (const word of words.filter(Boolean).sort((a, b) => b.length - a.length)) {
    // A letter or two inside a longer word is chance, not a quotation.
    text = text.replaceAll(word, (_, at: number, whole: string) =>
      word.length < 4 && /\w/.test(whole.charAt(at - 1) + whole.charAt(at + word.length)) ? word : '…',
    )
  }
  return text
}

/** `redact` for what a rule returned, which may be the secret itself, as with `({ pin }) => pin || 'needs a PIN'`. */
export function redactVerdict(verdict: unknown, secret: unknown): unknown {
  if (typeof verdict === 'string') return redact(verdict, secret)
  return verdict && verdict === secret ? '…' : verdict
}
