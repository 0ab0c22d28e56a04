// A whole model: a rule, a total that follows its list, undo, and a save that keeps a shared object.
import { effect, GObject, ListStore, param, RuleError, transaction } from 'gobject-ts'
import { UndoHistory } from 'gobject-ts/graph'
import { fromJson, toJson } from 'gobject-ts/json'

class Talk extends GObject.with({
  properties: {
    title: param.string({ required: true }),
    start: param.uint({ max: 24, default: 9 }),
    end: param.uint({ max: 24, default: 10 }),
  },
  rules: { ordered: ({ start, end }) => start < end || 'a talk must end after it starts' },
}) {}

class Schedule extends GObject.with({
  properties: {
    talks: ListStore.param(Talk),
    keynote: param.object(Talk),
    hours: param.uint({ computed: true }),
  },
}) {
  override get hours(): number {
    return this.talks.toArray().reduce((sum, { start, end }) => sum + end - start, 0)
  }
}

const schedule = new Schedule()
const history = new UndoHistory(schedule)
effect(() => console.log(`${schedule.hours} h, ${history.isDirty ? 'unsaved' : 'saved'}`))

const talk = new Talk({ title: 'Signals' })
transaction(() => {
  schedule.talks.append(talk)
  schedule.keynote = talk
})

// The rule waits for the end of the transaction, which is one step to undo.
transaction(() => {
  talk.start = 14
  talk.end = 17
})
try {
  talk.end = 12
} catch (error) {
  if (!(error instanceof RuleError)) throw error
  console.log(`Refused: ${error.reason}`)
}
history.undo()

const format = { version: 1, references: true }
const text = toJson(schedule, format)
history.markSaved()
console.log(text)

const loaded = fromJson(Schedule, text, format)
console.log(`The keynote is still the first talk: ${loaded.keynote === loaded.talks.first}`)
