// JSON Schema for the JSON form of a class. docs/reference/inspect.md lists where it and the loader differ.
import { refuseArgument } from '../../base/arguments.js'
import { checkClass } from '../../base/classes.js'
import { GType, type ClassOf, type GObject } from '../../core.js'
import { isFillable, sampleChild } from '../../json/mapping/children.js'
import { mappingOf, type Member } from '../../json/mapping/class-mapping.js'
import { writtenName } from '../../json/mapping/naming.js'
import { checkFormat, type DeserializeOptions, type ToJsonOptions } from '../../json/mapping/options.js'
import type { TagTable } from '../../json/mapping/tag-table.js'
import { listedTypes, tableOf, TAG } from '../../json/mapping/tags.js'
import { VERSION } from '../../json/mapping/versions.js'
import { ListModel, ListStore } from '../../list/index.js'
import { compact } from '../describe/spec.js'
import { asResource, needsOwnId } from './foreign.js'
import { idOf, withOwnIds } from './ids.js'
import { anyOf, orNull, type Dialect, type JsonSchema } from './leaves.js'
import { spellingPattern } from './patterns.js'
import { FIRST_PLACE, REFERENCE, sharedList } from './references.js'
import { defaultOf, labelled, valueSchema, type Surroundings } from './values.js'

/**
 * The options of `toJson` and `fromJson`, so that one object can describe a format. A JSON Schema follows `strict`,
 * `trusted`, `typeTags`, `references`, `camelCase`, `snakeCase` and `version`, and describes no older version.
 */
export interface SchemaOptions extends ToJsonOptions, DeserializeOptions {
  /** Lists `pageCount` rather than `page-count` under `properties`. Each spelling is valid either way. */
  camelCase?: boolean
  /** The title of the whole; the type's name by default. */
  title?: string
  description?: string
}

export const DRAFT_2020: Dialect = {
  target: 'draft-2020-12',
  uri: 'https://json-schema.org/draft/2020-12/schema',
  definitions: '$defs',
  dependentSchemas: 'dependentSchemas',
  prefixItems: 'prefixItems',
}

export const DRAFT_07: Dialect = {
  target: 'draft-07',
  uri: 'http://json-schema.org/draft-07/schema#',
  definitions: 'definitions',
  dependentSchemas: 'dependencies',
  prefixItems: 'items',
}

const isOwnedReadOnly = (member: Member): boolean => member.isOwned && member.isReadOnly

/** A child is not if it is a view, or if `createDefault` gives the same one to every parent. */
function isLoadable(member: Member): boolean {
  if (!isOwnedReadOnly(member)) return member.isLoadable
  const sample = sampleChild(member)
  return sample === null || (isFillable(sample) && sample !== member.spec.defaultValue)
}

/** Whether the loader makes an object, or fills a child that is there and so already has its required values. */
type Use = 'made' | 'filled'

/** `required` takes one spelling, which will not do for a name that is written as `page-count` and as `pageCount`. */
function inAnySpelling(name: string, pattern: string): JsonSchema {
  return anyOf([
    { properties: { [name]: {} }, required: [name] },
    { not: { propertyNames: { not: { pattern } } } },
  ])
}

/** Still an annotation of the value, but not where a validator looks for the defaults that it fills in. */
function withInertDefault({ default: value, ...schema }: JsonSchema): JsonSchema {
  return value === undefined ? schema : { ...schema, allOf: [schema.allOf ?? [], { default: value }].flat() }
}

/** The values of the tag's member that give an object of just this class. */
function tagSchema(tags: TagTable, type: GType): JsonSchema {
  const valuesOf = (types: GType[]): JsonSchema => ({
    enum: [...new Set(types.flatMap((each) => tags.tagsOf(each)).flatMap((tag) => [tag, String(tag)]))],
  })
  if (tags.tagsOf(type).length > 0) return valuesOf([type])
  return { not: tags.keepsOtherTags(type) ? valuesOf(tags.types) : {} }
}

/** One walk over the classes that a document can hold. */
class SchemaBuilder implements Surroundings {
  readonly #options: SchemaOptions
  readonly #tags: TagTable | undefined
  readonly dialect: Dialect
  readonly #names = { made: new Map<GType, string>(), filled: new Map<GType, string>() }
  readonly #definitions = new Map<string, [GType, Use]>()
  /** The definitions that other libraries wrote, by their text. */
  readonly #foreign = new Map<string, [name: string, schema: JsonSchema]>()
  #classesAtTop = 0

  constructor(options: SchemaOptions, dialect: Dialect) {
    this.#options = options
    this.#tags = tableOf(options.typeTags)
    this.dialect = dialect
  }

