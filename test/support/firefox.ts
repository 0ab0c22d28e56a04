import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { launch, type Browser, type LaunchOptions } from 'puppeteer-core'

export function findFirefox(): string {
  const folders = (process.env.PATH ?? '').split(delimiter)
  const onPath = ['firefox-esr', 'firefox'].flatMap((name) => folders.map((folder) => join(folder, name)))
  const found = process.env.FIREFOX || onPath.find((file) => existsSync(file))
  if (!found) throw new Error('These tests need `firefox-esr` or `firefox` on PATH, or its path in FIREFOX')
  return found
}

/** Turns off work that no test looks at. Most of it is done again for each page that loads. */
export const LEAN_PREFERENCES = {
  // Spare processes, and pages kept for the Back button.
  'dom.ipc.processPrelaunch.enabled': false,
  'browser.sessionhistory.max_total_viewers': 0,
  // What is kept for a later session.
  'places.history.enabled': false,
  'browser.chrome.site_icons': false,
  'browser.cache.disk.enable': false,
  'browser.sessionstore.interval': 3_600_000,
  'browser.pagethumbnails.capturing_disabled': true,
  // The spinner in the tab, which is drawn without a GPU.
  'ui.prefersReducedMotion': 1,
  // A stack for each promise, while a driver is attached.
  'javascript.options.asyncstack': false,
}

/** Starts the installed Firefox without a window, on a profile that `close()` removes. */
export function launchFirefox(options: LaunchOptions = {}): Promise<Browser> {
  return launch({
    browser: 'firefox',
    executablePath: findFirefox(),
    extraPrefsFirefox: LEAN_PREFERENCES,
    ...options,
  })
}
