export { enableVueTracking } from './bridge.js'
