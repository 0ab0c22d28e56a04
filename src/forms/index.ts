export { Draft, type DraftOptions } from './draft.js'
export type { Problem } from './problem.js'
export type { Check, DraftErrors, DraftValues, FieldName } from './types.js'
export { validate } from './validate.js'
