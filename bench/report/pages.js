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

const PAGES = ['README.md', 'docs/performance.md', 'bench/README.md', 'bench/results.md']

/** Replaces what stands between `<!-- name -->` and `<!-- end -->`, in whichever page has that. */
async function fillPages(parts) {
  for (const [name, part] of Object.entries(parts)) {
    const place = new RegExp(`<!-- ${name} -->.*?<!-- end -->`, 's')
    const page = PAGES.find((each) => place.test(read(each)))
    if (!page) throw new Error(`No page has a place marked <!-- ${name} -->`)
    await writeFormatted(
      page,
      read(page).replace(place, () => `<!-- ${name} -->\n\n${part}\n\n<!-- end -->`),
    )
  }
}

/** Puts a section's new result among the stored ones, and rewrites all that shows it. */
export async function writeSection(section, result) {
  const results = { ...JSON.parse(read('bench/results.json')), [section]: result }
  await writeFormatted('bench/results.json', JSON.stringify(results))
  await fillPages({ conditions: conditions(results), bars: barsTable(results), ...tablesOf(section, result) })
  if (section !== 'object' && section !== 'models') return
  await fillPages({ headline: headline(results) })
  writeFileSync(join(root, 'docs/performance.svg'), chart(results.object.data))
}
