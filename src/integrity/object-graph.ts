import { refuseArgument } from '../base/arguments.js'
import { checkClass, checkObject } from '../base/classes.js'
import { fail } from '../base/errors.js'
import { withoutTracking } from '../base/reading.js'
import { GObject, type ClassOf } from '../core.js'
import { graphs } from '../document/graphs.js'
import { identifierOf } from '../document/identity.js'
import { ListModel } from '../list/index.js'
import { infoOf, registerBuiltIn } from '../object/class/registry.js'
import { Internals } from '../object/instance/internals.js'
import { isInstance } from '../types/instances.js'
import { Guard } from './guard.js'

/**
 * An index of all that a root owns. Until it is disposed, the rules of those objects hold after every change of anything
 * that they read, identifiers are unique, and each reference to an object that leaves follows its `onRemove`.
 */
export class ObjectGraph extends GObject {
  readonly #guard: Guard

  static {
    registerBuiltIn(this, 'GObjectGraph')
  }

  /** Throws a `RuleError` if a rule is broken, or an id is used twice. */
  constructor(root: GObject) {
    super()
    Internals.live('new ObjectGraph()', root)
    const guard = (this.#guard = new Guard(root))
    const keys = [this, guard.token]
    for (const key of keys) graphs.set(key, new WeakRef(guard))
    this.onDispose(root.onDispose(() => this.dispose()))
    this.onDispose(() => {
      guard.stop()
      for (const key of keys) graphs.delete(key)
    })
    try {
      withoutTracking(() => guard.start())
    } catch (error) {
      this.dispose()
      throw error
    }
  }

  /** The object of this class, or of a subclass, that has the id. */
  find<T>(objectClass: ClassOf<T>, id: string | number | bigint): T | undefined {
    checkClass('find()', objectClass)
    const identifier = identifierOf(infoOf(objectClass as unknown as typeof GObject))
    if (!identifier)
      fail(
        'invalid-argument',
        `find() needs a class with an identifier, and ${objectClass.gtype.name} has none`,
      )
    const { spec } = identifier.property
    // A number for a string, as from a URL the other way round, would never be found.
    if (id === null || !spec.$resolved.$holds(id)) refuseArgument('find()', `an id like ${spec.$label}`, id)
    const guard = this.#liveGuard('find()')
    const found = guard.index.ids().get(identifier.scope, id)
    guard.found.read(identifier.scope, id, found)
    return isInstance(found, objectClass) ? (found as T) : undefined
  }

  /** The object that owns `object`, and not its list. Undefined for the root, and for an object outside. */
  parentOf(object: GObject): GObject | undefined {
    checkObject('parentOf()', object)
    const guard = this.#liveGuard('parentOf()')
    const holderOf = (child: GObject): GObject | undefined => (
      guard.readHolderOf(child),
      guard.index.holderOf(child)
    )
    const holder = holderOf(object)
    return holder instanceof ListModel ? holderOf(holder) : holder
  }

  /** The objects of the graph that have a reference to `object`. */
  referrersOf(object: GObject): GObject[] {
    checkObject('referrersOf()', object)
    const guard = this.#liveGuard('referrersOf()')
    const [saved] = guard.index.references()
    guard.referrers.read(object)
    return saved.referrersOf(object)
  }

  /** @internal Its constructor needs that other object, so neither a load nor a clone can make one. */
  get $servesAnother(): boolean {
    return true
  }

  #liveGuard(where: string): Guard {
    if (this.isDisposed) fail('disposed', `${where} needs a live ObjectGraph`)
    return this.#guard
  }
}
