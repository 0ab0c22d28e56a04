export * from './core.js'
export * from './list/index.js'
