// How sharing works. The model is a function of the document's entries, so peers that have the same entries have equal
// models, in whatever order those came. `document/` reads the entries into nodes, and settles what only the whole can
// tell: which rows are in, and which references have lost their target. `model/` compares objects with their nodes.
// Where the model's own change made the difference, the sender writes entries. For every other difference, be it a
// peer's update or a handler's answer to one, the receiver changes the model. Both run once a change has settled.
import type { Doc, Map as YMap } from 'yjs'
import { causes, withCause, type Cause } from '../base/cause.js'
import { empty } from '../base/collections.js'
import { runThen } from '../base/failures.js'
import { withoutTracking } from '../base/reading.js'
import { batch, type GObject } from '../core.js'
import { DocumentIndex } from '../document/document-index.js'
import type { IdEntry } from '../document/id-table.js'
import { Mark } from '../document/origins.js'
import type { IndexListener, Subscription } from '../document/subscription.js'
import { ListStore } from '../list/index.js'
import type { RuleWatch } from '../rules/rule-watch.js'
import { MOST_ROUNDS } from '../transaction/apply.js'
import { ChangeLog } from '../transaction/change-log.js'
import { isWrite, type Change } from '../transaction/change.js'
import { transact } from '../transaction/transact.js'
import { ClassNames } from './class-names.js'
import { Entries } from './document/entries.js'
import type { Node } from './document/node.js'
import { Replica } from './document/replica.js'
import { STAND_IN, START } from './layout.js'
import { Receiver } from './model/receiver.js'
import { Review } from './model/review.js'
import { Sender, type Desk } from './model/sender.js'

export interface Host {
  /** The origin of what comes from the document, and of what goes into it. */
  readonly link: object
  readonly ydoc: Doc
  readonly map: YMap<unknown>
  /** Asks for a call of `run` once the change has settled. */
  request(this: void): void
  write(entries: ReadonlyMap<string, string>): void
  /** Takes what a handler throws in answer to the document. */
  report(this: void, error: unknown): void
}

export class Sync implements IndexListener, Desk {
  readonly replica: Replica
  readonly document: Subscription
  readonly rules: Review
  readonly names: ClassNames
  /** The entries that have changed in the document. */
  readonly news = new Set<string>()
  readonly #host: Host
  readonly #cause: Mark
  readonly #entries: Entries
  readonly #receiver: Receiver
  #ruleWatch!: RuleWatch
  // The model's own changes that are yet to be sent.
  #writes = new ChangeLog()
  readonly #spliced = new Set<Node>()
  readonly #returned = new Set<Node>()
  readonly #departed = new Set<Node>()
  readonly #answered = new Set<Node>()
  #isReceiving = false
  #rounds = 0
  #keys = 0

  constructor(root: GObject, host: Host) {
    this.#host = host
    this.replica = new Replica(root)
    this.names = new ClassNames(this.replica.root.kind!)
    this.#entries = new Entries(host.ydoc, host.map, this.replica, this.names)
    this.rules = new Review(this.replica, host.request)
    this.document = DocumentIndex.subscribe(root, this)
    this.#receiver = new Receiver(this.replica, this.document, this.rules)
    this.#cause = withCause(undefined, () => new Mark('origin', host.link))
    this.#cause.skipsRulesFor = (object) => this.#isReceiving || this.document.holds(object as GObject)
  }

