import { GType, type GObject } from '../../../../core.js'
import { DocumentIndex } from '../../../../document/document-index.js'
import { graphAround } from '../../../../document/graphs.js'
import type { Id } from '../../../../document/identity.js'
import { identifierIn } from '../../ids.js'

/**
 * The object that is loaded into, with an index that has it: that of its `ObjectGraph`, which may have more, or else its
 * own. If it has neither, the first question walks it, so ask a new one after a change.
 */
export class Existing {
  readonly #root: GObject
  #index: DocumentIndex | undefined

  constructor(root: GObject) {
    this.#root = root
  }

  get index(): DocumentIndex {
    return (this.#index ??= graphAround(this.#root)?.index ?? DocumentIndex.peek(this.#root))
  }

  owns(object: GObject): boolean {
    return this.index.owns(this.#root, object)
  }

  /** In all of the index. */
  findAround(type: GType, id: Id): GObject | undefined {
    return this.index.ids().get(identifierIn(type)!.scope, id)
  }

  find(type: GType, id: Id): GObject | undefined {
    const found = this.findAround(type, id)
    return found && this.owns(found) ? found : undefined
  }
}
