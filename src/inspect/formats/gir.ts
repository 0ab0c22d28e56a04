import { refuseArgument } from '../../base/arguments.js'
import { dashed } from '../../base/names.js'
import {
  enumerationOf,
  GType,
  ParamFlags,
  type Enumeration,
  type ParamSpec,
  type SignalSpec,
} from '../../core.js'
import { isBasic } from '../describe/built-in-types.js'
import {
  ownContracts,
  ownProperties,
  ownRules,
  ownSignals,
  readTypes,
  uniqueNames,
  withReferences,
} from '../describe/related-types.js'
import { marksOf, shapeOf } from '../describe/shape.js'
import type { TypeSource } from '../describe/type.js'
import { element, writeXml, type Element } from './xml.js'

/** The basic types that GIR spells otherwise than GType does. */
const SPELLINGS = new Map([
  ['gchararray', 'utf8'],
  ['GObject', 'GObject.Object'],
  ['GInterface', 'GObject.Object'],
  ['GParam', 'GObject.ParamSpec'],
  ['GValueArray', 'GObject.ValueArray'],
  ['GVariant', 'GLib.Variant'],
  ['GDateTime', 'GLib.DateTime'],
  ['GDate', 'GLib.Date'],
  ['GHashTable', 'GLib.HashTable'],
  ['GEnum', 'gint'],
  ['GFlags', 'guint'],
  ['GBoxed', 'gpointer'],
  ['GPlainData', 'gpointer'],
  ['void', 'gpointer'],
])

/** Names that a GIR reader takes for its own types, whatever the namespace defines. */
const KEYWORD =
  /^(none|utf8|filename|va_list|\w+_t|GType|g(u?(char|short|int\d*|long|intptr)|s?size|offset|boolean|float|double|pointer|unichar))$/

const INCLUDED = ['GLib', 'GObject']

/** A typelib holds only short ASCII names. */
function identifier(name: string): string {
  return name.slice(0, 150).replace(/\W/gu, '_') || '_'
}

const snake = (name: string): string => dashed(name).replaceAll('-', '_')

const note = (name: string, value: string | number): Element =>
  element('attribute', { name: `gobject-ts.${name}`, value })

/** The schema requires a place in the source, which a type does not know at run time. */
const NO_PLACE = { filename: '<unknown>', line: 0, column: 0 }

const doc = (text: string | undefined, tag = 'doc'): Element | undefined =>
  text ? element(tag, { 'xml:space': 'preserve', ...(tag === 'doc' && NO_PLACE) }, text) : undefined

function isNullable(spec: ParamSpec): boolean {
  const source = spec.$resolved
  if (source.$kind === 'schema') return source.isValid(null)
  return source.$addsNull || ('nullable' in source && source.nullable === true)
}

function members(enumeration: Enumeration, symbol: string): Element[] {
  const values = enumeration.members.map(({ value }) => value)
  const within = (least: number): boolean =>
    values.every((value) => typeof value === 'number' && value >= least && value < least + 2 ** 32)
  // C has neither strings nor more than 32 bits in an enum, so such members are numbered.
  const fits = within(0) || within(-(2 ** 31))
  const unique = uniqueNames()
  return enumeration.members.map((member) => {
    const name = unique(identifier(snake(member.name)))
    const attributes = {
      name,
      value: fits ? member.value : values.indexOf(member.value),
      'c:identifier': `${symbol}_${name}`.toUpperCase(),
      'glib:nick': member.nick,
      'glib:name': member.name,
    }
    return element('member', attributes, [fits ? undefined : note('value', member.value)])
  })
}

/** Writes the entries of one namespace. */
class Namespace {
  readonly entries: Element[] = []
  readonly #prefix: string
  readonly #unique = uniqueNames()
  readonly #uniqueSymbol = uniqueNames()
  readonly #names = new Map<GType | Enumeration, string>()

  constructor(prefix: string, types: readonly GType[]) {
    this.#prefix = prefix
    for (const type of types) {
      // As in C, where GtkButton is Gtk.Button.
      const rest = type.name.startsWith(prefix) ? type.name.slice(prefix.length) : ''
      this.#claim(type, /^[A-Z]/.test(rest) ? rest : type.name)
    }
    for (const type of types) this.entries.push(this.#entry(type))
  }

  #claim(owner: GType | Enumeration, wanted: string): string {
    const plain = identifier(wanted)
    const name = this.#unique(KEYWORD.test(plain) ? `${plain}_` : plain)
    this.#names.set(owner, name)
    return name
  }

