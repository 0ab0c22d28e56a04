// Turns results into the tables of docs/performance.md.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import * as prettier from 'prettier'
import { chart } from './chart.js'
import { root } from './processes.js'
import { figure, format, rows, subjectNames } from './rows.js'

async function writeFormatted(path, text) {
  writeFileSync(
    path,
    await prettier.format(text, { ...(await prettier.resolveConfig(path)), filepath: path }),
  )
}

export const table = (head, body) =>
  [head, head.map(() => '---'), ...body].map((cells) => `| ${cells.join(' | ')} |`).join('\n')

function verdictRow(results, row) {
  const [rival] = row.rivals.toSorted((a, b) => figure(results, a, row) - figure(results, b, row))
  const ours = figure(results, 'gobject-ts', row)
  const ratio = ours / figure(results, rival, row)
  const mark = (limit) => `${limit} × ${ratio <= limit ? 'met' : '**missed**'}`
  const plainGetter = `${(ours / figure(results, 'eventemitter3', row)).toFixed(2)} × a plain getter`
  const aim = row.aim ? mark(row.aim) : row.bar ? plainGetter : '–'
  const samples = results.samples['gobject-ts'][row.key]
  const spread = `${format(Math.min(...samples))} to ${format(Math.max(...samples))} ${row.unit}`
  return [row.label, spread, subjectNames[rival], `${ratio.toFixed(2)} ×`, row.bar ? mark(row.bar) : '–', aim]
}

export function tables(results) {
  const subjects = Object.keys(results.samples)
  const kilobytes = (bytes) => `${(bytes / 1000).toFixed(1)} kB`
  return {
    machine: `Each time is a subject's best median of ${results.rounds} rounds, with ${results.machine}.`,
    figures: table(
      ['Work', ...subjects.map((subject) => subjectNames[subject])],
      rows.map((row) => [
        `${row.label} (${row.unit})`,
        ...subjects.map((subject) => format(figure(results, subject, row))),
      ]),
    ),
    bars: table(
      ['Work', 'Our rounds', 'Best rival', 'Ratio', 'Bar', 'Aim'],
      rows.map((row) => verdictRow(results, row)),
    ),
    scaling: table(
      ['What grows', 'Sizes', 'Work', 'Small (ns)', 'Large (ns)', 'Ratio'],
      results.scaling.map(({ what, work, from, to, small, large }) => [
        what,
        `${from.toLocaleString('en')} → ${to.toLocaleString('en')}`,
        work,
        format(small),
        format(large),
        (large / small).toFixed(1),
      ]),
    ),
    json: table(
      [
        'Objects',
        '`JSON.parse`',
        '`fromJson`',
        'Ratio',
        'JSON-GLib',
        '`JSON.stringify`',
        '`toJson`',
        'JSON-GLib',
        'Bytes each',
      ],
      results.json.map((row) => [
        ...[row.count, row.parse, row.load, row.load / row.parse, row.glibLoad].map(format),
        ...[row.stringify, row.save, row.glibSave, row.bytes].map(format),
      ]),
    ),
    bundles: table(
      ['Program', 'Rolldown (Vite)', 'esbuild'],
      results.bundles.map(({ program, rolldown, esbuild }) => [
        program,
        kilobytes(rolldown),
        kilobytes(esbuild),
      ]),
    ),
    compile: `TypeScript 7 takes ${results.compile[7].toFixed(1)} s and TypeScript 5.9 takes ${results.compile[5.9].toFixed(1)} s.`,
  }
}

/** Replaces what stands between `<!-- name -->` and `<!-- end -->` in a page. */
export async function fillPage(page, sections) {
  const path = join(root, page)
  const filled = readFileSync(path, 'utf8').replace(/<!-- (\w+) -->.*?<!-- end -->/gs, (whole, name) =>
    sections[name] ? `<!-- ${name} -->\n\n${sections[name]}\n\n<!-- end -->` : whole,
  )
  await writeFormatted(path, filled)
}

export async function writeResults(results) {
  await writeFormatted(join(root, 'bench/results.json'), JSON.stringify(results))
  await fillPage('docs/performance.md', tables(results))
  const cell = (subject, row) => `${format(figure(results, subject, row))} ${row.unit}`
  const shown = ['gobject-ts', 'alien-signals', 'preact', 'mobx']
  const headline = table(
    ['Five int properties', ...shown.map((subject) => subjectNames[subject])],
    rows.slice(0, 6).map((row) => [row.label, ...shown.map((subject) => cell(subject, row))]),
  )
  await fillPage('README.md', { headline })
  writeFileSync(join(root, 'docs/performance.svg'), chart(results))
}
