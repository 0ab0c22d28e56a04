import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import ts from 'typescript-5'

/** Opens a file in the language service. A comment such as `/*name*\/` marks the position after it. */
export function openInEditor(folder: string, name: string) {
  const file = join(folder, name).replaceAll('\\', '/')
  const text = readFileSync(file, 'utf8')
  const options = { strict: true, target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.NodeNext, types: [] }
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
    getCompilationSettings: () => options,
    getCurrentDirectory: () => folder,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => [file],
    getScriptVersion: () => '1',
    getScriptSnapshot: (path) => ts.ScriptSnapshot.fromString(readFileSync(path, 'utf8')),
  })
  const marks = new Map([...text.matchAll(/\/\*([\w.]+)\*\/ ?/g)].map((m) => [m[1]!, m.index + m[0].length]))
  const at = (mark: string) => marks.get(mark)!
  const markOf = ({ fileName, textSpan }: ts.DocumentSpan) =>
    [...marks].find(([, start]) => fileName === file && start === textSpan.start)?.[0] ??
    `${fileName}:${textSpan.start}`
  const info = (mark: string) => service.getQuickInfoAtPosition(file, at(mark))!
  return {
    marks: [...marks.keys()],
    errors: () =>
      service.getSemanticDiagnostics(file).map((d) => ts.flattenDiagnosticMessageText(d.messageText, '\n')),
    hover: (mark: string) => ts.displayPartsToString(info(mark).displayParts),
    doc: (mark: string) => ts.displayPartsToString(info(mark).documentation),
    definitions: (mark: string) => service.getDefinitionAtPosition(file, at(mark))?.map(markOf),
    renamed: (mark: string) => service.findRenameLocations(file, at(mark), false, false, {})?.map(markOf),
    close: () => service.dispose(),
  }
}
