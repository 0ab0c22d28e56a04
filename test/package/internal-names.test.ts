// The build renames every member with one of these names, whatever object it is on.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import ts from 'typescript-5'
import { expect, test } from 'vitest'
import { root } from '../support/project.js'

const read = (path) => readFileSync(join(root, path), 'utf8')
const listed = read('scripts/internal-names.txt')
  .replace(/#.*/g, '')
  .match(/[\w$]+/g)

function walk(node, visit) {
  visit(node)
  ts.forEachChild(node, (child) => walk(child, visit))
}

function publicNames() {
  const names = new Set()
  for (const file of readdirSync(join(root, 'api'))) {
    const source = ts.createSourceFile(
      'api.ts',
      /```ts(.*)```/s.exec(read(`api/${file}`))[1],
      ts.ScriptTarget.Latest,
    )
    walk(source, (node) => (ts.isClassElement(node) || ts.isTypeElement(node)) && names.add(node.name?.text))
  }
  return names
}

/** The names that the source quotes, or uses on a type that it has not declared. */
function outsideNames() {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.build.json'), (path) =>
    readFileSync(path, 'utf8'),
  )
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, root)
  const program = ts.createProgram(fileNames, options)
  const checker = program.getTypeChecker()
  const isOurs = (symbol) =>
    symbol?.declarations?.every((each) => !each.getSourceFile().fileName.includes('node_modules'))
  const names = new Set()
  for (const file of fileNames) {
    walk(program.getSourceFile(file), (node) => {
      const name = node.propertyName?.text ?? node.name?.text
      if (ts.isStringLiteralLike(node) && !ts.isLiteralTypeNode(node.parent)) names.add(node.text)
      if (!listed.includes(name) && name !== 'length') return
      if (ts.isPropertyAccessExpression(node) && !isOurs(checker.getSymbolAtLocation(node.name)))
        names.add(name)
      if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent)) {
        if (!isOurs(checker.getTypeAtLocation(node.parent).getNonNullableType().getProperty(name)))
          names.add(name)
      } else if (ts.isObjectLiteralExpression(node.parent)) {
        const member = checker.getContextualType(node.parent)?.getNonNullableType().getProperty(name)
        if (member && !isOurs(member)) names.add(name)
      }
    })
  }
  return names
}

test('the names that the build shortens are neither public nor known outside the source', () => {
  const [known, outside] = [publicNames(), outsideNames()]
  expect({ isPublic: known.has('nItems'), isOutside: outside.has('length') }).toEqual({
    isPublic: true,
    isOutside: true,
  })
  expect(listed.filter((name) => known.has(name) || outside.has(name))).toEqual([])
})
