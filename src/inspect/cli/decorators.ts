// jiti takes every decorator for an experimental one, so esbuild compiles the standard ones first.
import { createRequire } from 'node:module'
import type * as Esbuild from 'esbuild'
import type { TransformOptions } from 'jiti'

/** How decorators are read: as tsconfig.json says, or all as experimental ones. */
export type DecoratorStyle = 'configured' | 'experimental'

/** What the files that were loaded so far have needed. */
export const decorators = { wereCompiled: false, lackedCompiler: false, oldEsbuild: '' }

/** It is an optional peer: this package's, or else that of the file's project. Before 0.21 it cannot compile them. */
function findEsbuild(file: string): typeof Esbuild | undefined {
  for (const from of [import.meta.url, file]) {
    try {
      const esbuild = createRequire(from)('esbuild') as typeof Esbuild
      const [major, minor] = esbuild.version.split('.').map(Number)
      if (major! > 0 || minor! >= 21) return esbuild
      decorators.oldEsbuild = esbuild.version
    } catch {
      continue
    }
  }
  return undefined
}

/** The file without standard decorators. Experimental ones, which tsconfig.json asks for, are left to jiti. */
export function compileDecorators(input: TransformOptions): TransformOptions {
  const { filename, source } = input
  if (
    !filename ||
    !/(?<![\w'"`])@[\p{ID_Start}_$(]/u.test(source.replace(/^\s*(\/?\*.*?(\*\/|$)|\/\/.*)/gm, ''))
  )
    return input
  const esbuild = findEsbuild(filename)
  if (!esbuild) {
    decorators.lackedCompiler = true
    return input
  }
  let compiled: string
  try {
    compiled = esbuild.buildSync({
      entryPoints: [filename],
      write: false,
      target: 'esnext',
      supported: { decorators: false },
      jsx: 'preserve',
      // A class that never calls `register` is named after itself.
      keepNames: true,
      logLevel: 'silent',
    }).outputFiles[0]!.text
  } catch {
    // jiti reads some of what esbuild refuses, and reports the rest.
    return input
  }
  if (!compiled.includes('__decorateElement')) return input
  decorators.wereCompiled = true
  return { ...input, source: compiled }
}
