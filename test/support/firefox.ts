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

/** Starts the installed Firefox without a window, on a profile that `close()` removes. */
export function launchFirefox(options: LaunchOptions = {}): Promise<Browser> {
  return launch({ browser: 'firefox', executablePath: findFirefox(), ...options })
}
