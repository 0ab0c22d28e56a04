// A job queue's settings: each rule is declared once and guards every way of writing.
import { GObject, GObjectError, param } from 'gobject-ts'

class QueueSettings extends GObject.with({
  properties: {
    name: param.string({ constructOnly: true, pattern: /^[a-z-]+$/, default: 'main' }),
    workers: param.int({ min: 1, max: 64, default: 4 }),
    priority: param.int({ min: 0, max: 9, lax: true }),
    backoff: param.enum(['fixed', 'exponential']),
    retryDelays: param.array(param.double({ min: 0 }), { maxLength: 5 }),
  },
}) {
  static {
    this.register('QueueSettings')
  }
}

const settings = new QueueSettings({ name: 'mail', retryDelays: [0.5, 2] })

// Parsed text has no static type, so the checks at run time are all that guards it.
for (const edit of [
  '{ "workers": 8, "backoff": "exponential" }',
  '{ "priority": 100 }',
  '{ "backoff": "fixed", "workers": "16" }',
  '{ "retryDelays": [1, -1] }',
  '{ "wrokers": 2 }',
  '{ "name": "other" }',
]) {
  try {
    settings.set(JSON.parse(edit))
    console.log(`applied ${edit}`)
  } catch (error) {
    if (!(error instanceof GObjectError)) throw error
    console.log(`refused ${edit}\n        ${error.message}`)
  }
}
console.log(settings)
