export { enableSvelteTracking } from './bridge.js'
