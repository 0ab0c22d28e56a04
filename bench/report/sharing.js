// The tables of the section `sharing`, whose data has `sizes` and `growth` for each subject.
import { format, multiple, table } from './format.js'

const subjects = { yjs: 'Plain Yjs', 'gobject-ts': 'gobject-ts', guarded: 'With a graph and a history' }

export const sharedEdits = {
  write: 'Write',
  insert: 'Insert a row',
  move: 'Move a row',
  remove: 'Remove a row',
}

const times = { ...sharedEdits, fill: 'Fill an empty document, per row', open: 'Open a document, per row' }

const bytes = {
  writeBytes: 'The update of one write',
  storedBytes: 'The encoded document, per row',
  heapBytes: "One peer's heap, per row",
  rewriteBytes: 'Left in the document by a write',
  visitBytes: 'Left in the document by a row that came and went',
  visitHeapBytes: "Left in one peer's heap by such a row",
}

export function sharing(data) {
  const across = (figure) => Object.keys(subjects).map((subject) => format(figure(data[subject])))
  return {
    sharing: table(
      ['Work (µs)', 'Rows', ...Object.values(subjects), 'Ratio'],
      Object.entries(times).flatMap(([work, label]) =>
        data.yjs.sizes.map((plain, at) => [
          at === 0 ? label : '',
          format(plain.count),
          ...across(({ sizes }) => sizes[at][work] / 1000),
          multiple(data['gobject-ts'].sizes[at][work] / plain[work]),
        ]),
      ),
    ),
    'sharing-bytes': table(
      ['Bytes', ...Object.values(subjects)],
      Object.entries(bytes).map(([key, label]) => [
        label,
        ...across(({ sizes, growth }) => growth[key] ?? sizes.at(-1)[key]),
      ]),
    ),
  }
}
