import { existsSync, readFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'

const anchorsOf = (path: string): string[] =>
  [...readFileSync(path, 'utf8').matchAll(/^#+ (.+)$/gm)].map(([, title]) =>
    title!
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  )

/** The relative links of a Markdown page that lead to no file or heading within `folder`. */
export function brokenLinks(folder: string, page: string): string[] {
  const prose = readFileSync(join(folder, page), 'utf8').replace(/^```[^]*?^```/gm, '')
  const links = [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)]
  const broken = links.filter(([, file, anchor]) => {
    const path = file ? join(folder, dirname(page), file) : join(folder, page)
    if (relative(folder, path).startsWith('..') || !existsSync(path)) return true
    return anchor && !anchorsOf(path).includes(anchor)
  })
  return broken.map(([link]) => link)
}
