// The hooks that React has had since version 18. Imported by name from an older React, they would fail without a reason.
import * as React from 'react'
import { fail } from '../base/errors.js'

function checkVersion(): void {
  if (typeof React.useSyncExternalStore === 'function') return
  fail('unsupported-version', `gobject-ts/react needs React 18 or later, and this is React ${React.version}`)
}

export const useInsertionEffect: typeof React.useInsertionEffect = (effect, dependencies) => {
  checkVersion()
  React.useInsertionEffect(effect, dependencies)
}

export const useSyncExternalStore: typeof React.useSyncExternalStore = (subscribe, get, getOnServer) => {
  checkVersion()
  return React.useSyncExternalStore(subscribe, get, getOnServer)
}
