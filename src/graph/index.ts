export { clone, type CloneOptions } from './clone.js'
export { observeChanges, type Change, type ListChange, type PropertyChange } from './observe-changes.js'
export { UndoHistory, type UndoOptions } from './undo-history.js'
export { withOrigin } from './origins.js'
