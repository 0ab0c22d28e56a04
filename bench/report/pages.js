// Keeps bench/results.json, and the pages and the chart that are made from it.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import * as prettier from 'prettier'
import { root } from '../processes.js'
import { barsTable } from './bars.js'
import { chart } from './chart.js'
import { conditions, headline, tablesOf } from './tables.js'

const read = (file) => readFileSync(join(root, file), 'utf8')

async function writeFormatted(file, text) {
  const filepath = join(root, file)
  writeFileSync(
    filepath,
    await prettier.format(text, { ...(await prettier.resolveConfig(filepath)), filepath }),
  )
}

/** Replaces what stands between `<!-- name -->` and `<!-- end -->` in a page. */
async function fillPage(page, parts) {
  let text = read(page)
  for (const [name, part] of Object.entries(parts)) {
    const place = new RegExp(`<!-- ${name} -->.*?<!-- end -->`, 's')
    if (!place.test(text)) throw new Error(`${page} has no place marked <!-- ${name} -->`)
    text = text.replace(place, () => `<!-- ${name} -->\n\n${part}\n\n<!-- end -->`)
  }
  await writeFormatted(page, text)
}

/** Puts a section's new result among the stored ones, and rewrites all that shows it. */
export async function writeSection(section, result) {
  const results = { ...JSON.parse(read('bench/results.json')), [section]: result }
  await writeFormatted('bench/results.json', JSON.stringify(results))
  const { edits, ...figures } = tablesOf(section, result)
  await fillPage('docs/performance.md', { conditions: conditions(results), ...figures })
  await fillPage('bench/README.md', { bars: barsTable(results), ...(edits && { edits }) })
  if (section !== 'object') return
  await fillPage('README.md', { headline: headline(result.data) })
  writeFileSync(join(root, 'docs/performance.svg'), chart(result.data))
}
