// Makes the object for a node, and gives each value the objects that its nodes stand for.
import { show } from '../../base/show.js'
import { GObject } from '../../core.js'
import { Builder } from '../../document/builder.js'
import { construct } from '../../document/construct.js'
import type { DocumentIndex } from '../../document/document-index.js'
import type { Id } from '../../document/identity.js'
import type { Member } from '../../json/mapping/class-mapping.js'
import { hasLostTarget } from '../document/liveness.js'
import type { Edge, Node } from '../document/node.js'
import type { Replica } from '../document/replica.js'
import { defaultKind, kindOf } from '../kinds.js'
import { faultOf, type Fault } from '../problems.js'

const canStandIn = (node: Node, member: Member): boolean => node.fits(member) && !node.isRefused

/** Whether the holder's constructor makes it. Its views and handlers are on that object, and on no other. */
const isMadeByHolder = ({ member, to }: Edge): boolean =>
  !member.isReference && !member.element && !member.spec.$isRequired && (member.isReadOnly || !!to.givenKind)

/** How to read a node's values. */
export interface Reading {
  readonly overruled?: ReadonlySet<Member>
  /** Leaves the references whose target has been removed. */
  readonly keepsTargets?: boolean
  /** Takes what is wrong. */
  readonly faults?: Fault[]
  /** Takes the removed objects that references still lead to. */
  readonly kept?: GObject[]
}

