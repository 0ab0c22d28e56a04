export type { ReadableStore, WritableStore } from './contract.js'
export { toStore, type StoreOptions } from './to-store.js'
