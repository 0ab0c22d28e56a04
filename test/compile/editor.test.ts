import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, describe, expect, test } from 'vitest'
import { createProject, root } from '../support/project.js'
import { openInEditor } from './editor.js'

const project = createProject()
project.write('navigation.ts', readFileSync(join(root, 'test/compile/fixtures/navigation.ts'), 'utf8'))
const editor = openInEditor(project.folder, 'navigation.ts')
const marksOf = (name: string) => editor.marks.filter((mark) => mark.startsWith(`${name}.`))

afterAll(() => {
  editor.close()
  project.remove()
})

test('an editor accepts camelCase, dashed and underscored declarations', () => {
  expect(editor.errors()).toEqual([])
})

describe.each([
  ['x', 'Left edge.'],
  ['lineWidth', 'In pixels.'],
  ['id', 'Never changes.'],
  ['label', 'Shown beside it.'],
])('the property %s', (name, doc) => {
  test.each(marksOf(name))('%s leads to the declaration and shows its doc', (use) => {
    expect(editor.definitions(use)).toEqual([name])
    expect(editor.doc(use)).toBe(doc)
  })

  test.each([name, ...marksOf(name)])('renaming at %s changes the declaration and every use', (start) => {
    expect(new Set(editor.renamed(start))).toEqual(new Set([name, ...marksOf(name)]))
  })
})

test.each(marksOf('hover'))('%s names the class instead of printing its declarations', (mark) => {
  expect(editor.hover(mark)).not.toContain('Spec')
  expect(editor.hover(mark).length).toBeLessThan(400)
})
