import { show } from '../../../../base/show.js'
import type { ClassOf, GObject, GType } from '../../../../core.js'
import { Builder } from '../../../../document/builder.js'
import { idOf } from '../../../../document/identity.js'
import { ListStore } from '../../../../list/index.js'
import type { Assignment } from '../../../../transaction/change.js'
import { changing } from '../../../../transaction/open.js'
import { formatPath } from '../../../value.js'
import { isSwapped, ownedChild } from '../../children.js'
import { isLoaded, mappingOf, type Member } from '../../class-mapping.js'
import { REF } from '../../references.js'
import { constructAndCommit, type Update } from '../commit.js'
import { make } from '../make.js'
import { isUnchangedBy, MemberReader, needsNoCopy } from '../members.js'
import { reconcileRows } from '../rows.js'
import { EXISTING, Updater } from '../updater.js'
import { isLive, ValueReader, type Links } from '../values.js'
import { FAILED, ON_APPLIED, ON_OBJECT, type Values, type Walk } from '../walk.js'
import { Existing } from './existing.js'
import { Matcher } from './matcher.js'
import { moves } from './moves.js'
import { isId, notAnId, Outline, type Body } from './outline.js'
import { handOver } from './successors.js'
import { Targets } from './targets.js'
import { isUpserted } from './upsert.js'

/**
 * One load with `references`, `merge` or ids. It outlines the document, matches bodies to the objects that exist,
 * constructs the others, and then fills all in one transaction. No step follows references by recursion.
 */
