export { bindControl, type ControlOptions } from './controls/bind-control.js'
export { bindList, type ListOptions } from './lists/bind-list.js'
export { createEditor, type EditorOptions, type Editor } from './editor/create-editor.js'
export {
  bindAttribute,
  bindClass,
  bindElementProperty,
  bindText,
  type FormatOptions,
} from './one-way/bindings.js'
