import { GObjectError, type ErrorCode } from '../base/errors.js'
import { sameItems } from '../base/arrays.js'
import type { GObject } from '../core.js'
import { messageOf } from '../json/error.js'
import type { Node } from './document/node.js'

/** Something in a shared document that the model cannot take, or a promise that a merge has broken. */
export interface YjsProblem {
  readonly code: ErrorCode
  readonly message: string
  /** The object concerned, if the model has it. */
  readonly object: GObject | undefined
  /** The camelCase name of the property concerned, if there is one. */
  readonly property: string | undefined
}

export const NONE: readonly YjsProblem[] = Object.freeze([])

export type Fault = Pick<YjsProblem, 'code' | 'message'> & { readonly property?: string | undefined }

export const faultOf = (error: unknown, prefix = '', property?: string): Fault => ({
  code: error instanceof GObjectError ? error.code : 'invalid-value',
  message: prefix + messageOf(error),
  property,
})

const membersOf = ({ code, message, object, property }: YjsProblem): unknown[] => [
  code,
  message,
  object,
  property,
]

/** The faults of each node, by topic. */
export class Problems {
  readonly #byNode = new Map<Node, Map<string, Fault>>()
  #listed = NONE
  #isStale = false

  get isEmpty(): boolean {
    return this.#byNode.size === 0
  }

  has(node: Node, topic: string): boolean {
    return this.#byNode.get(node)?.has(topic) ?? false
  }

  /** Undefined clears the topic. */
  set(node: Node, topic: string, fault: Fault | undefined): void {
    const faults = this.#byNode.get(node)
    const old = faults?.get(topic)
    if (old?.message === fault?.message && old?.property === fault?.property) return
    this.#isStale = true
    if (fault) this.#byNode.set(node, (faults ?? new Map<string, Fault>()).set(topic, fault))
    else if (faults!.delete(topic) && faults!.size === 0) this.#byNode.delete(node)
  }

  /** For a topic that can have several faults. */
  setAll(node: Node, topic: string, faults: readonly Fault[]): void {
    if (faults.length === 0 && !this.#byNode.has(node)) return
    for (let index = 0; index < faults.length || this.has(node, `${topic} ${index}`); index++)
      this.set(node, `${topic} ${index}`, faults[index])
  }

  /** The node has come or gone, or has another object. */
  touch(node: Node): void {
    this.#isStale ||= this.#byNode.has(node)
  }

  /** Those of the objects that nobody has removed, in the same order on every peer. The same array until it differs. */
  list(): readonly YjsProblem[] {
    if (!this.#isStale) return this.#listed
    this.#isStale = false
    const found: [order: string, problem: YjsProblem][] = []
    for (const [node, faults] of this.#byNode) {
      if (node.isRemoved) continue
      for (const [topic, { code, message, property }] of faults)
        found.push([`${node.key} ${topic}`, Object.freeze({ code, message, object: node.object, property })])
    }
    const listed = found.sort(([a], [b]) => (a < b ? -1 : 1)).map(([, problem]) => problem)
    if (!sameItems(listed.flatMap(membersOf), this.#listed.flatMap(membersOf)))
      this.#listed = Object.freeze(listed)
    return this.#listed
  }
}
