export { default } from 'pathe'
