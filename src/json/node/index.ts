export { loadJsonFile, saveJsonFile, type FileOptions, type FilePath } from './files.js'
