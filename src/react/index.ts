export { useList, usePath, useProperty } from './hooks.js'
