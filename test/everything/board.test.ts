// The random steps under an `ObjectGraph`. EVERYTHING_SEEDS=5000 searches further.
import { batch } from 'gobject-ts'
import { Draft, validate } from 'gobject-ts/forms'
import { ObjectGraph } from 'gobject-ts/graph'
import { toJson } from 'gobject-ts/json'
import { AssertionError } from 'node:assert'
import { expect, test } from 'vitest'
import * as checks from './board/checks.js'
import { setUpBoard } from './board/edits.js'
import { run } from './world.js'

const SEEDS = Number(process.env.EVERYTHING_SEEDS ?? 12)

function search(count, chosen, standIns?) {
  for (let seed = 1; seed <= count; seed++) run(seed, chosen, { setUp: setUpBoard, ...standIns })
}

test('all checks hold after each random step under a graph', () => {
  expect(() => search(SEEDS, Object.values(checks))).not.toThrow()
})

class DisposedGraph extends ObjectGraph {
  constructor(root) {
    super(root)
    this.dispose()
  }
}

class ForgetfulGraph extends ObjectGraph {
  referrersOf = (object) => super.referrersOf(object).slice(0, 1)
}

class IdleDraft extends Draft {
  commit = () => Promise.resolve(null)
}

test.each([
  ['noRuleIsBroken', 'no graph', { ObjectGraph: DisposedGraph }],
  ['noReferenceDangles', 'no graph', { ObjectGraph: DisposedGraph }],
  ['idsAreUnique', 'no graph', { ObjectGraph: DisposedGraph }],
  ['lookUpsAreFresh', 'a lost referrer', { ObjectGraph: ForgetfulGraph }],
  ['refusalChangesNothing', 'no rollback', { transaction: batch }],
  ['saveOpensEqual', 'a wrong day', { toJson: (root) => toJson(root).replaceAll('2027', '2026') }],
  [
    'preservingSaveOpensEqual',
    'a lost edit',
    { toJson: (...args) => toJson(...args).replace(/"budget": ?\d+/, '"budget":8') },
  ],
  [
    'validateForetellsSet',
    'a missed rule',
    { validate: (...args) => validate(...args).filter(({ code }) => code !== 'broken-rule') },
  ],
  [
    'validateForetellsSet',
    'a notification',
    {
      validate: (object, values) => (
        object.notify('id' in object ? 'id' : 'budget'),
        validate(object, values)
      ),
    },
  ],
  ['draftCommitsAsSet', 'a commit that writes nothing', { Draft: IdleDraft }],
])('%s catches %s', (name, _, standIns) => {
  expect(() => search(500, [Reflect.get(checks, name)], standIns)).toThrow(
    expect.objectContaining({ cause: expect.any(AssertionError) }),
  )
})
