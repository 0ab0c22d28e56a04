// What a one-way binding shows: a path from a model, or the result of a function.
import { checkOptions, refuseArgument } from '../../base/arguments.js'
import { computed, effect, GObject, untracked, type ParamSpec } from '../../core.js'
import { codecOf } from '../../forms/text/codec.js'
import { asKind } from '../../paramspec/kinds.js'
import { checkModel, findSpec } from '../shared/arguments.js'
import { listenForResets, onFormReset } from '../shared/form-reset.js'
import { startBinding, type ViewOptions } from '../shared/lifetime.js'

/** The options of the one-way bindings. */
export interface FormatOptions<V = unknown, Shown = unknown> extends ViewOptions {
  /** What to show for a value. */
  format?: (value: V) => Shown
}

export type Printable = string | number | bigint | boolean | null | undefined

type Subject = { readonly model: GObject; readonly path: string } | { readonly read: () => unknown }

/** Takes the subject off the front of a binding's arguments. */
export function splitSubject<Rest extends unknown[]>(args: unknown[]): [Subject, ...Rest] {
  const [first, second] = args
  // A class in place of its instance is a mistake that `checkModel` explains.
  const isFunction = typeof first === 'function' && typeof second !== 'string'
  return isFunction
    ? [{ read: first as () => unknown }, ...(args.slice(1) as Rest)]
    : [{ model: first as GObject, path: second as string }, ...(args.slice(2) as Rest)]
}

/** Applies each value. With a `control`, the present one is applied again after a reset of its form. */
export function follow(
  where: string,
  subject: Subject,
  options: FormatOptions,
  apply: (shown: unknown) => void,
  control?: Element,
): () => void {
  if ('model' in subject) checkModel(where, subject.model)
  checkOptions(where, options, { signal: 'object', format: 'function' })
  const { format } = options
  function update(value: unknown): void {
    if (control) listenForResets(control)
    const shown = format ? format(value) : value
    if (shown instanceof Promise && (format || 'read' in subject))
      refuseArgument(where, `${format ? 'format' : 'its function'} to answer at once`, shown)
    apply(shown)
  }
  return startBinding('model' in subject ? subject.model : undefined, options, (defer) => {
    let present: () => unknown
    if ('model' in subject) {
      present = () => subject.model.getPath(subject.path)
      defer(subject.model.watch(subject.path, update))
      update(present())
    } else {
      const result = computed(subject.read)
      present = () => result.get()
      defer(effect(() => untracked(update.bind(undefined, present()))))
    }
    if (!control) return
    let hasEnded = false
    defer(() => (hasEnded = true))
    defer(onFormReset(control, () => () => hasEnded || update(present())))
  })
}

/** Spells a value as a text field would. The property is looked up late, since links can be swapped. */
export function spell(subject: Subject, options: FormatOptions, value: unknown): string {
  if (value === null || value === undefined) return ''
  if (
    options.format ||
    'read' in subject ||
    (typeof value !== 'number' && typeof value !== 'object' && value !== '\0')
  )
    return String(value as Printable)
  const { model, path } = subject
  const dot = path.lastIndexOf('.')
  const owner: unknown = dot < 0 ? model : model.getPath(path.slice(0, dot))
  const spec = owner instanceof GObject ? findSpec(owner, path.slice(dot + 1)) : undefined
  return spec ? spellAs(spec, value) : String(value as Printable)
}

function spellAs(spec: ParamSpec, value: unknown): string {
  if (value === null) return ''
  const ofRecord = asKind('record', spec)?.elementSpec
  if (ofRecord)
    return Object.entries(value as object)
      .map(([key, item]) => `${key}: ${spellAs(ofRecord, item)}`)
      .join(', ')
  const ofArray = asKind('array', spec)?.elementSpec
  // These items have no useful `toString`.
  if (ofArray && ['date', 'record', 'schema'].includes(ofArray.$kind))
    return (value as unknown[]).map((item) => spellAs(ofArray, item)).join()
  return (codecOf(spec)?.format ?? String)(value)
}