  build(root: GType): JsonSchema {
    // Many tools want to find `type: 'object'` at the top. And only the top has a version.
    const isInline =
      this.#options.version !== undefined || (!root.isAbstract && this.#tagged(root).length === 0)
    this.#classesAtTop = this.#tagged(root).length + (root.isAbstract ? 0 : 1)
    const body = anyOf(
      this.#classes(root, (type) => (isInline ? this.#class(type, 'made', true) : this.#ref(type))),
    )
    const definitions: [string, JsonSchema][] = []
    // The map grows while it is walked.
    for (const [name, [type, use]] of this.#definitions)
      definitions.push([name, { $id: idOf(name), title: type.name, ...this.#class(type, use) }])
    definitions.push(...this.#foreign.values())
    const schema = compact<JsonSchema>({
      $schema: this.dialect.uri,
      title: this.#options.title ?? root.name,
      description: this.#options.description,
      ...body,
      [this.dialect.definitions]: definitions.length ? Object.fromEntries(definitions) : undefined,
    })
    return withOwnIds(schema)
  }

  /** Classes go by `$id`, as a pointer from `#` would start at any schema that this one is nested in. */
  #ref(type: GType, wanted: Use = 'made', fragment = ''): JsonSchema {
    const differs = wanted === 'filled' && mappingOf(type).members.some(({ spec }) => spec.$isRequired)
    const use = differs ? 'filled' : 'made'
    const names = this.#names[use]
    if (!names.has(type)) {
      const stem = differs ? `${type.name}.filled` : type.name
      // A replaced type shares its name with its successor.
      const name = this.#definitions.has(stem) ? `${stem}.${type.id}` : stem
      this.#definitions.set(name, [type, use])
      names.set(type, name)
    }
    return { $ref: idOf(names.get(type)!) + fragment }
  }

  /** The other classes that a tag may name where `declared` is expected. */
  #tagged(declared: GType): GType[] {
    const { typeTags } = this.#options
    if (!typeTags) return []
    if (this.#tags)
      return this.#tags.types.filter((type) => type.isA(declared) && type !== declared && !type.isAbstract)
    const known = typeTags === true ? GType.all() : listedTypes(typeTags)
    return [...new Set(known)].filter(
      (type) =>
        type.isA(declared) &&
        type.name !== declared.name &&
        type.hasStableName &&
        !type.isAbstract &&
        GType.fromName(type.name) === type,
    )
  }

  /** A choice for each class that may stand where `declared` is expected. */
  #classes(declared: GType, schemaOf: (type: GType) => JsonSchema): JsonSchema[] {
    const untagged = declared.isAbstract ? [] : [schemaOf(declared)]
    const member = this.#tags?.member ?? TAG
    const tagged = this.#tagged(declared).map((type) => ({
      type: 'object',
      properties: { [member]: this.#tags ? tagSchema(this.#tags, type) : { const: type.name } },
      required: [member],
      allOf: [schemaOf(type)],
    }))
    return [...untagged, ...tagged]
  }

  #orReference(choices: JsonSchema[]): JsonSchema {
    return anyOf(this.#options.references ? [...choices, REFERENCE] : choices)
  }

  instance(declared: GType): JsonSchema {
    return this.#orReference(this.#classes(declared, (type) => this.#ref(type)))
  }

  /** The id, or an object that has it. A load reads nothing else of that object. */
  reference(declared: GType): JsonSchema {
    const member =
      declared.fundamental === GType.OBJECT
        ? mappingOf(declared).members.find((member) => member.kind.$isIdentifier)
        : undefined
    // Only the classes of the targets may have an identifier.
    if (!member) return anyOf([{ type: 'string' }, { type: 'integer' }, { type: 'object' }])
    const { spec } = member
    const id = { type: spec.$kind === 'string' ? 'string' : 'integer' }
    const name = writtenName(member, this.#options)
    const pattern = member.hasExactName ? undefined : spellingPattern(spec, [name])
    const holder = {
      type: 'object',
      properties: { [name]: id },
      ...(pattern
        ? { patternProperties: { [pattern]: id }, ...inAnySpelling(name, pattern) }
        : { required: [name] }),
    }
    return anyOf([id, holder, ...(this.#options.references ? [this.instance(declared)] : [])])
  }

  list(items: JsonSchema): JsonSchema {
    const array = { type: 'array', items }
    const { references, strict } = this.#options
    return references ? this.#orReference([array, sharedList(array, strict)]) : array
  }

  embed(foreign: JsonSchema): JsonSchema {
    if (!needsOwnId(foreign)) return foreign
    const text = JSON.stringify(foreign)
    if (!this.#foreign.has(text)) {
      // No class is defined under such a name.
      const name = `data.schema${this.#foreign.size + 1}`
      this.#foreign.set(text, [name, asResource(idOf(name), foreign)])
    }
    return { $ref: idOf(this.#foreign.get(text)![0]) }
  }

  #class(type: GType, use: Use, isTop = false): JsonSchema {
    const { strict, references } = this.#options
    const version = isTop ? this.#options.version : undefined
    const { members, hasHooks } = mappingOf(type)
    // Elsewhere, a default that is filled in could land in a reference, another class, or a child with its own values.
    const isSoleClass = isTop && this.#classesAtTop === 1
    const tags = this.#tags?.covers(type) ? this.#tags : undefined
    const properties: JsonSchema = {}
    const patternProperties: JsonSchema = {}
    const spelledOnce: JsonSchema = {}
    // A document without a version is version 1.
    const required: string[] = version !== undefined && version > 1 ? [VERSION] : []
    const allOf: JsonSchema[] = []
    for (const member of members) {
      const { spec } = member
      if (spec.$isUnsaved) continue
      const name = member === tags?.propertyIn(type) ? tags.member : writtenName(member, this.#options)
      if (!isLoadable(member) && !(member.needsTrust && this.#options.trusted)) {
        // The loader skips it unread, so it has no rule.
        if (!strict) properties[name] = labelled(spec, { readOnly: true })
        continue
      }
      const property = this.#property(member, hasHooks)
      const hasOneName = member.dashedName === member.camelName
      const isFilledIn = isSoleClass && hasOneName && name !== tags?.member
      properties[name] = isFilledIn ? property : withInertDefault(property)
      const isRequired = spec.$isRequired && use !== 'filled'
      if (isRequired && hasOneName) required.push(name)
      if (member.hasExactName) continue
      const others = members.flatMap((other) => (other === member ? [] : [other.dashedName, other.camelName]))
      const pattern = spellingPattern(spec, [name, ...others])
      // The top has no `$id` to refer to: with one, a validator would refuse to compile the schema a second time.
      patternProperties[pattern] = isTop ? properties[name] : this.#ref(type, use, `#/properties/${name}`)
      spelledOnce[name] = { propertyNames: { not: { pattern } } }
      if (isRequired && !hasOneName) allOf.push(inAnySpelling(name, pattern))
    }
    if (tags) {
      properties[tags.member] ??= {}
      allOf.push({ properties: { [tags.member]: tagSchema(tags, type) } })
    }
    return {
      type: 'object',
      properties: {
        ...(version !== undefined && { [VERSION]: { const: version } }),
        ...properties,
        ...(tags?.member !== TAG && { [TAG]: { const: type.name } }),
        ...(references && FIRST_PLACE),
      },
      ...(required.length > 0 && { required }),
      ...(allOf.length > 0 && { allOf }),
      patternProperties,
      [this.dialect.dependentSchemas]: spelledOnce,
      ...(strict && { additionalProperties: false }),
    }
  }

  #property(member: Member, hasHooks: boolean): JsonSchema {
    const { spec } = member
    const { constructOnly, writeOnly, deprecated } = spec.options
    const isHooked = hasHooks && !constructOnly && !spec.$isRequired
    return compact<JsonSchema>({
      ...labelled(
        spec,
        isHooked ? {} : isOwnedReadOnly(member) ? this.#child(member) : valueSchema(spec, this),
      ),
      default: isHooked ? undefined : defaultOf(spec),
      writeOnly: writeOnly || undefined,
      deprecated: deprecated ? true : undefined,
    })
  }

  /** A child that is loaded in place keeps the class that its parent gave it. Null or another class is skipped. */
  #child(member: Member): JsonSchema {
    const sample = sampleChild(member)
    if (!sample) return {}
    const schema: JsonSchema =
      sample instanceof ListStore
        ? this.list(this.instance((sample as ListStore<GObject>).itemClass.gtype))
        : this.#orReference([this.#ref(sample.gtype, 'filled')])
    if (this.#options.strict) return schema
    const tags = this.#tags?.covers(sample.gtype) ? this.#tags : undefined
    const tag = tags?.member ?? TAG
    const otherTag = { [tag]: { not: tags ? tagSchema(tags, sample.gtype) : { const: sample.gtype.name } } }
    const choices = anyOf([
      schema,
      ...(sample instanceof ListStore ? [] : [{ type: 'object', properties: otherTag, required: [tag] }]),
    ])
    return member.kind.isValid(null) ? orNull(choices) : choices
  }
}

export function checkSchemaArguments(where: string, target: ClassOf<GObject>, options: SchemaOptions): void {
  checkClass(where, target)
  if (target.gtype.isA(ListModel.gtype)) refuseArgument(where, "the class of a list's items", target)
  checkFormat(where, options, { pretty: 'boolean', title: 'string', description: 'string' })
}

export function buildSchema(target: ClassOf<GObject>, options: SchemaOptions, dialect: Dialect): JsonSchema {
  return new SchemaBuilder(options, dialect).build(target.gtype)
}

/** A JSON Schema (2020-12) of the documents that `fromJson(target, text, options)` reads. */
export function toJsonSchema(target: ClassOf<GObject>, options: SchemaOptions = {}): JsonSchema {
  checkSchemaArguments('toJsonSchema()', target, options)
  return buildSchema(target, options, DRAFT_2020)
}
