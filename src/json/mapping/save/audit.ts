// Refuses a save that no load could open.
//
// A rule that holds now may be broken in the file, since a save drops read-only and transient state, the classes of
// subclasses and the identity of shared objects. Only a load can tell for sure, because a constructor may make that
// state again. But a load takes time and runs constructors, so it is tried only in two cases: a rule fails
// with defaults in place of the dropped values, or it reads objects or getters and something behind them is dropped.
import { withoutTracking } from '../../../base/reading.js'
import { GObject, RuleError, type ClassOf, type GType } from '../../../core.js'
import { ListModel, ListStore } from '../../../list/index.js'
import type { Property } from '../../../object/instance/property.js'
import { evaluateRules } from '../../../rules/evaluate.js'
import { dryRun, transact } from '../../../transaction/transact.js'
import { JsonError } from '../../error.js'
import { parseJson } from '../../text/parse.js'
import { stringifyJson } from '../../text/stringify.js'
import type { JsonPath, JsonValue } from '../../value.js'
import { mappingOf, type ClassMapping, type Member } from '../class-mapping.js'
import type { DeserializeOptions, SerializeOptions } from '../options.js'
import { isFilledInPlace, propertyOf } from './loaded-as.js'
import { isDropped, Losses } from './losses.js'
import { Rings } from './rings.js'
import { SavedIds } from './saved-ids.js'

/** `deserialize`, whose module imports this one. */
export type Load = (target: ClassOf<GObject> | GObject, json: unknown, options: DeserializeOptions) => unknown

/** An object whose rules read something that may come back changed. */
interface Suspect {
  readonly object: GObject
  readonly path: JsonPath
  /** Those of its own values that the rules may depend on, and that a load may change. */
  readonly members: readonly Member[]
  readonly readsObjects: boolean
  /** Whether defaults in place of the dropped values break a rule, or cannot stand in for them. */
  readonly mayBreakRule: boolean
}

const mayChange = (member: Member): boolean =>
  !member.isLoadable || member.field.holdsObjects || Boolean(member.spec.options.writeOnly)

export class Audit {
  readonly ids = new SavedIds()
  readonly #options: SerializeOptions
  readonly #suspects: Suspect[] = []
  #rings: Rings | undefined

  constructor(options: SerializeOptions) {
    this.#options = options
  }

