export { bindControl, type ControlOptions } from './bind-control.js'
export { bindList, type ListOptions } from './bind-list.js'
export { createEditor, type EditorOptions, type Editor } from './editor.js'
export { bindAttribute, bindClass, bindElementProperty, bindText, type FormatOptions } from './one-way.js'
