import type { Doc, Transaction, YMapEvent } from 'yjs'
import { checkOptions } from '../base/arguments.js'
import { changing } from '../base/changing.js'
import { fail } from '../base/errors.js'
import { runThen } from '../base/failures.js'
import { endWithAny, type AbortSignalLike } from '../base/lifetime.js'
import { asOneChange } from '../base/settling.js'
import { show } from '../base/show.js'
import { GObject, param, type Marked, type ParamSpec } from '../core.js'
import { checkVersions } from '../json/mapping/versions.js'
import { ListModel, ListStore } from '../list/index.js'
import { registerBuiltIn } from '../object/class/registry.js'
import { lifetimesOf } from '../object/instance/connection.js'
import { Internals } from '../object/instance/internals.js'
import { Phase, Task } from '../tracking/scheduler.js'
import { Header } from './header.js'
import { checkDoc, watchForSecondCopy } from './installed.js'
import { NONE, type YjsProblem } from './problems.js'
import { Sync } from './sync.js'

/** The options of {@link bindYjs}. */
export interface YjsOptions {
  /** Where in the document the model lies, so that one document can hold several. The default is `'model'`. */
  name?: string
  /** The version of your classes, an integer from 1. A document with another is refused. The default is 1. */
  version?: number
  /** Ends the link when it aborts. */
  signal?: AbortSignalLike
}

/** Nobody called for a peer's update, and a provider that caught the error might drop the updates after it. */
const report = (error: unknown): void => console.error(error)

/** It is never null, which the type of a read-only pointer cannot say. */
type ProblemsSpec = Marked<ParamSpec<readonly YjsProblem[]>, { readOnly: true }>

/** Keeps a model and a document the same until it is disposed. It is the origin of all remote changes. */
export class YjsLink extends GObject.with({
  properties: {
    /** What the model cannot take from the document, and the rules across objects that are broken. */
    problems: param.pointer({ default: NONE, readOnly: true, transient: true }) as ProblemsSpec,
  },
}) {
  static {
    registerBuiltIn(this, 'GYjsLink')
  }

  /** @internal */
  constructor(root: GObject, ydoc: Doc, options: YjsOptions) {
    super()
    const header = new Header(ydoc, options)
    if (header.isForeign) fail('unsupported-version', header.fault()!.message)
    if (options.signal?.aborted) {
      this.dispose()
      return
    }
    const { map } = header
    const run = (step: () => void): void => {
      if (this.isDisposed) return
      const { problems, root: node } = sync.replica
      problems.set(node, 'version', header.fault())
      runThen(header.isForeign ? () => {} : step, () => {
        if (this.problems !== problems.list()) this.setOwnProperty('problems', problems.list())
        if (header.isForeign) this.dispose()
      })
    }
    const task = new Task(Phase.close, 'bindYjs()', () => run(() => sync.run()))
    const sync: Sync = new Sync(root, {
      link: this,
      ydoc,
      map,
      report,
      request: () => task.request(),
      write: (entries) => header.write(entries, this),
    })
    const hear = (event: YMapEvent<unknown>, transaction: Transaction): void => {
      if (transaction.origin === this) return
      if (event.target === map) for (const key of event.keysChanged) sync.news.add(key as string)
      else header.outdate()
      try {
        asOneChange(() => task.request())
      } catch (error) {
        report(error)
      }
    }
    const end = (): void => this.dispose()
    for (const each of [map, header.versions]) each.observe(hear)
    ydoc.on('destroy', end)
    this.onDispose(endWithAny([Internals.of(root), ...lifetimesOf(options)], end))
    this.onDispose(watchForSecondCopy(ydoc, report))
    let hasStarted = false
    this.onDispose(() => {
      for (const each of [map, header.versions]) each.unobserve(hear)
      ydoc.off('destroy', end)
      // The edits of a batch that also ends the link.
      const mayWrite = hasStarted && !changing.transaction && !header.isForeign
      runThen(
        () => mayWrite && sync.sendChanges(),
        () => sync.stop(),
      )
    })
    asOneChange(() => {
      try {
        run(() => sync.start())
        hasStarted = true
      } catch (error) {
        this.dispose()
        throw error
      }
    })
  }

  /** @internal Its constructor needs that other object, so neither a load nor a clone can make one. */
  get $servesAnother(): boolean {
    return true
  }
}

/**
 * Keeps all that `root` owns the same as a Yjs document. If the document has content, the model takes it, and otherwise
 * the model's state goes in. Throws for a document of another `version`, and for a model that cannot be shared.
 */
export function bindYjs(root: GObject, ydoc: Doc, options: YjsOptions = {}): YjsLink {
  Internals.live('bindYjs()', root)
  checkDoc(ydoc)
  checkOptions('bindYjs()', options, { name: 'string', version: 'number', signal: 'object' })
  checkVersions(options)
  if (root instanceof ListModel && !(root instanceof ListStore))
    fail(
      'invalid-argument',
      `bindYjs() cannot fill a ${show(root.gtype.name)}: share the store that it shows`,
    )
  if (changing.transaction)
    fail(
      'invalid-argument',
      'bindYjs() cannot be called in a transaction, which could not take back what was sent',
    )
  return new YjsLink(root, ydoc, options)
}