export class Objects {
  /** The nodes that have got their object in this round. */
  readonly fresh = new Set<Node>()
  /** While the model takes a document: its own objects, which go on as those with the same id. */
  former: DocumentIndex | undefined
  readonly #replica: Replica
  /** The node whose object was asked for. */
  #wanted: Node | undefined
  readonly #builder = new Builder<Node>({
    isDone: (node) => node.object !== undefined || node.isRefused,
    needs: (node) => this.#neededFor(node),
    make: (node) => this.#make(node, node === this.#wanted),
  })

  constructor(replica: Replica) {
    this.#replica = replica
  }

  /** Undefined if the class refuses it, and for an object that a constructor under way has to do without. */
  objectOf(node: Node): GObject | undefined {
    if (!node.object && !this.#builder.isBusy) this.#builder.build((this.#wanted = node))
    return node.object
  }

  /** Binds the children that the object has by itself to the nodes that wait for one. */
  adoptChildren(holder: Node): void {
    for (const { member, to } of holder.edges) {
      if (member.isReference || member.element || !canStandIn(to, member) || to.object) continue
      this.#adopt(to, member.field.read(holder.object!))
    }
  }

  /** The value that the object is to have. Undefined if it keeps what it has. */
  valueOf(node: Node, member: Member, reading: Reading): unknown {
    const { overruled, keepsTargets, faults, kept } = reading
    const given = node.valueOf(member, overruled?.has(member))
    if (given === undefined) return member.hasFixedDefault ? member.defaultValue : undefined
    const { field, spec, key } = member
    if (!field.holdsObjects) return given
    const complain = (message: string): unknown =>
      faults?.push({ code: 'invalid-value', message: `${spec.$label} ${message}`, property: key })
    const resolve = (clears: boolean): unknown => {
      const lost = new Set<GObject>()
      const value = field.mapObjects(given, (to: unknown) => {
        const object = this.#resolve(node, member, to as Node, clears, complain)
        if (!object) lost.add(to as GObject)
        else if (member.isReference && hasLostTarget({ member, to: to as Node })) kept?.push(object)
        return object ?? (to as GObject)
      })
      return lost.size > 0 ? field.without(value, lost) : value
    }
    const clears = !keepsTargets && field.onRemove !== 'refuse' && !member.isConstructOnly
    let value = resolve(clears)
    if (value === null && given !== null && !overruled?.has(member) && defaultKind(member))
      return this.valueOf(node, member, { overruled: new Set([member]) })
    if (clears && member.isReference && !spec.isValid(value)) value = resolve(false)
    try {
      return member.property.admit(value)
    } catch (error) {
      if (faults?.at(-1)?.property !== key) faults?.push(faultOf(error, '', key))
      return member.hasFixedDefault ? member.defaultValue : undefined
    }
  }

  /** The class has refused the node, so nothing in the model may hold it. */
  refuse(node: Node, error: unknown): void {
    const replica = this.#replica
    node.isRefused = true
    replica.bind(node, undefined)
    replica.problems.set(node, 'refused', faultOf(error, `A shared ${node.kind!.type.name} cannot be made: `))
    replica.touchAround(node, (each) => replica.dirty.add(each))
  }

  #resolve(
    from: Node,
    member: Member,
    to: Node,
    clears: boolean,
    complain: (text: string) => void,
  ): GObject | undefined {
    if (!canStandIn(to, member)) {
      complain(
        to.kind?.fits(member) === false
          ? `cannot hold a ${to.kind.type.name}`
          : `names the missing object ${show(to.key)}`,
      )
      return undefined
    }
    if (!member.isReference || to.isLive) return this.objectOf(to)
    // What has left together keeps its references, so that it can come back together.
    const isKept = (): boolean =>
      !from.isLive &&
      (!from.object || member.field.objectsIn(member.field.read(from.object)).includes(to.object!))
    if (!hasLostTarget({ member, to })) complain(`refers to a ${to.kind!.type.name} outside what is shared`)
    else if (clears && !isKept()) return undefined
    else complain(`refers to a ${to.kind!.type.name} that has been removed`)
    return this.objectOf(to)
  }

  #neededFor(node: Node): Node[] {
    const children = node.edges.filter(
      (edge) =>
        canStandIn(edge.to, edge.member) &&
        !isMadeByHolder(edge) &&
        (!edge.member.isReference || edge.member.field.isNeededToConstruct),
    )
    const makers = [...(node.holders ?? [])].filter((edge) => edge.from.isLive && isMadeByHolder(edge))
    return [...children.map(({ to }) => to), ...makers.map(({ from }) => from)]
  }

  #adopt(node: Node, object: unknown): boolean {
    if (!(object instanceof GObject) || this.#replica.nodeOf(object) || kindOf(object) !== node.kind)
      return false
    this.#take(node, object)
    return true
  }

  #take(node: Node, object: GObject): void {
    const replica = this.#replica
    replica.bind(node, object)
    replica.problems.set(node, 'refused', undefined)
    replica.dirty.add(node)
    this.fresh.add(node)
    this.adoptChildren(node)
  }

  /** @param isWanted False for a child, which may need its holder. It is tried again when that exists. */
  #make(node: Node, isWanted: boolean): void {
    const kind = node.kind!
    const { identifier } = kind.mapping
    if (this.former && identifier) {
      if (this.#adopt(node, this.former.ids().get(identifier.scope, node.valueOf(identifier.member) as Id)))
        return
    }
    let failure: unknown
    for (const reading of [{}, { overruled: new Set(kind.members) }]) {
      try {
        return this.#take(node, this.#construct(node, reading))
      } catch (error) {
        failure ??= error
      }
    }
    if (isWanted) this.refuse(node, failure)
  }

  #construct(node: Node, reading: Reading): GObject {
    const kind = node.kind!
    if (kind.itemType) return new (kind.mapping.class as new (itemClass: unknown) => GObject)(kind.itemClass)
    const values: Record<string, unknown> = {}
    for (const member of kind.members) {
      if (member.isReadOnly || (member.property.isDeprecated && !member.field.isNeededToConstruct)) continue
      if (node.valueOf(member, reading.overruled?.has(member)) === undefined) continue
      // What is not there yet is left to the class's default, and written later.
      if (
        node.edges.some((edge) => edge.member === member && !edge.to.object) &&
        !member.field.isNeededToConstruct
      )
        continue
      const value = this.valueOf(node, member, reading)
      if (value !== undefined && (value !== null || !node.edges.some((edge) => edge.member === member)))
        values[member.key] = value
    }
    // The receiver gives it all its values again, and settles those that its setters refuse.
    return construct(kind.mapping.class, values, [])
  }
}
