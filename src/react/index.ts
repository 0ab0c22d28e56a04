'use client'

export { useDraft } from './draft.js'
export { useField, type FieldOptions, type FieldProps, type FieldState } from './field.js'
export { useComputed, useList, usePath, useProperty } from './hooks.js'
export { keepServerValues } from './hydration.js'
export { useModel } from './model.js'
export { ModelScope } from './model-scope.js'