export class GraphLoader implements Links {
  readonly #walk: Walk
  readonly #outline: Outline
  readonly #values: ValueReader
  readonly #members: MemberReader
  readonly #updater: Updater
  readonly #targets: Targets
  /** For each object: reads what it still lacks, once every body can be referred to. */
  readonly #fills: (() => readonly Update[] | undefined)[] = []
  /** The latest run of bodies that say only what their objects have already, until another fill follows it. */
  #unchanged: Body[] | undefined
  /** What stands inside a child that is skipped. */
  readonly #leftOut = new Set<Body>()
  /** The lists that have been handed out as themselves. */
  readonly #stores = new Set<unknown>()
  readonly #builder = new Builder<Body>({
    isDone: ({ object }) => object !== undefined,
    needs: (body) => this.#needs(body),
    make: (body) => this.#finish(body),
    onRing: (body, needed) => body.object ?? this.#finish(body, () => this.#refuseRing(body, needed)),
  })

  constructor(walk: Walk, ownsJson = false) {
    this.#walk = walk
    this.#outline = new Outline(walk, ownsJson)
    this.#targets = new Targets(walk, this.#outline, (body) => this.#objectOf(body))
    this.#values = new ValueReader(this.#walk, this.#read.bind(this), this)
    this.#members = new MemberReader(this.#walk, this.#values)
    this.#updater = new Updater(this.#walk, this.#values, this.#members, this)
  }

  create({ gtype }: ClassOf<GObject>, given: unknown): GObject {
    const json = this.#outline.addObject(gtype, given, false)
    const root = this.#outline.at(json)
    if (root) new Matcher(this.#walk, this.#outline).checkKeys(root)
    let object: unknown
    this.#load(() => (object = this.#read(gtype, json)))
    this.#walk.report()
    return object as GObject
  }

  /** Makes one part of another load, which reports the problems. */
  createPart(declared: GType, given: unknown): unknown {
    const known = this.#walk.problemCount
    const json = this.#outline.addObject(declared, given, false)
    let object: unknown
    this.#load(() => (object = this.#read(declared, json)), false)
    return this.#walk.problemCount > known ? FAILED : object
  }

  update(object: GObject, given: unknown): void {
    this.#outline.existing = new Existing(object)
    const json = this.#outline.addExisting(object, given, false)
    const root = this.#outline.at(json)
    const matcher = new Matcher(this.#walk, this.#outline)
    if (root) {
      matcher.match(root, object)
      matcher.checkKeys(root)
    }
    const isUpsert = this.#walk.options.merge === 'upsert'
    if (isUpsert && object instanceof ListStore && this.#outline.identified.length === 0)
      this.#expectIds(object as ListStore)
    this.#load(
      () => {
        for (const body of matcher.matched) if (!body.isOptional) this.#fillExisting(body)
        if (!root) this.#fills.push(() => this.#updater.prepare(object, json, EXISTING))
      },
      true,
      () => [
        ...(this.#walk.options.merge
          ? [...moves(object, this.#outline), ...handOver(object, this.#outline)]
          : []),
        ...this.#targets.checks(object),
      ],
    )
    this.#walk.report()
  }

  target(declared: GType, json: unknown): unknown {
    return this.knows(json) ? this.#read(declared, json) : this.#targets.read(declared, json)
  }

  #expectIds(store: ListStore): void {
    if (store.nItems === 0 || isUpserted(store, [])) return
    this.#walk.problem(
      `An upsert needs an identifier, and ${store.itemClass.gtype.name} has none`,
      'invalid-argument',
    )
  }

  isReference(json: unknown): boolean {
    return this.#outline.isReference(json)
  }

  knows(json: unknown): boolean {
    return this.isReference(json) || this.#outline.at(json) !== undefined
  }

  isWhole(store: unknown): boolean {
    return this.#stores.has(store)
  }

  leaveOut(json: unknown): void {
    const { bodies } = this.#outline
    const child = this.#outline.at(json)
    if (child) for (let at = child.start; bodies[at] !== child; at++) this.#leftOut.add(bodies[at]!)
  }

  /** @param finish Gives the last changes, once all is read. */
  #load(start: () => void, mayReport = true, finish = (): Update[] => []): void {
    this.#outline.isComplete = true
    const onApplied = this.#outline.existing && this.#walk.options[ON_APPLIED]
    constructAndCommit(
      this.#walk,
      () => {
        const changes: Update[] = []
        this.#buildAll()
        start()
        // Hooks may add to the list meanwhile.
        for (const fill of this.#fills) for (const change of fill() ?? []) changes.push(change)
        if (mayReport) this.#walk.report()
        return changes.concat(finish())
      },
      onApplied,
    )
  }

  /** What stands inside a twin is never read. */
  #buildAll(): void {
    const { bodies } = this.#outline
    const unread = new Set(bodies.filter(({ twin }) => twin))
    for (const body of unread) for (const inner of this.#inside(body)) unread.add(inner)
    for (const body of bodies)
      if (!body.isOptional && !body.owner && !(unread.size > 0 && unread.has(body))) this.#build(body)
  }

  #inside(body: Body): Body[] {
    const { links, json } = body
    const found = this.#outline.rowBodiesOf(body).filter((row) => row !== undefined)
    for (const { member, name } of links)
      if (!member.isReference) this.#outline.within(member, json[name], found)
    return found
  }

  /** The object that stands at, or is referred to from, the place of the walk. */
  #read(declared: GType, json: unknown): unknown {
    let body = this.#outline.at(json)
    if (!body && isLive(json, declared)) return json
    if (!body && this.#outline.isReference(json)) return this.#follow(declared, json as Values)
    body ??= this.#outline.at(this.#outline.addObject(declared, json, false))
    if (!body) return this.#members.typeOf(declared, json)
    // A list that its parent refills is read as a list of its own, which only carries the rows.
    if (body.itemClass && (body.isFilledByParent || body.owner))
      return this.#values.newList(body.itemClass, json)
    return this.#objectOf(body)
  }

  #follow(declared: GType, json: Values): unknown {
    const id = json[REF]
    if (!isId(id)) return this.#walk.problem(notAnId(id))
    if (Object.keys(json).length > 1) return this.#walk.problem(`A "${REF}" takes no other members`)
    const body = this.#outline.find(json)
    if (!body) return this.#walk.problem(`No object has the id ${show(id)}`)
    const object = this.#objectOf(body)
    if (object === FAILED || object.gtype.isA(declared)) return object
    return this.#walk.problem(
      `Expected a ${declared.name}, but the id ${show(id)} is the ${object.gtype.name} at ${formatPath(body.path)}`,
    )
  }

  #objectOf(body: Body): GObject | typeof FAILED {
    this.#build(body)
    this.#walk.putBack(body.obstacles)
    if (body.isOptional) this.#fillExisting(body)
    if (body.itemClass) this.#stores.add(body.object)
    return body.object!
  }

  #fillExisting(body: Body): void {
    if (body.isFilledByParent || body.twin || body.isFilled) return
    body.isFilled = true
    if (this.#isUnchanged(body)) (this.#unchanged ??= this.#beginRun()).push(body)
    else this.#fillLater(body, () => this.#updatesFor(body))
  }

  #updatesFor(body: Body): readonly Update[] | undefined {
    return this.#leftOut.has(body) ? [] : this.#updater.prepare(body.object as GObject, body.json, EXISTING)
  }

  /** By their turn, a setter or a list's handler may have written to them in answer to the load's other changes. */
  #beginRun(): Body[] {
    const run: Body[] = []
    const recheck = (): Update[] => {
      const { log, start } = changing.transaction!
      const changed = log.length > start ? run.filter((body) => !this.#isUnchanged(body)) : []
      return changed.flatMap((body) => this.#updatesFor(body) ?? [])
    }
    this.#fills.push(() => [{ recheck }])
    return run
  }

  #isUnchanged({ object, json, type, itemClass }: Body): boolean {
    if (itemClass || object === FAILED || this.#walk.options[ON_OBJECT]) return false
    const mapping = mappingOf(type)
    return mapping.rules.length === 0 && isUnchangedBy(object!, mapping, json, this.#walk.options.reset)
  }

  #fillLater(body: Body, fill: () => readonly Update[] | undefined): void {
    body.isFilled = true
    this.#unchanged = undefined
    if (body.object !== FAILED) this.#fills.push(() => this.#walk.at(body.path, fill, body.scope))
  }

  /** Gives a body its object, after those without which it cannot be had. */
  #build(first: Body): void {
    if (first.object) return
    if (!first.owner && first.links.length === 0) return this.#finish(first)
    this.#builder.build(first)
  }

  #finish(body: Body, make = () => this.#make(body)): void {
    const known = this.#walk.problemCount
    body.object ??= this.#walk.at(body.path, make, body.scope)
    if (body.scope.isReadOnly) body.obstacles ??= this.#walk.takeObstacles(known)
    if (body.object === FAILED) body.isFilled = true
  }

  #needs({ owner, links, json }: Body): Body[] {
    if (owner) return [owner.body]
    const needed: Body[] = []
    for (const { member, name } of links) {
      // A list can always be had, if only empty, and the constructor may put a view on the one that it gets.
      const list = member.form === 'list' ? this.#outline.find(json[name]) : undefined
      if (member.isReadOnly) continue
      if (member.field.isNeededToConstruct) this.#outline.within(member, json[name], needed)
      else if (list?.itemClass && !list.owner) needed.push(list)
    }
    return needed
  }

  #refuseRing(body: Body, needed: Body): typeof FAILED {
    const message =
      `This ${body.type.name} cannot be constructed before the ${needed.type.name} at ${formatPath(needed.path)}, ` +
      'which needs it in turn: a cycle must have a property that can be set later'
    return this.#walk.problem(message)
  }

  #make(body: Body): GObject | typeof FAILED {
    if (body.owner) return this.#adopt(body, body.owner.body, body.owner.member)
    return body.itemClass ? this.#makeList(body, body.itemClass) : this.#makeObject(body)
  }

  #adopt(body: Body, owner: Body, member: Member): GObject | typeof FAILED {
    const parent = owner.object!
    if (parent !== FAILED && isSwapped(parent, member, body.json, this.#walk.options))
      return body.itemClass ? this.#makeList(body, body.itemClass) : this.#makeObject(body)
    body.isFilledByParent = true
    this.#walk.putBack(owner.obstacles)
    if (parent === FAILED) return FAILED
    const child = this.#walk.attempt(() =>
      member.isOwned ? ownedChild(parent, member) : (parent.getProperty(member.key) as GObject),
    )
    return (
      child ?? this.#walk.problem(`${parent.gtype.name}.${member.key} has no child of its own to refer to`)
    )
  }

  #makeList(body: Body, itemClass: ClassOf<GObject>): GObject | typeof FAILED {
    body.isFilled = true
    if (this.#inside(body).every(({ object }) => object))
      return this.#values.newList(itemClass, body.json) as GObject | typeof FAILED
    const store = new ListStore(itemClass)
    this.#fillLater(body, () => {
      const items = this.#values.readItems(itemClass, body.json)
      return [() => reconcileRows(store, items as GObject[], this.#walk.options.merge)]
    })
    return store
  }

  /** A row that lost its id would be appended again by each upsert. */
  #expectKeptId({ id, idName, type }: Body, object: GObject): void {
    const member = mappingOf(type).identifier?.member
    if (
      id === undefined ||
      idName === undefined ||
      isLoaded(member!, this.#walk.options) ||
      idOf(object) === id
    )
      return
    const message = `${type.name}.${member!.key} is read-only, so an upsert needs the option "trusted" to add a row`
    this.#walk.problemAt(idName, message, 'read-only')
  }

  #makeObject(body: Body): GObject | typeof FAILED {
    const { json, type, links } = body
    const known = this.#walk.problemCount
    const needsLook = !body.isTypeSound || type.isAbstract
    if (needsLook && this.#members.typeToMake(type, json) === FAILED) return FAILED
    const mapping = mappingOf(type)
    // The constructor gets each member whose objects exist. The others are set afterwards.
    const waiting = links.filter(
      ({ member, name }) => !this.#outline.within(member, json[name]).every(({ object }) => object),
    )
    const mustWait =
      waiting.length > 0 ? (member: Member) => waiting.some((each) => each.member === member) : undefined
    const isRead = this.#outline.ownsJson && needsNoCopy(mapping, json)
    const values = isRead ? json : {}
    const deferred = isRead ? undefined : this.#members.read(type, mapping, json, values, true, mustWait)
    this.#members.expectRequired(type, mapping, json, values)
    // A reference may lead to an object whose problem was found earlier.
    if (this.#walk.problemCount > known || (!isRead && Object.values(values).includes(FAILED))) return FAILED
    const later: Assignment[] | undefined = deferred && []
    const object = this.#walk.loaded(make(this.#walk, mapping, values, later), json, true)
    body.isFilled = true
    if (object !== FAILED && this.#walk.options.merge === 'upsert') this.#expectKeptId(body, object)
    if (object !== FAILED && (deferred || mapping.rules.length > 0))
      this.#fillLater(body, () => this.#updater.prepareNew(object, deferred ?? [], json, later ?? []))
    return object
  }
}
