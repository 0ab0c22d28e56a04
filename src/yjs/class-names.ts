// How a document names a class: as it is registered, or else by the properties that declare it, as in "$.tasks".
// "$" is the root's class, the step "*" leads to the root's rows, and a step that ends in "!" to a default child.
// A list's class is [item class], or [item class, its own] for a subclass.
import { fail } from '../base/errors.js'
import { show } from '../base/show.js'
import { classOf, GObject, GType } from '../core.js'
import { mappingOf } from '../json/mapping/class-mapping.js'
import type { JsonValue } from '../json/value.js'
import { ListModel, ListStore } from '../list/index.js'
import { declaredType, defaultKind, kindFor, type Kind } from './kinds.js'
import { ROOT } from './layout.js'

/** A view follows its source, and a history or a link its root. */
const canBeMade = (type: GType): boolean =>
  !type.isAbstract &&
  type.isA(GObject.gtype) &&
  (!type.isA(ListModel.gtype) || type.isA(ListStore.gtype)) &&
  !('$servesAnother' in mappingOf(type).class.prototype)

export class ClassNames {
  readonly #root: Kind
  readonly #names = new Map<GType, string>()
  readonly #types = new Map<string, GType>()

  constructor(root: Kind) {
    this.#root = root
    this.#add(root.type, ROOT)
    if (root.itemType) this.#add(root.itemType, `${ROOT}.*`)
  }

  /** Throws for a kind that no peer could make. */
  nameOf({ type, itemType, mapping, members }: Kind): JsonValue {
    if (!canBeMade(type))
      fail('unserializable', `A ${type.name} cannot be shared: mark the property transient`)
    const lost = mapping.required.find((member) => !members.includes(member))
    if (lost) fail('unserializable', `${lost.spec.$label} is required, but is not shared`)
    if (!itemType) return this.#nameOf(type)
    return (type === ListStore.gtype ? [itemType] : [itemType, type]).map((each) => this.#nameOf(each))
  }

  /** Throws unless it names a kind that can be made. */
  kindNamed(json: JsonValue): Kind {
    const [type, itemType] = Array.isArray(json)
      ? [json.length > 1 ? this.#typeNamed(json[1]) : ListStore.gtype, this.#typeNamed(json[0])]
      : [this.#typeNamed(json)]
    if (!canBeMade(type) || type.isA(ListStore.gtype) !== (itemType !== undefined))
      fail('unknown-type', `A document cannot make a ${type.name} in this way`)
    return kindFor(type, itemType)
  }

  #add(type: GType, path: string): void {
    if (!this.#names.has(type)) this.#names.set(type, type.hasStableName ? type.name : path)
  }

  #nameOf(type: GType): string {
    if (type.hasStableName) this.#add(type, type.name)
    // The loop also visits what it adds.
    for (const [known, name] of this.#names) {
      if (this.#names.has(type)) return this.#names.get(type)!
      for (const member of known.isA(GObject.gtype) ? kindFor(known).holders : []) {
        const made = defaultKind(member)
        this.#add(declaredType(member), `${name}.${member.name}`)
        if (made) this.#add(made.type, `${name}.${member.name}!`)
      }
    }
    return fail('unserializable', `${type.name} needs a stable name to be shared: call register()`)
  }

  #typeNamed(name: JsonValue | undefined): GType {
    const type = typeof name === 'string' && (this.#types.get(name) ?? this.#follow(name))
    if (!type || !classOf(type)) fail('unknown-type', `The class ${show(name)} is unknown`)
    this.#types.set(name, type)
    // The classes that it declares are named by way of it, also if only peers have made one so far.
    this.#add(type, name)
    return type
  }

  #follow(name: string): GType | undefined {
    const [first, ...steps] = name.split('.')
    let type = first === ROOT ? this.#root.type : GType.fromName(first!)
    if (first !== ROOT && !type?.hasStableName) return undefined
    for (const step of steps) {
      if (!type?.isA(GObject.gtype) || !classOf(type)) return undefined
      const member = kindFor(type).holders.find((each) => each.name === step.replace(/!$/, ''))
      if (!member) type = step === '*' ? this.#root.itemType : undefined
      else type = step.endsWith('!') ? defaultKind(member)?.type : declaredType(member)
    }
    return type
  }
}
