export type { Factory, Registration } from './registration.js'
export { inject, injectAll } from './resolution.js'
export { Container, Scope } from './scope.js'