  /**
   * Hears of each object that is written for a load to read, if its class has rules, required properties or prerequisites.
   * @param loaded The class that it comes back as.
   */
  inspect(object: GObject, loaded: GType, heldBy: Member | undefined, path: JsonPath): void {
    // A part of an object is not meant to open by itself.
    if (this.#options.only) return
    const mapping = mappingOf(loaded)
    for (const { spec, key } of mapping.required) {
      if (!spec.options.writeOnly || isFilledInPlace(heldBy)) continue
      throw new JsonError(
        'unserializable',
        `${loaded.name}.${key} is required, but is write-only and never saved, so the file would not open: ` +
          'drop one of the two options, or make the property that holds the object transient',
        { path },
      )
    }
    if (mapping.prerequisites.length > 0 && !isFilledInPlace(heldBy)) {
      const own = mappingOf(object.gtype)
      const members =
        loaded === object.gtype
          ? own.prerequisites
          : mapping.prerequisites.map(({ key }) => own.findProperty(key)!)
      ;(this.#rings ??= new Rings()).add(object, members, path)
    }
    if (mapping.rules.length > 0 && (mapping.hasHooks || mapping.members.some(mayChange)))
      withoutTracking(() => this.#rehearse(object, mapping, path))
  }

  /** Throws if a load would find a rule broken in `json`, which was written for `root`. */
  confirm(root: unknown, json: JsonValue, load: Load): void {
    if (this.ids.entries.length > 0) this.ids.confirm(this.#options.resolve)
    this.#rings?.confirm()
    if (this.#suspects.length === 0) return
    const losses = this.#lossesOf(this.#suspects)
    const atRisk = this.#suspects.filter(({ mayBreakRule }) => mayBreakRule || losses.size > 0)
    const tried = new Set<GObject>()
    const resolve = this.ids.resolver()
    for (const { path } of atRisk) {
      // Plain data at the root is not loaded itself, but each object in it is.
      let [top, part, depth]: [unknown, unknown, number] = [root, json, 0]
      for (; !(top instanceof GObject); depth++)
        [top, part] = [top, part].map((each) => (each as Record<string, unknown>)[path[depth]!])
      if (tried.has(top)) continue
      tried.add(top)
      this.#tryLoading(top, part, path.slice(0, depth), (target, data, options) =>
        load(target, data, { ...options, resolve }),
      )
    }
  }

  /** Runs the rules with defaults in place of the dropped values, and notes what they read. */
  #rehearse(object: GObject, mapping: ClassMapping, path: JsonPath): void {
    const read = new Set<Member>()
    let [readsObjects, readsGetter, mayBreakRule] = [false, false, false]
    const valueOf = ({ key }: Property): unknown => {
      const member = mapping.findProperty(key)!
      const property = propertyOf(object, member)
      if (!mapping.hasHooks && !mayChange(member) && !property.hasCustomAccessors)
        return property.read(object)
      const isLost = isDropped(member, this.#options)
      readsGetter ||= property.hasCustomAccessors
      readsObjects ||= member.field.holdsObjects && !isLost
      if (isLost || mapping.hasHooks) read.add(member)
      if (isLost && member.hasFixedDefault) return member.defaultValue
      mayBreakRule ||= isLost
      return property.read(object)
    }
    const evaluations = evaluateRules(mapping.class.$class, valueOf, () => undefined)
    mayBreakRule ||= evaluations.some(({ errors }) => errors.length > 0)
    if (!mayBreakRule && !readsObjects && !readsGetter && !(mapping.hasHooks && read.size > 0)) return
    // A getter may read anything. A dropped value whose default passed the rules needs no trial load.
    const members = readsGetter
      ? mappingOf(object.gtype).members
      : mayBreakRule || mapping.hasHooks
        ? [...read]
        : []
    this.#suspects.push({
      object,
      path: [...path],
      members,
      readsObjects: readsObjects || readsGetter,
      mayBreakRule,
    })
  }

  #lossesOf(suspects: readonly Suspect[]): ReadonlyMap<string, string> {
    const losses = new Losses(this.#options)
    for (const { object, members, readsObjects } of suspects) {
      if (members.length > 0) losses.searchOwn(object, members)
      if (readsObjects) losses.searchBelow(object)
    }
    return losses.found
  }

  #tryLoading(top: GObject, json: unknown, base: JsonPath, load: Load): void {
    const { typeTags = false, references = false, trusted = false } = this.#options
    const target =
      top instanceof ListModel
        ? new ListStore((top as ListModel<GObject>).itemClass)
        : mappingOf(top.gtype).class
    // A copy, since a hook may change what it is given.
    const open = () => load(target, parseJson(stringifyJson(json)), { typeTags, references, trusted })
    try {
      // A constructor may reach objects that exist, so all goes back. The inner transaction judges the rules first.
      dryRun(() => transact(open))
    } catch (error) {
      if (error instanceof RuleError) this.#refuse(error.message, base, this.#suspects, error)
      if (!(error instanceof JsonError)) throw error
      const byPath = new Map(this.#suspects.map((suspect) => [JSON.stringify(suspect.path), suspect]))
      // Other problems are no reason to refuse: a program may save what it never loads, or loads into its own objects.
      for (const { code, message, path } of error.problems) {
        const suspect = byPath.get(JSON.stringify([...base, ...path]))
        // A rule may also throw, on a null in place of what was dropped.
        if (code === 'broken-rule' || (code === 'invalid-value' && suspect))
          this.#refuse(message, [...base, ...path], suspect ? [suspect] : this.#suspects, error)
      }
    }
  }

  #refuse(problem: string, path: JsonPath, suspects: readonly Suspect[], cause: unknown): never {
    const sentences = [
      `The file would not open again, since a load finds: ${problem}`,
      ...this.#lossesOf(suspects).values(),
    ]
    throw new JsonError('unserializable', sentences.join('. '), { path, cause })
  }
}