  #nameOf(type: GType): string {
    return isBasic(type) ? (SPELLINGS.get(type.name) ?? type.name) : this.#names.get(type)!
  }

  #symbol(name: string): string {
    return this.#uniqueSymbol(`${snake(this.#prefix)}_${snake(name)}`)
  }

  #entry(type: GType): Element {
    const name = this.#nameOf(type)
    const symbol = this.#symbol(name)
    const typeName = identifier(type.name) === type.name ? type.name : this.#prefix + name
    const common = {
      name,
      'c:type': this.#prefix + name,
      'glib:type-name': typeName,
      'glib:get-type': `${symbol}_get_type`,
    }
    const trueName = typeName === type.name ? undefined : note('name', type.name)
    const enumeration = enumerationOf(type)
    if (enumeration) {
      const tag = type.fundamental === GType.FLAGS ? 'bitfield' : 'enumeration'
      return element(tag, common, [trueName, ...members(enumeration, symbol)])
    }
    if (type.fundamental === GType.BOXED) return element('record', common, [trueName])
    const isClass = type.fundamental === GType.OBJECT
    const rules = ownRules(type)
    const content = [
      trueName,
      // A typelib keeps one attribute of each name.
      rules.length > 0 ? note('rules', JSON.stringify(rules)) : undefined,
      ...ownContracts(type).map((each) =>
        element(isClass ? 'implements' : 'prerequisite', { name: this.#nameOf(each) }),
      ),
      ...ownProperties(type).map((spec) => this.#property(spec)),
      ...ownSignals(type).map((signal) => this.#signal(signal, `${name}${capitalize(signal.key)}`)),
    ]
    if (!isClass) return element('interface', common, content)
    const parent = this.#nameOf(type.parent!)
    return element('class', { ...common, parent, abstract: type.isAbstract, final: type.isFinal }, content)
  }

  /** @param place Names an enum whose members were listed in place. */
  #type(spec: ParamSpec, place: string): Element {
    const { kind, element: item, enumeration } = shapeOf(spec)
    if (kind === 'record') {
      const key = element('type', { name: 'utf8' })
      return element('type', { name: this.#nameOf(spec.valueType) }, [key, this.#type(item!, place)])
    }
    if (item) return element('array', { name: 'GLib.Array' }, [this.#type(item, place)])
    if (!enumeration || !isBasic(spec.valueType))
      return element('type', { name: this.#nameOf(spec.valueType) })
    let name = this.#names.get(enumeration)
    if (name === undefined) {
      name = this.#claim(enumeration, place)
      const tag = spec.valueType === GType.FLAGS ? 'bitfield' : 'enumeration'
      this.entries.push(
        element(tag, { name, 'c:type': this.#prefix + name }, members(enumeration, this.#symbol(name))),
      )
    }
    return element('type', { name })
  }

  #property(spec: ParamSpec): Element {
    const { deprecated, nick } = spec.options
    const { itemType } = shapeOf(spec)
    const attributes = {
      name: spec.name,
      readable: spec.flags & ParamFlags.READABLE ? undefined : 0,
      writable: (spec.flags & ParamFlags.WRITABLE) !== 0,
      'construct-only': (spec.flags & ParamFlags.CONSTRUCT_ONLY) !== 0,
      deprecated: Boolean(deprecated),
      'transfer-ownership': 'none',
    }
    return element('property', attributes, [
      nick === undefined ? undefined : note('nick', nick),
      itemType && note('item-type', this.#nameOf(itemType)),
      ...marksOf(spec).map((mark) => note(mark, 1)),
      spec.$resolved.$addsNull ? note('nullable', 1) : undefined,
      doc(spec.blurb),
      doc(typeof deprecated === 'string' ? deprecated : undefined, 'doc-deprecated'),
      this.#type(spec, this.#nameOf(spec.$resolved.ownerType!) + capitalize(spec.key)),
    ])
  }

  #signal({ name, run, detailed, noRecurse, params, returns }: SignalSpec, place: string): Element {
    const value = (tag: string, spec: ParamSpec, suffix: string, label?: string): Element =>
      element(tag, { name: label, 'transfer-ownership': 'none', nullable: isNullable(spec) }, [
        doc(spec.blurb),
        this.#type(spec, place + suffix),
      ])
    const nothing = element('return-value', { 'transfer-ownership': 'none' }, [
      element('type', { name: 'none' }),
    ])
    const parameters = params.map((spec, index) => value('parameter', spec, `Arg${index}`, `arg${index}`))
    return element('glib:signal', { name, when: run, detailed, 'no-recurse': noRecurse }, [
      returns ? value('return-value', returns, 'Result') : nothing,
      parameters.length > 0 ? element('parameters', {}, parameters) : undefined,
    ])
  }
}

function capitalize(key: string): string {
  return key.charAt(0).toUpperCase() + key.slice(1)
}

/**
 * Describes types, and all that they refer to, as GObject Introspection XML.
 * `g-ir-compiler` wants it in a file named `<namespace>-<version>.gir`.
 */
export function toGir(namespace: string, version: string, types: Iterable<TypeSource>): string {
  if (
    typeof namespace !== 'string' ||
    !/^[A-Za-z]\w{0,99}$/.test(namespace) ||
    INCLUDED.includes(namespace)
  ) {
    refuseArgument('toGir()', 'an ASCII identifier other than GLib and GObject as the namespace', namespace)
  }
  if (typeof version !== 'string' || !/^\d+(\.\d+)*$/.test(version)) {
    refuseArgument('toGir()', 'a version such as "1.0"', version)
  }
  const { entries } = new Namespace(namespace, withReferences(readTypes('toGir()', types)))
  const schema = 'http://www.gtk.org/introspection'
  const header = {
    version: '1.2',
    xmlns: `${schema}/core/1.0`,
    'xmlns:c': `${schema}/c/1.0`,
    'xmlns:glib': `${schema}/glib/1.0`,
  }
  const prefixes = { 'c:identifier-prefixes': namespace, 'c:symbol-prefixes': snake(namespace) }
  const repository = element('repository', header, [
    ...INCLUDED.map((name) => element('include', { name, version: '2.0' })),
    element('namespace', { name: namespace, version, ...prefixes }, entries),
  ])
  return `<?xml version="1.0" encoding="UTF-8"?>\n${writeXml(repository)}`
}
