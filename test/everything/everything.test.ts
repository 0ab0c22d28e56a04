// EVERYTHING_SEEDS=5000 searches further.
import { batch } from 'gobject-ts'
import { observeChanges, UndoHistory } from 'gobject-ts/graph'
import { toJson } from 'gobject-ts/json'
import { AssertionError } from 'node:assert'
import { expect, test } from 'vitest'
import * as checks from './checks/index.js'
import { wire } from './model.js'
import { run } from './world.js'

const SEEDS = Number(process.env.EVERYTHING_SEEDS ?? 30)

function search(count, chosen, standIns?) {
  for (let seed = 1; seed <= count; seed++) run(seed, chosen, standIns)
}

test('all checks hold after each random step', () => {
  expect(() => search(SEEDS, Object.values(checks))).not.toThrow()
})

const faulty = {
  refusalChangesNothing: { transaction: batch },
  saveOpensEqual: { toJson: (...args) => toJson(...args).replace(/"done": ?true/, '"done":false') },
  feedKeepsCloneEqual: {
    observeChanges: (root, callback) => observeChanges(root, (changes) => callback(changes.slice(0, 1))),
  },
  derivedValuesAreFresh: {
    wire(project) {
      project.connect('notify::rate', () => project.summary.archived++)
      return wire(project)
    },
  },
  undoRestoresStates: {
    UndoHistory: class extends UndoHistory {
      beginGroup = () => () => {}
    },
  },
  undoKeepsForeignChanges: { withOrigin: (_, action) => action() },
  noRowIsListedTwice: {
    UndoHistory: class extends UndoHistory {
      constructor(project, options) {
        super(project, options)
        this.redo = () => project.tasks.nItems > 0 && project.archive.append(project.tasks.first)
      }
    },
  },
}

test.each(Object.entries(checks))('%s catches a faulty stand-in', (name, check) => {
  expect(() => search(30, [check], faulty[name])).toThrow(
    expect.objectContaining({ cause: expect.any(AssertionError) }),
  )
})
