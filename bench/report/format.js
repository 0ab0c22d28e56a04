// Numbers and tables as the pages show them.

export const format = (number) =>
  number === undefined
    ? '–'
    : number.toLocaleString(
        'en',
        number < 10 ? { minimumFractionDigits: 1, maximumFractionDigits: 1 } : { maximumFractionDigits: 0 },
      )

/** For what may be far below 1. */
export const precise = (number) => (number < 1 ? number.toPrecision(2) : format(number))

export const multiple = (ratio) => `${ratio < 1 || ratio >= 10 ? precise(ratio) : ratio.toFixed(2)} ×`

export const kilobytes = (bytes) => `${(bytes / 1000).toFixed(1)} kB`

export function table(head, body) {
  const widths = head.map((_, column) => Math.max(3, ...[head, ...body].map((cells) => cells[column].length)))
  return [head, widths.map((width) => '-'.repeat(width)), ...body]
    .map((cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`)
    .join('\n')
}
