'use client'

export { useList, usePath, useProperty } from './hooks.js'
export { keepServerValues } from './hydration.js'
