/// <reference types="node" />
import { firefox, type Browser, type BrowserContext, type Page } from 'playwright-core'
import { launchChromium } from '../support/chromium.js'
import { findFirefox, LEAN_PREFERENCES } from '../support/firefox.js'

/** Each file runs once in Chromium and once in Firefox; see vitest.browser.config.ts. */
export const isFirefox = process.env.TEST_BROWSER === 'firefox'

export function launchBrowser(): Promise<Browser> {
  // This channel drives an ordinary Firefox over WebDriver BiDi, where the default needs Playwright's own build.
  // Playwright 1.66 sends a command that Firefox ESR 153 lacks, so package.json pins an earlier one.
  if (isFirefox) {
    return firefox.launch({
      channel: 'moz-firefox',
      executablePath: findFirefox(),
      firefoxUserPrefs: {
        // For `gc()`.
        'dom.testing.testutils.enabled': true,
        ...LEAN_PREFERENCES,
      },
    })
  }
  return launchChromium()
}

/** The browser that all files of this worker share. environment.ts closes it. */
export const workerBrowser = (): Promise<Browser> => (globalThis.workerBrowser ??= launchBrowser())

/** Runs in the page. Replaces a field's text in one edit, as a paste does. False if the field takes no free text. */
function replaceText(field, text): boolean {
  const isText = ['text', 'textarea', 'number', 'email', 'password', 'search', 'tel', 'url'].includes(
    field.type,
  )
  if (!isText || field.readOnly || field.matches(':disabled') || !field.checkVisibility()) return false
  field.focus()
  field.select()
  return field.ownerDocument.execCommand('insertText', false, text)
}

export async function openPage(context: BrowserContext): Promise<Page> {
  const page = await context.newPage()
  if (!isFirefox) return page
  // Over BiDi, `fill` assigns `value`: it appends to a number, and no `change` follows. Locators call this one too.
  const frame = page.mainFrame()
  const fill = frame.fill.bind(frame)
  frame.fill = async (selector, text, fillOptions) => {
    const field = fillOptions?.strict ? frame.locator(selector) : frame.locator(selector).first()
    if (!text || !(await field.evaluate(replaceText, text))) await fill(selector, text, fillOptions)
  }
  return page
}
