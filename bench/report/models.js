// The rows of whole models, each beside a yardstick of its own.
import { format, multiple, table } from './format.js'

const row = (work, beside, bar, aim) => ({ work, beside, bar, aim })

export const modelRows = {
  ruledWrite: row('Write, with a rule on two ints', 'MobX with `intercept`', 1, 0.3),
  set: row('`set` of two values', 'A MobX action', 1, 0.3),
  ruledSet: row('`set` of two values, with the rule', 'A MobX action with `intercept`', 1, 0.3),
  ruledConstruct: row('Construct with the rule', 'Without it', 3, 1.5),
  clone: row('`clone` of 20,000 rows', '`structuredClone`', 1.5, 0.7),
  references: row('Load 20,000 rows with `references`', 'Without', 1.75, 1.2),
  merge: row('Merge 20,000 unchanged rows by key', 'A fresh load', 1.75, 1),
  create: row('Make and stop an object, a computed value and an effect', 'alien-signals', 2, 1),
  layers: row('Four writes through 1,000 layers with effects', 'alien-signals', 1.5, 1),
}

const time = (ns) => (ns < 1e5 ? `${format(ns)} ns` : `${format(ns / 1e6)} ms`)

export const modelsTable = (data, keys = Object.keys(modelRows)) =>
  table(
    ['Work', 'gobject-ts', 'Beside', 'Which takes', 'Ratio'],
    keys.map((key) => {
      const [{ work, beside }, { ours, rival }] = [modelRows[key], data[key]]
      return [work, time(ours), beside, time(rival), multiple(ours / rival)]
    }),
  )

export const modelHeadline = (data) => modelsTable(data, ['ruledWrite', 'clone'])
