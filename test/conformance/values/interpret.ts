// Answers the driver's questions with this library.
import { defineEnum, defineFlags, GObject, GObjectError, param, ParamFlags, ParamSpec } from 'gobject-ts'
import { decode, encode, items, numbers, rights, tones, type Fields } from './kinds.js'

const Tone = defineEnum('Tone', tones)
const Access = defineFlags('Access', rights)

const factories: Record<string, (options?: object) => ParamSpec> = {
  ...(param as object),
  enum: (options) => param.enum(Tone, options),
  flags: (options) => param.flags(Access, options),
  string: (options) => param.string({ ...options, nullable: true }),
  object: () => param.object(GObject),
  variant: () => param.variant('*'),
  array: () => param.array(param.int()),
}

function specOf(question: Fields): ParamSpec {
  const { kind } = question
  const given = (numbers.includes(kind) ? ['min', 'max', 'default'] : ['default']).filter(
    (key) => question[key] !== '-',
  )
  return factories[kind](Object.fromEntries(given.map((key) => [key, decode(kind, question[key])])))
}

const bit = (value: boolean) => String(Number(value))

/** The result, or the word for the error's code. Any other error fails the test. */
function attempt(action: () => unknown, words: Fields, success?: string): string {
  try {
    const result = action()
    return success ?? String(result)
  } catch (error) {
    if (error instanceof GObjectError && error.code in words) return words[error.code]
    throw error
  }
}

const answers: Record<string, (question: Fields) => Fields> = {
  spec(question) {
    const { kind } = question
    const spec = specOf(question)
    const a = decode(kind, question.a)
    return {
      default: encode(kind, spec.defaultValue),
      isDefault: bit(spec.isDefault(a)),
      order: String(spec.compare(a, decode(kind, question.b))),
      valid: bit(spec.isValid(a)),
      validated: encode(kind, spec.validate(a)),
    }
  },

  array(question) {
    const { kind } = question
    const length = Number(question.length)
    const spec: ParamSpec<readonly unknown[]> = param.array(
      specOf(question),
      length ? { minLength: length, maxLength: length } : {},
    )
    const [a, b] = [question.a, question.b].map((list) => items(list).map((item) => decode(kind, item)))
    return {
      order: String(spec.compare(a, b)),
      valid: bit(spec.isValid(a)),
      validated: spec
        .validate(a)
        .map((item) => encode(kind, item))
        .join(),
    }
  },

  convert(question) {
    const from = factories[question.from]().valueType
    const convert = (strict: boolean) =>
      attempt(
        () =>
          encode(
            question.kind,
            specOf(question).convert(decode(question.from, question.a), { from, strict }),
          ),
        {
          inconvertible: 'inconvertible',
          'invalid-value': 'refused',
        },
      )
    return { lax: convert(false), strict: convert(true) }
  },

  pair({ from, kind }) {
    const source = factories[from]()
    const convert = () => factories[kind]().convert(source.defaultValue, { from: source.valueType })
    return { converts: attempt(convert, { inconvertible: '0', 'invalid-value': '1' }, '1') }
  },

  lookup({ kind, members, a, label }) {
    const table = Object.fromEntries(items(members).map((value, index) => [`M_${index}`, Number(value)]))
    const flags = kind === 'flags' ? defineFlags('Lookup', table, { replace: true }) : undefined
    const type = flags ?? defineEnum('Lookup', table, { replace: true })
    const name = (member?: { name: string }) => member?.name ?? 'none'
    return {
      byName: name(type.fromName(label)),
      byNick: name(type.fromNick(label)),
      ...(flags
        ? { first: name(flags.split(Number(a))[0]), mask: String(flags.mask) }
        : { byValue: name(type.fromValue(Number(a))) }),
      text: encode('string', param.string().convert(Number(a), { from: type.gtype })),
    }
  },

  name: ({ a }) => ({ valid: bit(ParamSpec.isValidName(decode('string', a))) }),

  variant: ({ a }) => ({
    valid: attempt(() => param.variant(decode('string', a)), { 'invalid-definition': '0' }, '1'),
  }),

  bits: () => Object.fromEntries(Object.entries(ParamFlags).map(([name, value]) => [name, String(value)])),
}

export const interpret = (question: Fields) => answers[question.op](question)
