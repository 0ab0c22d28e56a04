import assert from 'node:assert/strict'
import { withoutRules } from '../model.js'
import { shapeText } from '../state.js'

const options = { references: true, typeTags: true }

export function saveOpensEqual({ project, toJson, fromJson }) {
  return {
    afterStep() {
      const open = () => fromJson(project.constructor, toJson(project, options), options)
      const isOverQuota = project.tasks.toArray().filter(({ done }) => !done).length > project.quota.limit
      if (isOverQuota) assert.throws(open, /roomy/)
      assert.equal(shapeText(isOverQuota ? withoutRules(open) : open()), shapeText(project))
    },
  }
}
