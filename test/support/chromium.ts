import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { chromium, type Browser } from 'playwright-core'

function findChromium(): string {
  const onPath = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, 'chromium'))
  const found = process.env.CHROMIUM || onPath.find((file) => existsSync(file))
  if (!found) throw new Error('These tests need `chromium` on PATH, or its path in CHROMIUM')
  return found
}

/** Starts the installed Chromium without a window. Its pages have `gc()`. */
export function launchChromium(): Promise<Browser> {
  return chromium.launch({
    executablePath: findChromium(),
    args: ['--disable-background-networking', '--js-flags=--expose-gc'],
  })
}
