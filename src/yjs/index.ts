export { bindYjs, type YjsLink, type YjsOptions } from './link.js'
export type { YjsProblem } from './problems.js'
