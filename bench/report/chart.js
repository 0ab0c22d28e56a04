// Draws a panel of bars for each row. Each panel has its own scale.
import { format } from './format.js'
import { figure, objectRows as rows, subjectNames } from './rows.js'

const SUBJECTS = ['gobject-ts', 'eventemitter3', 'alien-signals', 'preact', 'mobx']
const [COLUMNS, PANEL_WIDTH, PANEL_HEIGHT, LABEL_WIDTH, BAR_WIDTH] = [3, 310, 140, 88, 150]

function panel(samples, row, index) {
  const bars = SUBJECTS.map((subject) => [subject, figure(samples, subject, row)]).filter(
    ([, value]) => value,
  )
  // A bar far beyond ours is cut, so that it does not flatten the rest.
  const scale = Math.min(Math.max(...bars.map(([, value]) => value)), 8 * bars[0][1])
  const drawn = bars.map(([subject, value], line) => {
    const y = 12 + line * 20
    const width = Math.max(1, Math.min(1, value / scale) * BAR_WIDTH)
    const fill = subject === 'gobject-ts' ? '#1a66c9' : '#b4bcc8'
    return `<text y="${y + 11}">${subjectNames[subject]}</text>
<rect x="${LABEL_WIDTH}" y="${y}" width="${width.toFixed(1)}" height="14" rx="2" fill="${fill}"/>
<text x="${(LABEL_WIDTH + width + 5).toFixed(1)}" y="${y + 11}">${value > scale ? '» ' : ''}${format(value)}</text>`
  })
  const [x, y] = [20 + (index % COLUMNS) * PANEL_WIDTH, 60 + Math.floor(index / COLUMNS) * PANEL_HEIGHT]
  return `<g transform="translate(${x} ${y})"><text font-weight="bold">${row.label} (${row.unit})</text>
${drawn.join('\n')}</g>`
}

export function chart(samples) {
  const [width, height] = [COLUMNS * PANEL_WIDTH + 20, Math.ceil(rows.length / COLUMNS) * PANEL_HEIGHT + 50]
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="12" fill="#1f2630">
<rect width="100%" height="100%" fill="#fff"/>
<text x="20" y="28" font-size="14">An object with five int properties. Shorter is better; » marks a bar that is cut off.</text>
${rows.map((row, index) => panel(samples, row, index)).join('\n')}
</svg>
`
}