  /** Throws, and writes nothing, if the model cannot be shared. */
  start(): void {
    const { map } = this.#host
    this.#inTurn(() => {
      const { index } = this.document
      this.#ruleWatch = index.watchRules()
      this.came(index.root)
      for (const entry of index.ids().duplicates()) this.idChanged(entry)
      this.#entries.read([])
      if (map.size === 0) this.#send((sender) => sender.sendRoot())
      else for (const key of map.keys()) this.news.add(key)
      this.#receiver.objects.former = index
      this.#receive()
      this.#receiver.objects.former = undefined
    })
  }

  run(): void {
    this.#inTurn(() =>
      runThen(
        () => this.sendChanges(),
        () => this.#receive(),
      ),
    )
  }

  /** What cannot be shared is thrown, and the whole change then gives way to the document. */
  sendChanges(): void {
    const { writes } = this.#writes
    if (writes.size + this.#spliced.size + this.#returned.size === 0) return
    const { replica, document } = this
    document.sweep()
    this.#writes = new ChangeLog()
    const [spliced, returned] = [[...this.#spliced], [...this.#returned]]
    empty(this.#spliced)
    empty(this.#returned)
    try {
      this.#send((sender) => {
        const compared = new Set(returned.filter(({ object }) => object && document.holds(object)))
        for (const [object, byProperty] of writes) {
          const node = replica.nodeOf(object)
          if (!node?.kind || compared.has(node)) continue
          const changed = node.kind.members.filter(
            ({ field, property }) =>
              byProperty.has(property) && !field.isSame(byProperty.get(property)!.old, field.read(object)),
          )
          sender.sendValues(node, changed)
        }
        for (const node of compared) sender.sendReturn(node)
        for (const node of spliced) sender.sendRows(node)
      })
    } catch (error) {
      for (const node of [
        ...[...writes.keys()].flatMap((each) => replica.nodeOf(each) ?? []),
        ...spliced,
        ...returned,
      ])
        replica.dirty.add(node)
      throw error
    }
  }

  stop(): void {
    this.document.stop()
    this.rules.stop()
    this.replica.dirty.clear()
  }

  peer(): number {
    return this.#host.ydoc.clientID
  }

  newKey(): string {
    for (;;) {
      const key = `${this.peer().toString(36)}-${(this.#keys++).toString(36)}`
      if (!this.replica.has(key)) return key
    }
  }

  came(object: GObject): void {
    const node = this.replica.nodeOf(object)
    if (!node) return
    node.hold(object)
    this.#departed.delete(node)
    const isList = object instanceof ListStore && (node.rows !== undefined || object.$items.length > 0)
    if (isList) this.replica.rowsOf(node).reset((object as ListStore).$items.slice())
    if (!this.#isAnswer(causes.current)) this.#returned.add(node)
    else if (isList || !this.#receiver.objects.fresh.has(node)) this.replica.dirty.add(node)
    this.#host.request()
  }

  left(object: GObject): void {
    this.rules.forget(object)
    const node = this.replica.nodeOf(object)
    if (node) this.#departed.add(node)
  }

  changed(change: Change, isInside: boolean): void {
    if (!isInside) return
    const { object } = change
    this.#host.request()
    const node = this.replica.nodeOf(object)
    if (!node || (object === this.#receiver.target && isWrite(change))) return
    if (!isWrite(change))
      this.replica.rowsOf(node).splice(change.position, change.removed.length, change.added)
    if (this.#isAnswer(change.cause))
      for (const nodes of [this.replica.dirty, this.#answered]) nodes.add(node)
    else if (isWrite(change)) this.#writes.add(change)
    else this.#spliced.add(node)
  }

  idChanged(entry: IdEntry): void {
    this.rules.idChanged(entry)
  }

  #isAnswer(cause: Cause | undefined): boolean {
    for (let mark = cause as Mark | undefined; mark; mark = mark.outer) if (mark === this.#cause) return true
    return false
  }

  #inTurn(action: () => void): void {
    withoutTracking(() => withCause(this.#cause, action))
  }

  #send(gather: (sender: Sender) => void): void {
    const sender = new Sender(this)
    let entries: Map<string, string>
    try {
      gather(sender)
      entries = sender.finish()
    } catch (error) {
      sender.abandon()
      throw error
    }
    this.#rounds = 0
    this.#confirmStarts(entries)
    runThen(
      () => this.#host.write(entries),
      () => this.#entries.read(entries.keys()),
    )
    // What has left stays as the model left it, for an undo to find.
    const { dirty } = this.replica
    for (const node of dirty) if (!node.isLive) dirty.delete(node)
  }

  /** Once there is an edit or a row, what the model started with must win over another peer's start. */
  #confirmStarts(entries: Map<string, string>): void {
    const { starts } = this.#entries
    const keys = [...entries.keys()]
    if (!keys.some((key) => !key.startsWith(START) && /[/#]/.test(key))) return
    for (const [key, text] of starts) if (!entries.has(key)) entries.set(STAND_IN + key, text)
    for (const key of keys.filter((each) => each.startsWith(START))) {
      entries.set(key.replace(START, STAND_IN), entries.get(key)!)
      entries.delete(key)
    }
  }

  #receive(): void {
    const { dirty, problems } = this.replica
    const { standIns } = this.#entries
    if (this.news.size > 0) {
      const keys = [...this.news]
      this.news.clear()
      this.#rounds = 0
      this.#entries.read(keys)
    }
    if (standIns.size > 0)
      runThen(
        () => this.#host.write(standIns),
        () => standIns.clear(),
      )
    while (dirty.size > 0 && this.#rounds++ < MOST_ROUNDS) this.#apply()
    for (const node of this.#answered) {
      const message = `A handler keeps changing a shared ${node.kind!.type.name} away from the document`
      if (dirty.has(node)) problems.set(node, 'handler loop', { code: 'emission-loop', message })
    }
    empty(this.#answered)
    empty(dirty)
    this.document.sweep()
    this.#ruleWatch.follow()
    this.rules.reviewRules()
    this.rules.reviewIds()
    for (const node of this.#departed) {
      node.rows?.reset([])
      node.hold(node.object, true)
    }
    empty(this.#departed)
  }

  #apply(): void {
    const { report } = this.#host
    const merge = (): void => {
      this.#receiver.run(report)
      // Before an `ObjectGraph` looks, so that it finds the rule about these ids suspended.
      this.document.sweep()
      this.rules.reviewIds()
    }
    try {
      batch(() => {
        this.#isReceiving = true
        runThen(
          () => transact(merge, { checksIn: 'end' }),
          () => (this.#isReceiving = false),
        )
      })
    } catch (error) {
      report(error)
    }
  }
}
